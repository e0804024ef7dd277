import numpy as np
import pytest

from dppexp import marks
from dppexp.errors import InputError
from dppexp.marks import geometric
from dppexp.marks.neighbourhoods import local_distances
from dppexp.spatial.pattern import PointPattern
from dppexp.spatial.poisson import Binomial
from dppexp.spatial.window import UNIT_TORUS, Window

TORUS = Window(x=(2, 3.5), y=(-1, 0), periodic=True)
MARKS = [
    marks.shot_noise,
    marks.nearest_neighbour,
    marks.voronoi_area,
    marks.voronoi_inertia,
    marks.voronoi_shot_noise,
]


def torus_distances(a, b):
    gaps = np.abs(a[:, None] - b)
    return np.linalg.norm(np.minimum(gaps, TORUS.sides - gaps), axis=2)


@pytest.fixture(scope="module", params=[2, 25])
def brute_force(request):
    """A pattern, and its five marks from all pairs and from a fine grid of cell owners."""
    pattern = Binomial(request.param).sample(TORUS, 0)
    grid = TORUS.from_unit(np.arange(196418)[:, None] * [1, 121393] / 196418 % 1)  # Fibonacci
    to_points = torus_distances(grid, pattern.points)
    owners, cell = to_points.argmin(axis=1), TORUS.area / len(grid)
    areas = cell * np.bincount(owners)
    between = torus_distances(pattern.points, pattern.points)
    np.fill_diagonal(between, np.inf)
    response = np.maximum(10 * between, 0.6) ** -3
    inertias = cell * np.bincount(owners, to_points.min(axis=1) ** 2)
    values = [response.sum(axis=1), between.min(axis=1), areas, inertias, response @ areas]
    return pattern, dict(zip(MARKS, values, strict=True))


@pytest.mark.parametrize("mark", MARKS)
def test_each_mark_agrees_with_brute_force(mark, brute_force, monkeypatch):
    monkeypatch.setattr(geometric, "_PAIRS", 100)  # several blocks
    pattern, expected = brute_force
    tolerance = 5e-3 if "voronoi" in mark.__name__ else 1e-12
    np.testing.assert_allclose(mark(pattern), expected[mark], rtol=tolerance)


@pytest.mark.parametrize("mark", MARKS)
@pytest.mark.parametrize("seed", range(3))
def test_marks_follow_their_points_when_the_torus_shifts(mark, seed):
    rng = np.random.default_rng(seed)
    pattern = Binomial(rng.integers(2, 40)).sample(TORUS, rng)
    shifted = PointPattern(TORUS.wrap(pattern.points + rng.normal(size=2)), TORUS)
    np.testing.assert_allclose(mark(shifted), mark(pattern), rtol=1e-8)
    assert marks.voronoi_area(pattern).sum() == pytest.approx(TORUS.area)


@pytest.mark.parametrize("mark", MARKS)
def test_an_empty_pattern_has_no_marks(mark):
    assert marks.Marked(Binomial(0), mark).sample(TORUS, 0).marks.shape == (0,)


def test_a_lone_point_owns_the_torus_and_has_no_neighbour():
    lone = Binomial(1).sample(UNIT_TORUS, 0)
    assert marks.voronoi_inertia(lone) == pytest.approx([1 / 6])
    assert marks.voronoi_shot_noise(lone) == [0]
    with pytest.raises(InputError, match="at least 2"):
        marks.nearest_neighbour(lone)


def test_local_distances_of_a_lone_point_are_those_of_its_copies():
    distances = local_distances(Binomial(1).sample(UNIT_TORUS, 0), 13)[0]
    np.testing.assert_allclose(distances[:12], np.repeat([1, np.sqrt(2), 2], 4))
    assert (len(distances), distances.max()) == (78, pytest.approx(4))


@pytest.mark.parametrize("window", [TORUS, Window()])
def test_local_distances_start_with_the_nearest_neighbour(window):
    pattern = Binomial(20).sample(window, 1)
    np.testing.assert_allclose(local_distances(pattern, 8)[:, 0], marks.nearest_neighbour(pattern))
