"""Whether a model's syntheses are new patterns, or shifted copies of their observation."""

from typing import Any

import numpy as np
import pandas as pd

from dppexp.arguments import require_counts
from dppexp.records import SILENT, Measurements, Recorder
from dppexp.spatial.observed import Observed
from dppexp.spatial.process import Process
from dppexp.spatial.window import Window
from dppexp.synthesis.particle_copies import copy_score


def copy_scores(
    process: Process,
    model: Any,
    window: Window,
    samples: int,
    process_rng: np.random.Generator,
    rng: np.random.Generator,
    recorder: Recorder = SILENT,
) -> Measurements:
    """The copy score of each synthesis and, as the level of chance, of independent samples.

    The first synthesis is kept, and its loss and snapshots are recorded as it forms.
    """
    require_counts(samples=samples)
    observation = process.sample(window, process_rng)
    recorders = [recorder] + [SILENT] * (samples - 1)
    patterns = {"synthesis": [model.synthesize(observation, rng, each) for each in recorders]}
    if not isinstance(process, Observed):
        patterns["independent"] = [process.sample(window, process_rng) for _ in range(samples)]
    scores = pd.DataFrame(
        {kind: [copy_score(p, observation) for p in group] for kind, group in patterns.items()}
    )
    return Measurements(
        scalars={f"{kind}_score": score for kind, score in scores.mean().items()},
        tables={"scores": scores},
        arrays={
            "observation": observation.points,
            "points": patterns["synthesis"][0].points,
            "window": np.array([observation.window.x, observation.window.y]),
        },
    )
