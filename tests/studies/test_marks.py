from dataclasses import dataclass

import numpy as np
import pytest

from dppexp.marks import MarkLearner, nearest_neighbour
from dppexp.records import SILENT, Measurements
from dppexp.runs import Runs
from dppexp.studies.marks.recovery import errors
from dppexp.studies.marks.training import chunk, patterns_of

GRID = {"pixels": 32, "scales": 4, "angles": 2}


@dataclass
class Chunk:
    """A finished run, without a store."""

    result: Measurements

    def __getitem__(self, key):
        return {**GRID, **self.result.scalars}[key]

    def array(self, name):
        return self.result.arrays[name]


@pytest.fixture(scope="module")
def training():
    return Runs(Chunk(chunk(20, 25, i, **GRID, rng=np.random.default_rng(i))) for i in range(2))


@pytest.fixture(scope="module")
def result(training):
    return errors(
        nearest_neighbour, 20, training, 3, 30, 30, 300, [4], np.random.default_rng(9), SILENT
    )


def test_chunks_keep_each_pattern_beside_its_features(training):
    stored = np.concatenate([run.array("features") for run in training])
    np.testing.assert_allclose(MarkLearner(**GRID).features(patterns_of(training)), stored)


def test_the_validation_set_chooses_the_iterations(result):
    descents = dict(list(result.tables["descent"].groupby("method")))
    for method, descent in descents.items():
        stop = descent.validation.argmin()
        assert result.scalars[f"iterations_{method}"] == stop
        assert result.scalars[f"rmse_{method}"] == pytest.approx(descent.test.iloc[stop])
    assert any(d.test.argmin() != d.validation.argmin() for d in descents.values())


def test_the_baseline_learns_a_mark_that_is_one_of_its_features(result):
    assert result.scalars["rmse_baseline_4"] < 1e-5


def test_each_point_names_the_row_of_its_nearest_neighbour(result):
    points = result.tables["points"]
    gaps = np.abs(points[["x", "y"]].to_numpy() - points.loc[points.nearest, ["x", "y"]].to_numpy())
    np.testing.assert_allclose(np.linalg.norm(np.minimum(gaps, 1 - gaps), axis=1), points.true)
