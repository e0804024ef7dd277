import numpy as np
import pytest

from dppexp.spatial import (
    UNIT_TORUS,
    Binomial,
    PointPattern,
    Poisson,
    Thomas,
    Window,
    besag_l,
    empty_space_f,
    j_function,
    nearest_neighbour_g,
    neighbour_distances,
    pair_correlation,
    periodogram,
    radial_spectrum,
    ripley_k,
    simulate_curves,
)

R = np.array([0.02, 0.05, 0.08])
MEAN = 100 * np.pi * R**2  # points in a disc
POISSON = {
    "K": (lambda p: ripley_k(p, R), np.pi * R**2),
    "K, translation": (lambda p: ripley_k(p, R, "translation"), np.pi * R**2),
    "g": (lambda p: pair_correlation(p, R - 0.02), 1),
    "F": (lambda p: empty_space_f(p, R, locations=900), 1 - np.exp(-MEAN)),
    "F, Kaplan-Meier": (lambda p: empty_space_f(p, R, "kaplan_meier", 900), 1 - np.exp(-MEAN)),
    "G": (lambda p: nearest_neighbour_g(p, R), 1 - np.exp(-MEAN)),
    "G, Kaplan-Meier": (lambda p: nearest_neighbour_g(p, R, "kaplan_meier"), 1 - np.exp(-MEAN)),
    "D2": (lambda p: nearest_neighbour_g(p, R, k=2), 1 - np.exp(-MEAN) * (1 + MEAN)),
    "J": (lambda p: j_function(p, R[:2], locations=900), 1),
}


def z_score(statistic, expected):
    window = Window(x=(10, 18), y=(-0.5, 0))  # narrow, so that edge effects are large
    curves = simulate_curves(Poisson(100), window, statistic, 120, rng=0)
    return abs((curves.mean(axis=0) - expected) / curves.std(axis=0)).max() * len(curves) ** 0.5


@pytest.mark.parametrize("name", POISSON)
def test_poisson_values(name):
    assert z_score(*POISSON[name]) < 4


def test_without_correction_the_same_test_fails():
    assert z_score(lambda p: ripley_k(p, R, "none"), np.pi * R**2) > 4
    assert z_score(lambda p: nearest_neighbour_g(p, R, "none"), 1 - np.exp(-MEAN)) > 4


@pytest.mark.parametrize("seed", range(6))
def test_tree_searches_match_all_pairs(seed):
    rng = np.random.default_rng(seed)
    corner, sides = rng.normal(size=2) * 1e3, rng.uniform(0.5, 2, size=2)
    window = Window(*zip(corner, corner + sides, strict=True), periodic=seed % 2 == 0)
    pattern = Thomas(500, parent_intensity=30, sigma=0.05).sample(window, rng)
    n, r = len(pattern), rng.uniform(0, 0.25, size=9)
    d = np.linalg.norm(window.displacement(pattern.points[:, None], pattern.points), axis=2)
    d = np.sort(d, axis=1)[:, 1:]
    k = window.area / (n * (n - 1)) * (d[..., None] <= r).sum(axis=(0, 1))
    assert ripley_k(pattern, r, "none") == pytest.approx(k)
    assert besag_l(pattern, r, "none") == pytest.approx(np.sqrt(k / np.pi))
    assert neighbour_distances(pattern, 3) == pytest.approx(d[:, :3], abs=1e-9)
    smoothed = np.maximum(1 - ((d - 0.1) / 0.02) ** 2, 0).sum() * 0.75 / 0.02
    g = window.area / (n * (n - 1)) * smoothed / (2 * np.pi * 0.1)
    assert pair_correlation(pattern, 0.1, "none", bandwidth=0.02) == pytest.approx(g)


def test_the_periodogram_of_a_lattice_on_a_rectangular_torus():
    lattice = PointPattern(np.indices((4, 2)).reshape(2, -1).T, Window((0, 4), (0, 2), True))
    spectrum = periodogram(lattice, modes=4)
    whole = (spectrum.x % 1 == 0)[:, None] & (spectrum.y % 1 == 0)
    assert (np.diff(spectrum.x)[0], np.diff(spectrum.y)[0]) == (1 / 4, 1 / 2)
    assert spectrum.values == pytest.approx(8.0 * whole, abs=1e-12)


def test_the_periodogram_matches_the_plain_sum():
    pattern = Binomial(1500).sample(Window((3, 5), (-1, 0)), rng=0)
    spectrum = periodogram(pattern, modes=5)
    frequencies = np.stack(np.meshgrid(spectrum.x, spectrum.y, indexing="ij"), axis=-1)
    sums = np.exp(-2j * np.pi * frequencies @ pattern.points.T).sum(axis=-1)
    assert spectrum.values == pytest.approx(abs(sums) ** 2 / 1500)


@pytest.mark.parametrize("count", [1, 4])
def test_confidence_bands_cover_the_truth_at_their_level(count):
    rng, covered = np.random.default_rng(0), []
    for _ in range(40):
        patterns = [Binomial(1000).sample(UNIT_TORUS, rng) for _ in range(count)]
        spectrum = radial_spectrum(patterns, rings=20, confidence=0.8)
        covered.append((spectrum.lower < 1) & (spectrum.upper > 1))
    assert np.mean(covered) == pytest.approx(0.8, abs=0.05)


@pytest.mark.parametrize(
    "statistic", [ripley_k, besag_l, pair_correlation, nearest_neighbour_g, j_function]
)
def test_few_or_repeated_points_give_a_value_or_a_reason(statistic):
    for count in (0, 1):
        with pytest.raises(ValueError, match="too few points"):
            statistic(PointPattern([[0.5, 0.5]] * count, Window()), R)
    for points in ([[0.5, 0.5]] * 2, [[0, 0], [0.5, 0.5]]):
        assert np.isfinite(statistic(PointPattern(points, Window()), R)).all()


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda p: ripley_k(p, [-1]), "not negative"),
        (lambda p: ripley_k(p, R, "isotopic"), "did you mean 'isotropic'"),
        (lambda p: nearest_neighbour_g(p, [0.6]), "border correction stops"),
        (lambda p: j_function(p, [0.4]), "F reaches 1"),
        (lambda p: radial_spectrum(p, rings=10**7), "GB of memory"),
        (lambda p: radial_spectrum([p, PointPattern(p.points, UNIT_TORUS)]), "same window"),
        (lambda p: radial_spectrum(p.subset(np.arange(0))), "too few points"),
    ],
)
def test_what_is_undefined_is_refused(call, cause):
    with pytest.raises(ValueError, match=cause):
        call(Binomial(100).sample(Window(), rng=0))
