import numpy as np
import pytest

from dppexp.metrics.copying import copy_scores
from dppexp.spatial.pattern import PointPattern
from dppexp.spatial.poisson import Poisson
from dppexp.spatial.window import UNIT_TORUS
from dppexp.suite.cli import main


def test_a_model_that_shifts_its_observation_is_caught():
    class Shifter:
        def synthesize(self, observation, rng, recorder):
            return PointPattern.seen_through(UNIT_TORUS, observation.points + rng.random(2))

    streams = np.random.default_rng(0).spawn(2)
    scalars = copy_scores(Poisson(200), Shifter(), UNIT_TORUS, 3, *streams).scalars
    assert scalars["synthesis_score"] > 0.95
    assert scalars["independent_score"] < 0.3


@pytest.mark.slow
@pytest.mark.parametrize("metric", ["copying", "contact"])
def test_processes_and_models_are_swept(project, metric):
    sweep = ["process=thomas,turbulent_hard_core", "model=particles,neighbour_search"]
    assert (
        main(["run", "-m", *sweep, "process.intensity=150", f"metric={metric}", "scale=smoke"]) == 0
    )
    assert list((project / "reports").rglob("*.png"))
