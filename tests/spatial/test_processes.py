"""Every process against its own formulas, and the formulas against one another."""

from dataclasses import replace

import numpy as np
import pytest

from dppexp.spatial import (
    UNIT_TORUS,
    Binomial,
    CauchyDPP,
    CircularDPP,
    CoxCircles,
    CoxVoronoi,
    ExponentialDPP,
    GaussianDPP,
    Ginibre,
    IsotropicProcess,
    MaternCluster,
    MaternII,
    Poisson,
    PowerExponentialDPP,
    Thomas,
    WhittleMaternDPP,
    Window,
    neighbour_distances,
    periodogram,
    radial_spectrum,
    ripley_k,
)

TORUS = Window(x=(2, 3.25), y=(-0.8, 0), periodic=True)
RECTANGLE = replace(TORUS, periodic=False)
CLASSIC = [
    Poisson(60),
    MaternII(60, radius=0.06),
    Thomas(60, parent_intensity=20, sigma=0.03),
    MaternCluster(60, parent_intensity=20, radius=0.06),
    CoxCircles(60, parent_intensity=20, radius=0.06),
]
DPPS = [
    GaussianDPP.at_fraction(60),
    ExponentialDPP.at_fraction(60, coverage=0.99),
    CircularDPP.at_fraction(60, coverage=0.99),
    WhittleMaternDPP.at_fraction(60, nu=2),
    CauchyDPP.at_fraction(60, nu=1),
    PowerExponentialDPP.at_fraction(60, nu=4),
]
ALL = [*CLASSIC, *DPPS, Ginibre(20), CoxVoronoi(60, cell_intensity=10), Binomial(60)]


def name(process):
    return type(process).__name__


def z_scores(samples, expected):
    samples = np.asarray(samples)
    return (samples.mean(axis=0) - expected) / (samples.std(axis=0) / len(samples) ** 0.5 + 1e-9)


def draw(process, window, count=250):
    rng = np.random.default_rng(1)
    return [process.sample(window, rng) for _ in range(count)]


def assert_first_two_moments(process, patterns):
    r, counts = np.array([0.04, 0.08, 0.15]), np.array([len(p) for p in patterns])
    pairs = [ripley_k(p, r) * len(p) * (len(p) - 1) / process.intensity**2 for p in patterns]
    assert abs(z_scores(counts, process.intensity)) < 4
    assert abs(z_scores(pairs, process.ripley_k(r))).max() < 4
    return pairs


@pytest.mark.parametrize("process", CLASSIC + DPPS, ids=name)
def test_intensity_k_and_mean_periodogram_on_a_torus(process):
    patterns = draw(process, TORUS)
    assert_first_two_moments(process, patterns)
    spectrum = radial_spectrum(patterns, rings=10)
    power = spectrum.samples * np.array([[len(p)] for p in patterns]) / process.intensity
    assert abs(z_scores(power, spectrum.average(process.spectrum))).max() < 4
    if not isinstance(process, Poisson):  # the test can tell it from no interaction
        assert abs(z_scores(power, 1)).max() > 6


@pytest.mark.parametrize(
    "process", [*CLASSIC, Ginibre(20), GaussianDPP.at_fraction(60, border=True)], ids=name
)
def test_intensity_and_k_in_a_rectangle(process):
    assert_first_two_moments(process, draw(process, RECTANGLE, 200))


@pytest.mark.parametrize("window", [TORUS, RECTANGLE], ids=["torus", "rectangle"])
def test_cox_voronoi_has_its_intensity(window):
    counts = [len(p) for p in draw(CoxVoronoi(600, cell_intensity=40), window, 100)]
    assert abs(z_scores(counts, 600)) < 4


@pytest.mark.parametrize("process", ALL, ids=name)
def test_a_seed_fixes_the_sample(process):
    first, again, other = (process.sample(TORUS, seed) for seed in (3, 3, 4))
    assert first.window == TORUS
    assert np.array_equal(first.points, again.points)
    assert not np.array_equal(first.points, other.points)


@pytest.mark.parametrize("process", ALL, ids=name)
def test_a_huge_simulation_is_refused_at_once(process):
    huge = Binomial(10**14) if isinstance(process, Binomial) else process
    with pytest.raises(ValueError, match="GB of memory"):
        huge.sample(Window((0, 1e6), (0, 1e6)), rng=0)


@pytest.mark.parametrize("process", [*CLASSIC[2:4], DPPS[0], Ginibre(20)], ids=name)
def test_closed_forms_agree_with_the_quadrature_of_g(process):
    r, frequency = np.linspace(0, 0.3, 7), np.linspace(0, 40, 9)
    assert process.ripley_k(r) == pytest.approx(IsotropicProcess.ripley_k(process, r), rel=1e-6)
    assert process.spectrum(frequency) == pytest.approx(
        IsotropicProcess.spectrum(process, frequency), abs=1e-5
    )


def test_the_circles_k_has_the_derivative_that_g_gives():
    process, r = CLASSIC[-1], np.array([0.02, 0.1, 0.2])
    slope = (process.ripley_k(r + 1e-6) - process.ripley_k(r - 1e-6)) / 2e-6
    assert slope == pytest.approx(2 * np.pi * r * process.pair_correlation(r))


@pytest.mark.parametrize("window", [TORUS, RECTANGLE], ids=["torus", "rectangle"])
def test_no_pair_breaks_the_hard_core(window):
    assert 0.06 < min(neighbour_distances(p).min() for p in draw(CLASSIC[1], window, 30)) < 0.061


@pytest.mark.parametrize(
    ("build", "cause"),
    [
        (lambda: MaternII(500, radius=0.03), "below 0.02523"),
        (lambda: Poisson(-1), "intensity must be a positive"),
        (lambda: Thomas(10, 2, sigma=np.nan), "sigma"),
        (lambda: Binomial(2.5), "whole number"),
        (lambda: CoxVoronoi(10, cell_intensity=0), "cell_intensity"),
    ],
)
def test_a_process_that_does_not_exist_is_refused(build, cause):
    with pytest.raises(ValueError, match=cause):
        build()


def test_campbell_formula_and_shot_noise_covariance():
    """Brochard (2022), equations (2.4) and (2.23), with two Gaussian bumps a step apart."""
    process, width, step = Thomas(200, parent_intensity=50, sigma=0.03), 0.04, 0.06
    centres = np.array([[[0.5, 0.5]], [[0.5 + step, 0.5]]])
    noises = np.array(
        [
            np.exp(-((p.points - centres) ** 2).sum(axis=2) / (2 * width**2)).sum(axis=1)
            for p in draw(process, UNIT_TORUS, 3000)
        ]
    )
    mass = 2 * np.pi * width**2
    x, y = np.mgrid[-40:41, -40:41]
    bumps = (
        mass**2 * np.exp(-4 * np.pi**2 * width**2 * (x**2 + y**2)) * np.cos(2 * np.pi * step * x)
    )
    covariance = 200 * (bumps * process.spectrum(np.hypot(x, y))).sum()
    products = (noises - 200 * mass).prod(axis=1)
    assert abs(z_scores(noises, 200 * mass)).max() < 4
    assert abs(z_scores(products, covariance)) < 4 < z_scores(products, 200 * bumps.sum())


def test_off_the_torus_the_mean_periodogram_is_smoothed_by_a_squared_sinc():
    """Brochard (2022), proposition 2.8.3."""
    process = Thomas(100, parent_intensity=10, sigma=0.1)
    powers = [len(p) * periodogram(p, 4).values[8, 4] / 100 for p in draw(process, Window(), 3000)]
    x, y = np.mgrid[-10:10:0.05, -10:10:0.05]
    excess = process.spectrum(np.hypot(x, y)) - 1
    smoothed = 1 + (excess * np.sinc(x - 4) ** 2 * np.sinc(y) ** 2).sum() * 0.05**2
    assert abs(z_scores(powers, smoothed)) < 4 < z_scores(powers, process.spectrum(4))
