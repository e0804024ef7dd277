import math

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.special import j0

from dppexp.spatial import (
    UNIT_TORUS,
    CauchyDPP,
    CircularDPP,
    ExponentialDPP,
    GaussianDPP,
    PointPattern,
    PowerExponentialDPP,
    TruncationWarning,
    WhittleMaternDPP,
    Window,
    log_density,
    ripley_k,
)

BOUNDS = [
    (GaussianDPP, {}, 1 / math.pi),
    (ExponentialDPP, {}, 1 / (2 * math.pi)),
    (CircularDPP, {}, 4 / math.pi),
    (WhittleMaternDPP, {"nu": 3}, 1 / (4 * math.pi * 3)),
    (WhittleMaternDPP, {"nu": 50}, 1 / (4 * math.pi * 50)),
    (CauchyDPP, {"nu": 3}, 3 / math.pi),
    (PowerExponentialDPP, {"nu": 1}, 2 * math.pi),
    (PowerExponentialDPP, {"nu": 4}, math.pi * math.gamma(1.5)),
]


@pytest.mark.parametrize(("family", "shape", "bound"), BOUNDS)
def test_the_existence_bound_is_where_the_spectral_density_reaches_one(family, shape, bound):
    dpp = family.at_fraction(7, **shape)
    assert 7 * dpp.alpha**2 == pytest.approx(bound)
    assert dpp.spectral_density(0) == pytest.approx(1)
    assert dpp.kernel(0) == pytest.approx(7)
    with pytest.raises(ValueError, match=f"exists up to alpha = {dpp.alpha:.6g}"):
        family(7, 1.001 * dpp.alpha, **shape)


@pytest.mark.parametrize(("family", "shape"), [row[:2] for row in BOUNDS])
def test_the_spectral_density_is_the_transform_of_the_kernel(family, shape):
    dpp, r = family.at_fraction(1, 0.8, **shape), np.linspace(0, 30, 60_001)
    for frequency in (0.2, 0.7):
        transform = np.trapezoid(2 * np.pi * r * dpp.kernel(r) * j0(2 * np.pi * r * frequency), r)
        assert transform == pytest.approx(dpp.spectral_density(frequency), abs=1e-4)


def test_families_meet_where_they_should():
    r = np.linspace(0, 0.3, 31)
    gaussian, power = GaussianDPP(100, 0.05), PowerExponentialDPP(100, 0.05 * np.pi, nu=2)
    assert power.kernel(r) == pytest.approx(gaussian.kernel(r), abs=1e-6)
    assert WhittleMaternDPP(100, 0.03, nu=0.5).kernel(r) == pytest.approx(
        ExponentialDPP(100, 0.03).kernel(r)
    )
    steep, disc = (PowerExponentialDPP(100, 0.15, nu=nu) for nu in (200, math.inf))
    assert steep.kernel(r) == pytest.approx(disc.kernel(r), abs=0.3)
    removed = np.pi * 0.05**2 * (1 - (1 + (r / 0.05) ** 2) ** -3) / 3
    assert CauchyDPP(100, 0.05, nu=1).ripley_k(r) == pytest.approx(np.pi * r**2 - removed)
    assert gaussian.correlation_range() == pytest.approx(0.05 * math.sqrt(math.log(10)))


def test_a_process_that_does_not_exist_gets_its_bound():
    with pytest.raises(ValueError, match=r"0\.0564"):
        GaussianDPP(intensity=100, alpha=0.1)
    with pytest.raises(ValueError, match="nu from"):
        CauchyDPP(1, 0.01, nu=0)


def test_counts_in_a_window_off_the_origin():
    window, dpp = Window(x=(2, 5), y=(-1, 0), periodic=True), GaussianDPP(20, alpha=0.1)
    modes, rng = dpp.approximation(window), np.random.default_rng(0)
    variance = (modes.multiplicities * modes.eigenvalues * (1 - modes.eigenvalues)).sum()
    assert (modes.expected_count, variance) == pytest.approx((60, 41.15), rel=1e-3)
    counts = np.array([len(modes.draw_modes(rng)) for _ in range(4000)])
    assert counts.mean() == pytest.approx(60, abs=4 * math.sqrt(41.15 / 4000))
    assert counts.var() == pytest.approx(41.15, rel=4 * math.sqrt(2 / 4000))
    assert np.ptp(dpp.sample(window, rng).points, axis=0) == pytest.approx([3, 1], rel=0.15)


def test_each_mode_is_kept_with_its_eigenvalue():
    dpp, rng = GaussianDPP.at_fraction(5), np.random.default_rng(0)
    modes = dpp.approximation(Window(x=(0, 2)))
    drawn = np.vstack([modes.draw_modes(rng) for _ in range(3000)])
    distinct, counts = np.unique(drawn, axis=0, return_counts=True)
    p = np.minimum(dpp.spectral_density(np.hypot(*(distinct / [2, 1]).T)), 1)
    assert counts.max() == 3000  # the eigenvalue 1
    assert (abs(counts - 3000 * p) <= 4 * np.sqrt(3000 * p * (1 - p)) + 1).all()


def test_the_truncation_keeps_what_is_asked_and_reports_what_it_cannot():
    assert 0 < WhittleMaternDPP(200, 0.005, nu=2).approximation(Window()).loss < 1e-3
    assert 1e-3 < GaussianDPP(200, 0.02, coverage=0.9).approximation(Window()).loss < 0.1
    with pytest.warns(TruncationWarning, match="modes lose 1"):
        modes = ExponentialDPP(200, 0.014, max_modes=129**2).approximation(Window())
    x, y = np.mgrid[-64:65, -64:65]
    kept = ExponentialDPP(200, 0.014).spectral_density(np.hypot(x, y)).sum()
    assert modes.loss == pytest.approx(1 - kept / 200, abs=0.003)


def test_the_circular_kernel_needs_no_approximation_when_it_fits_in_the_window():
    dpp, steps = CircularDPP.at_fraction(16 / np.pi), np.array([[0.1, 0], [0.2, 0.2], [0.5, 0]])
    assert dpp.alpha == pytest.approx(0.5)
    assert dpp.approximation(Window()).pair_correlation(steps) == pytest.approx(
        dpp.pair_correlation(np.hypot(*steps.T)), abs=2e-3
    )


def test_the_border_correction_frees_opposite_sides():
    def pairs_across_the_seam(dpp):
        rng, total = np.random.default_rng(0), 0
        for _ in range(150):
            points = dpp.sample(Window(), rng).points
            for window, sign in ((UNIT_TORUS, 1), (Window(), -1)):
                total += sign * len(PointPattern(points, window).tree.query_pairs(0.08))
        return total

    poisson = 150 * 30**2 / 2 * (8 / 3 * 0.08**3 - 0.08**4 / 2)
    assert pairs_across_the_seam(GaussianDPP.at_fraction(30)) < 0.75 * poisson
    corrected = GaussianDPP.at_fraction(30, border=True)
    assert pairs_across_the_seam(corrected) == pytest.approx(poisson, abs=3 * math.sqrt(poisson))
    with pytest.raises(ValueError, match="no border"):
        corrected.sample(UNIT_TORUS, rng=0)


def test_thinning_and_dilation_give_a_dpp_with_the_expected_kernel():
    rng, image, r = np.random.default_rng(0), Window((0, 2), (0, 2), periodic=True), [0.1, 0.2]
    pairs = []
    for _ in range(300):
        points = GaussianDPP.at_fraction(60).sample(UNIT_TORUS, rng).points
        kept = PointPattern(2 * points[rng.random(len(points)) < 0.5], image)
        pairs.append(ripley_k(kept, r) * len(kept) * (len(kept) - 1) / 30**2)
    expected = GaussianDPP(60 / 8, alpha=2 / math.sqrt(60 * math.pi)).ripley_k(r)
    assert (abs(np.mean(pairs, axis=0) - expected) < 4 * np.std(pairs, axis=0) / 300**0.5).all()


@pytest.mark.parametrize(
    "dpp",
    [GaussianDPP(2, 0.3), WhittleMaternDPP(2, 0.1, nu=2), GaussianDPP.at_fraction(2)],
    ids=["light spectrum", "heavy spectrum", "on the bound"],
)
def test_the_density_integrates_to_the_law_of_the_count(dpp):
    window = Window(x=(1, 2.5), y=(0, 1))
    x, y = np.mgrid[-60:61, -60:61]
    law = np.array([1.0, 0, 0])
    for p in np.minimum(dpp.spectral_density(np.hypot(x / 1.5, y)), 1).ravel():
        law = (1 - p) * law + p * np.r_[0, law[:2]]
    grid = window.from_unit((np.indices((14, 10)).reshape(2, -1).T + 0.5) / [14, 10])
    patterns = [[[]], [[[1, 0]]], [[[1, 0], other] for other in grid]]
    for count, examples in enumerate(patterns):
        density = np.mean([math.exp(log_density(dpp, PointPattern(p, window))) for p in examples])
        poisson = math.exp(-1.5) * 1.5**count / math.factorial(count)
        assert density * poisson == pytest.approx(law[count], rel=1e-3, abs=1e-7)


@pytest.mark.parametrize("dpp", [GaussianDPP(80, 0.05), WhittleMaternDPP(80, 0.015, nu=3)])
def test_the_density_of_many_points_matches_the_plain_sum_over_modes(dpp):
    pattern = dpp.sample(Window(), rng=0)
    modes = np.mgrid[-70:71, -70:71].reshape(2, -1)
    phi, waves = dpp.spectral_density(np.hypot(*modes)), np.exp(2j * np.pi * pattern.points @ modes)
    determinant = np.linalg.slogdet((waves * phi / (1 - phi)) @ waves.conj().T)[1]
    assert log_density(dpp, pattern) == pytest.approx(
        1 + np.log1p(-phi).sum() + determinant, abs=2e-3
    )


def test_repeated_points_have_no_density():
    assert log_density(GaussianDPP(2, 0.3), PointPattern([[0.2, 0.3]] * 2, Window())) == -math.inf


def test_the_spectrum_at_zero_is_the_variance_of_the_count_per_point():
    dpp = CauchyDPP.at_fraction(50, nu=2)
    variance = quad(lambda f: 2 * np.pi * f * (p := dpp.spectral_density(f)) * (1 - p), 0, 200)[0]
    assert dpp.spectrum(0) == pytest.approx(variance / 50, rel=1e-5)
