import numpy as np
import pytest

from dppexp.spatial import global_rank_test, pointwise_envelope


def test_under_the_model_the_global_test_rejects_at_its_level():
    """Each of 100 exchangeable curves in turn: exactly 5 are rejected, and leave the envelope."""
    curves = np.random.default_rng(0).normal(size=(100, 30)).cumsum(axis=1)
    tests = [global_rank_test(curves[i], np.delete(curves, i, axis=0)) for i in range(100)]
    assert sorted(test.p_value for test in tests) == pytest.approx(np.arange(1, 101) / 100)
    for curve, test in zip(curves, tests, strict=True):
        assert test.envelope.excludes(curve).any() == (test.p_value <= 0.05)
        assert test.p_interval[0] < test.p_value <= test.p_interval[1]


def test_a_pointwise_envelope_has_its_level_at_each_place_only():
    curves = np.random.default_rng(0).normal(size=(80, 30))
    outside = np.array(
        [pointwise_envelope(np.delete(curves, i, axis=0)).excludes(curves[i]) for i in range(80)]
    )
    assert outside.mean(axis=0) == pytest.approx(np.full(30, 0.05))
    assert outside.any(axis=1).mean() > 0.5


def test_both_tails_count_and_ties_do_not():
    curves = np.c_[np.zeros(99), np.random.default_rng(0).normal(size=99)]
    assert global_rank_test([0, -9], curves).p_value <= 0.02
    assert global_rank_test([0, 9], curves).p_value <= 0.02
    assert global_rank_test([0, 0], curves).p_value > 0.5
    assert global_rank_test([0, 0], np.zeros((19, 2))).p_value == 1


def test_bad_curves_are_refused():
    with pytest.raises(ValueError, match="at least 39"):
        pointwise_envelope(np.zeros((38, 3)))
    with pytest.raises(ValueError, match="NaN at position 1"):
        global_rank_test([0, np.nan], np.zeros((19, 2)))
    with pytest.raises(ValueError, match="shape"):
        global_rank_test([0], np.zeros((19, 2)))
