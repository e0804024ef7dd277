import tracemalloc

import numpy as np
import pytest
from scipy.signal import convolve2d
from skimage import data

from dppexp.errors import InputError
from dppexp.wavelets import Bump, Morlet, NarrowBandScattering, Scattering


def convolved_modulus(image, spectrum):
    full = convolve2d(image, np.fft.ifft2(spectrum), boundary="wrap")
    return np.abs(full[: image.shape[0], : image.shape[1]])


def sparse_images(rng, count, points, shape=(128, 128)):
    return rng.poisson(points / np.prod(shape), (count, *shape))


@pytest.mark.parametrize("wavelet", [Morlet(elongation=2), Bump()])
@pytest.mark.parametrize("shape", [(12, 16), (13, 11)])
def test_moments_agree_with_a_direct_convolution(wavelet, shape):
    image = np.random.default_rng(0).normal(size=shape)
    scattering = Scattering(shape, scales=3, angles=3, wavelet=wavelet)
    filters = [[wavelet.spectrum(shape, j, np.pi * k / 3) for k in range(3)] for j in range(3)]
    fields = np.array([[convolved_modulus(image, f) for f in scale] for scale in filters])
    second = [
        [[convolved_modulus(field, f).mean() for f in filters[j]] for field in fields[i]]
        for i, j in scattering.pairs
    ]
    moments = scattering(image)
    assert moments.first.dtype == np.float32
    np.testing.assert_allclose(moments.first, fields.mean(axis=(2, 3)), rtol=1e-5)
    np.testing.assert_allclose(moments.second, second, rtol=1e-4)


def test_narrow_bands_keep_all_1401_moments_within_one_percent():
    rng = np.random.default_rng(1)
    patterns = [sparse_images(rng, 1, points)[0] for points in (10, 30, 40, 1000)]
    images = [*patterns, data.camera()[::4, ::4]]
    exact, narrow = (
        kind((128, 128), 7, wavelet=Morlet(elongation=2))(images).vector()
        for kind in (Scattering, NarrowBandScattering)
    )
    assert exact.shape == (5, 1401)
    np.testing.assert_allclose(narrow, exact, rtol=0.01)


@pytest.mark.parametrize("wavelet", [Morlet(), Bump()])
def test_narrow_bands_work_on_awkward_sizes(wavelet):
    image = data.gravel()[:97, :131]
    exact, narrow = (
        kind((97, 131), 5, 4, wavelet=wavelet)(image).vector()
        for kind in (Scattering, NarrowBandScattering)
    )
    np.testing.assert_allclose(narrow, exact, rtol=0.01)


def test_moments_ignore_shifts_signs_and_space_reversal():
    image = np.random.default_rng(2).exponential(size=(24, 20))
    variants = [image, np.roll(image, (5, 3), (0, 1)), -image, image[::-1, ::-1], image[::-1]]
    plain, *same, mirrored = Scattering((24, 20), 3, 4)(variants).vector()
    np.testing.assert_allclose(same, [plain] * 3, rtol=1e-4)
    assert not np.allclose(mirrored, plain, rtol=1e-2)


@pytest.mark.parametrize("factor", [0, 1e-30, 1e30])
def test_moments_scale_with_the_image(factor):
    image = np.random.default_rng(3).random((16, 16))
    plain, scaled = Scattering((16, 16), 2, 2)([image, factor * image]).vector()
    np.testing.assert_allclose(scaled, factor * plain.astype(float), rtol=1e-5)


def test_threads_and_batches_do_not_change_the_result(monkeypatch):
    images = np.random.default_rng(4).random((2, 3, 16, 16))
    scattering = Scattering((16, 16), 3, 2)
    alone = [[scattering(image).vector() for image in row] for row in images]
    monkeypatch.setenv("OMP_NUM_THREADS", "4")
    np.testing.assert_allclose(scattering(images).vector(), alone, rtol=1e-5)
    assert scattering(images[0, :0]).vector().shape == (0, 1 + 6 + 12)


def test_working_memory_does_not_grow_with_the_batch(monkeypatch):
    monkeypatch.setenv("OMP_NUM_THREADS", "1")
    scattering, peaks = Scattering((64, 64), 3, 2), []
    for count in (1, 2, 100):
        images = sparse_images(np.random.default_rng(5), count, 30, (64, 64))
        tracemalloc.start()
        features = scattering(images).vector()
        peaks.append(tracemalloc.get_traced_memory()[1] - features.nbytes)
        tracemalloc.stop()
    assert peaks[2] < 1.2 * peaks[1]


@pytest.mark.parametrize(
    ("images", "cause"),
    [
        (np.full((8, 8), np.nan), "NaN"),
        (np.zeros((8, 8, 3)), "last two axes"),
        (np.zeros((8, 8), complex), "complex"),
    ],
)
def test_bad_images_are_refused(images, cause):
    with pytest.raises(InputError, match=cause):
        Scattering((8, 8), 2)(images)
