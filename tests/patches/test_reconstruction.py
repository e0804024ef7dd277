import numpy as np
import pytest
from scipy import sparse
from scipy.optimize import linear_sum_assignment, linprog
from scipy.spatial.distance import cdist
from skimage.metrics import peak_signal_noise_ratio

from dppexp.data import bundled_picture
from dppexp.errors import InputError
from dppexp.patches import extract_patches, psnr, reconstruct, transport_error
from dppexp.patches.nearest import average_patches, nearest_targets


def random_case(seed):
    rng = np.random.default_rng(seed)
    side, channels = rng.integers(1, 8), rng.choice([1, 3])
    image = rng.random((*(side + rng.integers(0, 70, 2)), channels))
    return image, rng.random((rng.integers(1, 300), side, side, channels)), rng


@pytest.mark.parametrize("seed", range(12))
def test_nearest_targets_match_brute_force(seed):
    image, targets, rng = random_case(seed)
    potentials = rng.normal(0, 0.3, len(targets))
    patches = extract_patches(image, targets.shape[1])
    costs = cdist(patches.vectors, targets.reshape(len(targets), -1), "sqeuclidean") - potentials
    labels = nearest_targets(image, targets, potentials).ravel()
    np.testing.assert_allclose(costs[np.arange(len(costs)), labels], costs.min(axis=1), atol=1e-5)


@pytest.mark.parametrize(
    ("side", "stride", "channels"), [(1, 1, 1), (3, 1, 3), (6, 2, 3), (7, 1, 1)]
)
@pytest.mark.parametrize("shape", [(1, 1), (2, 9)])
def test_each_pixel_is_the_mean_of_the_patches_over_it(side, stride, channels, shape):
    rng = np.random.default_rng(0)
    targets, labels = rng.random((5, side, side, channels)), rng.integers(5, size=shape, dtype="i4")
    layers = np.full((*shape, *(stride * (n - 1) + side for n in shape), channels), np.nan)
    for (i, j), label in np.ndenumerate(labels):
        layers[i, j, i * stride :, j * stride :][:side, :side] = targets[label]
    expected = np.nanmean(layers, axis=(0, 1))
    np.testing.assert_allclose(average_patches(targets, labels, stride), expected, atol=1e-6)


@pytest.mark.parametrize("grey", [False, True])
def test_errors_follow_their_definitions_and_psnr_is_scikit_images(grey):
    image = bundled_picture("coffee", shrink=8, grey=grey).pixels
    chosen = extract_patches(image, 7, 20, rng=0)
    result = reconstruct(image, chosen)
    errors = cdist(extract_patches(image, 7).vectors, chosen.vectors, "sqeuclidean").min(axis=1)
    assert result.image.shape == image.shape
    assert (result.mean_error, result.max_error) == pytest.approx((errors.mean(), errors.max()))
    expected = peak_signal_noise_ratio(image, result.image.astype(float), data_range=1)
    assert result.psnr == pytest.approx(expected, abs=1e-10)


def test_all_the_patches_give_the_image_back():
    image = np.random.default_rng(0).random((12, 17, 3))
    result = reconstruct(image, extract_patches(image, 3))
    np.testing.assert_allclose(result.image, image, atol=1e-6)
    assert result.max_error == 0


def test_psnr_of_equal_and_of_mismatched_images():
    flat = np.full((4, 4), 0.5)
    assert psnr(flat, flat) == np.inf
    with pytest.raises(InputError, match="differ in shape"):
        psnr(flat, flat[:1])


def test_the_weights_solve_the_relaxed_transport_problem():
    """Eqs. (4.27), (4.28) and (4.30) of Launay (2020), by a general solver."""
    image = np.random.default_rng(1).random((10, 12))
    patches = extract_patches(image, 3)
    chosen = patches.subsample(6, rng=0)
    costs = cdist(patches.vectors, chosen.vectors, "sqeuclidean")
    rows = sparse.kron(sparse.eye(80), np.ones((1, 6)))
    plan = linprog(costs.ravel(), A_eq=rows, b_eq=np.full(80, 1 / 80))
    result = reconstruct(image, chosen)
    np.testing.assert_allclose(result.weights, plan.x.reshape(80, 6).sum(axis=0), atol=1e-9)
    assert transport_error(patches, chosen, result.weights) == pytest.approx(plan.fun, abs=1e-9)
    assert result.mean_error == pytest.approx(plan.fun)


def test_transport_between_equal_weights_is_an_assignment():
    patches = extract_patches(np.random.default_rng(2).random((10, 12)), 3)
    costs = cdist(patches[:40].vectors, patches[40:].vectors, "sqeuclidean")
    expected = costs[linear_sum_assignment(costs)].mean()
    assert transport_error(patches[:40], patches[40:], np.full(40, 1 / 40)) == pytest.approx(
        expected
    )
