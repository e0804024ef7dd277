import numpy as np
import pytest

from dppexp.errors import InputError
from dppexp.wavelets import Bump, FilterBank, Morlet, Simoncelli


def morlet_in_space(shape, scale, angle, elongation=1.0):
    """The definition itself: sampled in space, periodised, and made to sum to zero."""
    sigma, xi = 0.8 * 2**scale, 0.75 * np.pi / 2**scale
    wave, envelope = np.zeros(shape, complex), np.zeros(shape)
    for a, b in np.ndindex(9, 9):
        y, x = np.indices(shape) + np.multiply((a - 4, b - 4), shape)[:, None, None]
        along, across = x * np.cos(angle) + y * np.sin(angle), y * np.cos(angle) - x * np.sin(angle)
        gaussian = np.exp(-(along**2 + (across / elongation) ** 2) / (2 * sigma**2))
        gaussian /= 2 * np.pi * sigma**2 * elongation
        envelope += gaussian
        wave += gaussian * np.exp(1j * xi * along)
    return wave - wave.sum() / envelope.sum() * envelope


@pytest.mark.parametrize(("scale", "angle", "elongation"), [(0, 0, 1), (0, 1, 2), (3, 2.5, 2)])
def test_morlet_is_its_definition_in_space(scale, angle, elongation):
    spectrum = Morlet(elongation=elongation).spectrum((21, 32), scale, angle)
    expected = morlet_in_space((21, 32), scale, angle, elongation)
    np.testing.assert_allclose(np.fft.ifft2(spectrum), expected, atol=1e-13)


def test_bump_family_has_the_known_frame_bounds():
    angles = 2 * np.pi * np.arange(8) / 8
    bank = FilterBank.from_wavelet(Bump(), (128, 128), 4, angles, dtype=float)
    energy = Bump().low_pass((128, 128), 4) ** 2 + (bank.spectra**2).sum(axis=(0, 1))
    assert (energy.min(), energy.max()) == pytest.approx((0.597, 1.127), abs=1e-3)


def test_simoncelli_family_is_tight_between_its_extreme_scales():
    angles = 2 * np.pi * np.arange(8) / 8
    bank = FilterBank.from_wavelet(Simoncelli(), (64, 64), 3, angles, dtype=float)
    radius = np.hypot(*np.meshgrid(*[2 * np.pi * np.fft.fftfreq(64)] * 2))
    inside = (radius >= np.pi / 8) & (radius <= np.pi / 2)
    np.testing.assert_allclose((bank.spectra**2).sum(axis=(0, 1))[inside], 1)


@pytest.mark.parametrize("wavelet", [Morlet(), Bump(), Simoncelli()])
def test_a_whole_pixel_shift_rolls_the_wavelet(wavelet):
    plain, shifted = (
        np.fft.ifft2(wavelet.spectrum((16, 21), 0, 0.4, s)) for s in [(0, 0), (2, -3)]
    )
    np.testing.assert_allclose(shifted, np.roll(plain, (-2, 3), axis=(0, 1)), atol=1e-14)
    assert abs(plain.sum()) < 1e-14


def test_a_fractional_shift_samples_the_wavelet_between_the_pixels():
    finer = np.fft.ifft2(Bump().spectrum((32, 32), 1, 0.7))
    shifted = np.fft.ifft2(Bump().spectrum((16, 16), 0, 0.7, shift=(0.5, 0)))
    np.testing.assert_allclose(shifted, 4 * finer[1::2, ::2], atol=1e-14)


@pytest.mark.parametrize(
    ("family", "value", "cause"),
    [(Bump, 5, "wavelet"), (Morlet, 0, "width must be"), (Morlet, np.nan, "width must be")],
)
def test_bad_parameters_are_refused(family, value, cause):
    with pytest.raises(InputError, match=cause):
        family(value)
