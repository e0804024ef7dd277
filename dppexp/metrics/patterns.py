"""The patterns that a metric of point processes measures."""

from typing import Any

import numpy as np

from dppexp.arguments import require_counts
from dppexp.records import SILENT, Recorder
from dppexp.spatial.observed import Observed
from dppexp.spatial.pattern import PointPattern
from dppexp.spatial.process import Process
from dppexp.spatial.window import Window


def draw_patterns(
    process: Process,
    model: Any,
    window: Window,
    samples: int,
    process_rng: np.random.Generator,
    rng: np.random.Generator,
    recorder: Recorder = SILENT,
) -> list[PointPattern]:
    """Samples of `process` or, given a `model`, its syntheses from the first of those samples."""
    require_counts(samples=samples)
    observation = process.sample(window, process_rng)
    if model is None and isinstance(process, Observed):
        return [observation]
    patterns = [observation] if model is None else []
    while len(patterns) < samples:
        if model is None:
            patterns.append(process.sample(window, process_rng))
        else:  # a run has one checkpoint, so only a lone synthesis may resume from it
            patterns.append(
                model.synthesize(observation, rng, recorder if samples == 1 else SILENT)
            )
        recorder.progress(len(patterns), samples)
    return patterns


def truncation(process: Process, window: Window) -> dict[str, float]:
    """For a continuous DPP, its number of modes and the share of intensity that they miss."""
    if not hasattr(process, "approximation"):
        return {}
    approximation = process.approximation(window)
    return {"modes": approximation.mode_count, "truncation_loss": approximation.loss}
