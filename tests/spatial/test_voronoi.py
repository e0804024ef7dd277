import numpy as np
import pytest

from dppexp.spatial import (
    UNIT_TORUS,
    Binomial,
    CoxVoronoi,
    PointPattern,
    Poisson,
    Window,
    tessellate,
)

TORUS = Window(x=(2, 5), y=(-1, 0), periodic=True)


@pytest.mark.parametrize("count", [1, 2, 3, 40])
def test_cells_match_a_raster_of_nearest_nuclei(count):
    nuclei = Binomial(count).sample(TORUS, rng=count)
    pixels = TORUS.from_unit((np.indices((450, 150)).reshape(2, -1).T + 0.5) / [450, 150])
    squares = (TORUS.displacement(pixels[:, None], nuclei.points) ** 2).sum(axis=2)
    cell, pixel_area = squares.argmin(axis=1), TORUS.area / len(pixels)
    cells = tessellate(nuclei)
    assert cells.areas.sum() == pytest.approx(TORUS.area)
    assert cells.areas == pytest.approx(np.bincount(cell) * pixel_area, rel=0.02)
    assert cells.inertias == pytest.approx(
        np.bincount(cell, squares.min(axis=1)) * pixel_area, rel=0.04
    )
    assert count == 1 or len(cells.edges) == 3 * count  # Euler's formula; one cell is a rectangle


def test_a_lattice_has_square_cells():
    cells = tessellate(PointPattern(np.indices((4, 4)).reshape(2, -1).T / 4, UNIT_TORUS))
    assert cells.areas == pytest.approx(np.full(16, 1 / 16))
    assert np.linalg.norm(np.diff(cells.edges, axis=1), axis=2).sum() == pytest.approx(8)


def test_one_tight_cluster_still_tiles_the_torus():
    points = 0.5 + 0.001 * np.random.default_rng(0).random((500, 2))
    assert tessellate(PointPattern(points, UNIT_TORUS)).areas.sum() == pytest.approx(1)


@pytest.mark.parametrize(
    ("points", "window", "cause"),
    [
        ([[0.5, 0.5]], Window(), "periodic"),
        ([], UNIT_TORUS, "too few"),
        ([[0, 0.5], [1, 0.5]], UNIT_TORUS, "repeated"),
    ],
)
def test_what_cannot_be_tessellated_is_refused(points, window, cause):
    with pytest.raises(ValueError, match=cause):
        tessellate(PointPattern(points, window))


def test_cox_points_are_equidistant_from_their_two_nearest_nuclei():
    nuclei = Poisson(20).sample(TORUS, rng=5)  # the first draw of the Cox process
    pattern = CoxVoronoi(intensity=300, cell_intensity=20).sample(TORUS, rng=5)
    nearest, second = nuclei.tree.query(pattern.tree.data, k=2)[0].T
    assert len(pattern) > 600
    assert nearest == pytest.approx(second)
