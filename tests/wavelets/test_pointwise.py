from functools import partial

import numpy as np
import pytest

from dppexp.wavelets import pointwise

MAPS = {
    "modulus": (pointwise.modulus, pointwise.modulus_adjoint),
    **{
        f"harmonic {k}": (
            partial(pointwise.phase_harmonic, k=k),
            lambda z, gradient, k=k: pointwise.phase_harmonic_adjoint(z, k, gradient),
        )
        for k in (-2, 0, 1, 2, 4)
    },
}


def noise(rng, shape):
    return rng.normal(size=shape) + 1j * rng.normal(size=shape)


def test_values_follow_the_definitions():
    z = noise(np.random.default_rng(0), (3, 7, 5))[:, ::2]
    np.testing.assert_allclose(pointwise.modulus(z), np.abs(z))
    for k in (-1, 0, 1, 3):
        expected = np.abs(z) * np.exp(1j * k * np.angle(z))
        np.testing.assert_allclose(pointwise.phase_harmonic(z, k), expected)


@pytest.mark.parametrize("name", MAPS)
def test_adjoint_agrees_with_finite_differences(name):
    forward, adjoint = MAPS[name]
    rng = np.random.default_rng(1)
    z, direction = noise(rng, (2, 4, 9))
    weights = noise(rng, forward(z).shape)
    weights = weights if np.iscomplexobj(forward(z)) else weights.real
    change = (forward(z + 1e-7 * direction) - forward(z - 1e-7 * direction)) / 2e-7
    expected = np.vdot(weights, change).real
    assert np.vdot(adjoint(z, weights), direction).real == pytest.approx(expected, rel=1e-6)


@pytest.mark.parametrize("name", MAPS)
def test_zero_has_a_finite_gradient_in_single_precision(name):
    forward, adjoint = MAPS[name]
    z = np.array([0, 1e-30j, 1 + 1j], np.complex64)
    values = forward(z)
    gradient = adjoint(z, np.ones_like(values))
    assert values.real.dtype == np.float32
    assert gradient.dtype == np.complex64
    assert np.isfinite(gradient).all()


def test_border_mask_hides_the_border_and_keeps_the_mean():
    mask = pointwise.border_mask((6, 10), 2)
    np.testing.assert_allclose(mask, np.pad(np.full((2, 6), 5.0), 2))
    np.testing.assert_array_equal(pointwise.border_mask((3, 4), 0), 1)
