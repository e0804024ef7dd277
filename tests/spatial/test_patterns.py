import numpy as np
import pytest

from dppexp.spatial import UNIT_TORUS, PointPattern, Window


@pytest.mark.parametrize("x", [(1, 1), (2, 1), (0, np.inf), (0, np.nan), (1,), "ab", None])
def test_a_bad_window_is_refused(x):
    with pytest.raises(ValueError, match="window's x"):
        Window(x=x)


@pytest.mark.parametrize(
    ("points", "cause"),
    [
        ([[0.5, 0.5], [0.5, 1.5]], r"1 of 2 points outside the window .* \(0.5, 1.5\), at index 1"),
        ([[np.nan, 0.5]], "NaN"),
        ([[0.1, 0.2, 0.3]], r"shape \(n, 2\), not \(1, 3\)"),
        ([["north", "east"]], "numbers"),
        ([[0.5j, 0]], "complex"),
        ([[0.1, 0.2], [0.3]], "array of real numbers"),
    ],
)
def test_bad_points_are_named(points, cause):
    with pytest.raises(ValueError, match=cause):
        PointPattern(points, Window())


def test_marks_follow_their_points():
    pattern = PointPattern([[0, 0], [1, 1]], Window(), marks=["oak", "ash"])
    assert pattern.subset(np.array([False, True])).marks.tolist() == ["ash"]
    with pytest.raises(ValueError, match="3 marks for 2 points"):
        PointPattern(pattern.points, Window(), marks=[1, 2, 3])


def test_a_pattern_keeps_its_own_copy():
    points = np.full((1, 2), 0.5)
    pattern = PointPattern(points, Window())
    points[0] = 7
    assert pattern.points.tolist() == [[0.5, 0.5]]


def test_a_torus_wraps_and_a_rectangle_cuts():
    points = np.array([[1.25, -0.25], [0.5, 0.5], [-1e-20, 0]])
    assert PointPattern.seen_through(UNIT_TORUS, points).points[0].tolist() == [0.25, 0.75]
    assert PointPattern.seen_through(Window(), points).points.tolist() == [[0.5, 0.5]]
    assert UNIT_TORUS.displacement(points[1] + 0.4, points[1] - 0.4) == pytest.approx([0.2, 0.2])
