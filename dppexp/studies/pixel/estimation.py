"""How well a spectrum is recovered from samples. Arrays are those of the first repetition."""

import numpy as np
import pandas as pd

from dppexp.arguments import require_counts
from dppexp.arrays import Array
from dppexp.pixel.contrast import PairContrast, checked_samples
from dppexp.pixel.dpp import PixelDPP
from dppexp.pixel.equivalence import align_spectrum, support_overlap
from dppexp.pixel.estimation import average_estimates, descend, estimate_spectrum
from dppexp.pixel.grid import largest
from dppexp.records import SILENT, Measurements, Recorder


def pooled(
    spectrum: PixelDPP,
    samples: int,
    repetitions: int,
    restarts: int,
    iterations: int,
    rng: np.random.Generator,
    recorder: Recorder = SILENT,
) -> Measurements:
    """Algorithm 5 on the pooled pairs of `samples` samples. The first descent's curves are kept."""
    target, batches = spectrum.spectrum, _batches(spectrum, samples, repetitions, rng)
    fits = [
        estimate_spectrum(
            batch,
            spectrum.grid,
            rng,
            restarts=restarts,
            iterations=iterations,
            target=target,
            recorder=SILENT if index else recorder,
        )
        for index, batch in enumerate(batches)
    ]
    scores = pd.DataFrame(_scores(fit.spectrum, target) for fit in fits)
    scores["steps"] = [len(fit.energies) - 1 for fit in fits]
    scores["energy_over_targets"] = [
        fit.energies[-1] / PairContrast.pooling(batch, spectrum.grid).energy(target)[0]
        for fit, batch in zip(fits, batches, strict=True)
    ]
    scores["correlation_with_first"] = [_correlation(f.spectrum, fits[0].spectrum) for f in fits]
    estimate = align_spectrum(fits[0].spectrum, target)
    return _summary(scores, target=target, sample=batches[0][0], estimate=estimate)


def averaged(
    spectrum: PixelDPP, samples: int, repetitions: int, iterations: int, rng: np.random.Generator
) -> Measurements:
    """The mean of `samples` estimates, each from one sample, and its nearest projection."""
    target, batches = spectrum.spectrum, _batches(spectrum, samples, repetitions, rng)
    means = [average_estimates(b, spectrum.grid, rng, iterations=iterations) for b in batches]
    estimate = align_spectrum(means[0], target)
    return _summary(
        pd.DataFrame(_scores(mean, target) for mean in means),
        target=target,
        sample=batches[0][0],
        estimate=estimate,
        rounded=largest(estimate, round(spectrum.expected_size)),
    )


def starts(
    spectrum: PixelDPP, samples: int, repetitions: int, iterations: int, rng: np.random.Generator
) -> Measurements:
    """Three ways to start the descent, and where each leads on the same samples."""
    target, rows, curves, arrays = spectrum.spectrum, [], [], {}
    for index, batch in enumerate(_batches(spectrum, samples, repetitions, rng)):
        contrast = PairContrast.pooling(batch, spectrum.grid)
        row = {}
        for name, start in {
            "principal": contrast.start(break_symmetry=False),
            "opposite": contrast.start(rng),
            "random": contrast.random_start(rng),
        }.items():
            fit = descend(contrast, start, iterations, None if index else target)
            row[f"{name}_start_overlap"] = support_overlap(start, target)
            row[f"{name}_end_overlap"] = support_overlap(fit.spectrum, target)
            row[f"{name}_energy_ratio"] = fit.energies[-1] / fit.energies[0]
            if not index:
                arrays[f"{name}_start"] = start
                arrays[f"{name}_end"] = align_spectrum(fit.spectrum, target)
                energies = fit.energies / contrast.energy(target)[0]
                curve = {"start": name, "energy": energies, "error": fit.errors}
                curves.append(pd.DataFrame(curve).rename_axis("step").reset_index())
        rows.append(row)
    scores = pd.DataFrame(rows)
    tables = {"repetitions": scores, "descents": pd.concat(curves, ignore_index=True)}
    return Measurements(scores.median().to_dict(), tables, {"target": target, **arrays})


def _batches(
    dpp: PixelDPP, samples: int, repetitions: int, rng: np.random.Generator
) -> list[list[Array]]:
    require_counts(repetitions=repetitions)
    return [
        checked_samples([dpp.sample(rng) for _ in range(samples)], dpp.grid)[0]
        for _ in range(repetitions)
    ]


def _scores(estimate: Array, target: Array) -> dict[str, float]:
    aligned = align_spectrum(estimate, target)
    return {
        "overlap": support_overlap(estimate, target),
        "error": float(np.linalg.norm(aligned - target) / np.linalg.norm(target)),
        "correlation": _correlation(aligned, target),
    }


def _correlation(first: Array, second: Array) -> float:
    """Pearson's coefficient, or 0 where a spectrum is constant."""
    if not (np.ptp(first) and np.ptp(second)):
        return 0.0
    return float(np.corrcoef(first.ravel(), second.ravel())[0, 1])


def _summary(scores: pd.DataFrame, **arrays: Array) -> Measurements:
    medians = scores.drop(columns="correlation_with_first", errors="ignore").median()
    return Measurements(medians.to_dict(), {"repetitions": scores}, arrays)
