import numpy as np
import pytest
from scipy.signal import convolve2d

from dppexp.errors import InputError
from dppexp.wavelets import Bump, FilterBank, Morlet


@pytest.mark.parametrize("wavelet", [Morlet(), Bump()])
def test_bank_is_a_circular_convolution(wavelet):
    images = np.random.default_rng(0).normal(size=(2, 17, 20))
    bank = FilterBank.from_wavelet(wavelet, (17, 20), scales=4, angles=3)
    coefficients = bank.apply(images)
    assert coefficients.dtype == np.complex64
    for b, j, k in np.ndindex(2, 4, 3):
        kernel = np.fft.ifft2(bank.spectra[j, k])
        direct = convolve2d(images[b], kernel, boundary="wrap")[:17, :20]
        np.testing.assert_allclose(coefficients[b, j, k], direct, atol=2e-6)


@pytest.mark.parametrize("filters", [(), (3,), (2, 3)])
def test_adjoint_matches_finite_differences(filters):
    rng = np.random.default_rng(1)
    bank = FilterBank(rng.normal(size=(*filters, 9, 12, 2)) @ [1, 1j])
    images, direction = rng.normal(size=(2, 2, 9, 12))

    def loss(x):
        return (np.abs(bank.apply(x)) ** 4).sum()

    z = bank.apply(images)
    gradient = bank.adjoint(4 * np.abs(z) ** 2 * z)
    slope = (loss(images + 1e-6 * direction) - loss(images - 1e-6 * direction)) / 2e-6
    assert (gradient * direction).sum() == pytest.approx(slope, rel=1e-7)


def test_a_scale_too_large_names_the_limit():
    with pytest.raises(InputError, match=r"7 scales .* 97 × 131 grid, which holds at most 6"):
        FilterBank.from_wavelet(Morlet(), (97, 131), scales=7, angles=4)


def test_a_grid_too_large_is_refused_before_it_is_allocated():
    with pytest.raises(InputError, match="GB of memory"):
        FilterBank.from_wavelet(Morlet(), (10**6, 10**6), scales=7, angles=4)


def test_an_image_of_another_size_is_refused():
    with pytest.raises(InputError, match="grid"):
        FilterBank.from_wavelet(Morlet(), (8, 8), 2, 2).apply(np.zeros((8, 9)))
