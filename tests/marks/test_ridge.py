import numpy as np
import pytest
from scipy.optimize import minimize
from sklearn.linear_model import Ridge
from sklearn.model_selection import GridSearchCV, KFold

from dppexp.errors import InputError
from dppexp.marks.ridge import fit_ridge


@pytest.fixture
def problem():
    rng = np.random.default_rng(0)
    x = rng.normal(size=(60, 20)) * rng.uniform(0.1, 10, 20) + 5
    x[:12] += x.std(axis=0)  # one fold unlike the rest, so that centring within folds matters
    y = (x / x.std(axis=0)) @ rng.normal(size=(20, 3)) + rng.normal(size=(60, 3)) * [0.3, 3, 10]
    return x, y


def test_closed_form_matches_a_numerical_minimiser(problem):
    x, y = problem
    z = (x - x.mean(axis=0)) / x.std(axis=0)

    def loss(b):
        return ((z @ b[1:] + b[0] - y[:, 0]) ** 2).mean() + 0.3 * b[1:] @ b[1:]

    best = minimize(loss, np.zeros(21), tol=1e-10).x
    fitted = fit_ridge(x, y, penalties=np.array([0.3]))
    np.testing.assert_allclose(fitted(x)[:, 0], z @ best[1:] + best[0], atol=1e-4)


def test_each_output_gets_the_penalty_that_scikit_learn_chooses(problem):
    x, y = problem
    z, penalties = (x - x.mean(axis=0)) / x.std(axis=0), np.logspace(-4, 1, 16)
    search = GridSearchCV(
        Ridge(), {"alpha": 48 * penalties}, cv=KFold(5), scoring="neg_mean_squared_error"
    )
    expected = [search.fit(z, column).best_params_["alpha"] / 48 for column in y.T]
    assert len(set(expected)) == 3
    np.testing.assert_allclose(fit_ridge(x, y, penalties=penalties).penalties, expected)


def test_constant_and_repeated_features_are_harmless(problem):
    x = np.column_stack([problem[0][:, [0, 0]], np.full(60, 0.1), np.zeros(60)])
    np.testing.assert_allclose(fit_ridge(x, 2 * x[:, :1])(x), 2 * x[:, :1], atol=1e-5)


def test_too_few_examples_are_refused():
    with pytest.raises(InputError, match="3 examples into 5 folds"):
        fit_ridge(np.eye(3), np.eye(3))
