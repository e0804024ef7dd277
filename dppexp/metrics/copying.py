"""Whether a model's syntheses are new patterns, or shifted copies of their observation."""

import copy
from typing import Any

import numpy as np
import pandas as pd

from dppexp.metrics.patterns import draw_patterns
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
    """The copy score of each synthesis and, as the level of chance, of independent samples."""
    observation = process.sample(window, copy.deepcopy(process_rng))
    syntheses = draw_patterns(process, model, window, samples, process_rng, rng, recorder)
    patterns = {"synthesis": syntheses}
    if not isinstance(process, Observed):
        patterns["independent"] = draw_patterns(process, None, window, samples, process_rng, rng)
    scores = pd.DataFrame(
        {kind: [copy_score(p, observation) for p in group] for kind, group in patterns.items()}
    )
    return Measurements(
        scalars={f"{kind}_score": score for kind, score in scores.mean().items()},
        tables={"scores": scores},
        arrays={
            "observation": observation.points,
            "points": syntheses[0].points,
            "window": np.array([observation.window.x, observation.window.y]),
        },
    )
