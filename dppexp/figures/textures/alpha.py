"""The ALPHA models: their syntheses, and the choice of index set, wavelet and scales."""

import pandas as pd

from dppexp.figures import Claim, Drawing, Runs, TrackedRun, figure, style
from dppexp.figures.textures import sheets
from dppexp.figures.textures.sheets import ALPHA, by_picture, family, model_name, sheet
from dppexp.figures.textures.verdicts import is_decided, no_copies, on_each


@figure("brochard-1.5", "Grey and colour textures, above their syntheses.")
def preview(portraits: Runs) -> Drawing:
    picture, axes = style.panels(2, len(portraits), size=(2.5, 2.75))
    for (above, below), run in zip(axes.T, portraits, strict=True):
        sheets.show(above, run, "exemplar", style.plain(sheets.picture_name(run)))
        sheets.show(below, run, "synthesis", model_name(run))
        sheets.caption_scores(below, run)
    axes[0, 0].set_ylabel("Observation")
    axes[1, 0].set_ylabel("Synthesis")
    closer = Claim.judge(
        "A synthesis is closer to its observation than Gaussian noise of the same spectrum is",
        all(run["distance"] < run["noise_distance"] for run in portraits),
        expected="D below that of the noise",
        measured="; ".join(
            f"{run['dataset']}: {run['distance']:.3f} against {run['noise_distance']:.3f}"
            for run in portraits
        ),
        decided=is_decided(list(portraits)),
    )
    claims = [closer, no_copies(by_picture(portraits, family), ALPHA)]
    note = f"{sheets.LEGEND} {sheets.settings(portraits)}"
    return Drawing(picture, sheets.scores(portraits), claims, note)


@figure(
    "brochard-6.2", "The small, intermediate and large models, with their numbers of statistics."
)
def three_index_sets(index_sets: Runs) -> Drawing:
    memory = on_each(
        "ALPHA_I copies no more than ALPHA_L",
        by_picture(index_sets, _option),
        ["alpha_i", "alpha_l"],
        "copied",
        lambda intermediate, large: intermediate <= large,
        expected="M(I) ≤ M(L)",
    )
    return sheet(index_sets, [_richer_is_closer(index_sets), memory], _with_size)


@figure("brochard-6.3", "The small, intermediate and large models on more textures.")
def more_of_them(more_index_sets: Runs) -> Drawing:
    return sheet(more_index_sets, [_richer_is_closer(more_index_sets)], _with_size)


@figure("brochard-6.4", "The colour model, full and reduced.")
def reduced_colour(reduction: Runs, sizes: Runs) -> Drawing:
    counts = _counts(sizes)
    reduced, share = counts["C_reduced"], counts["C_reduced"] / counts["C"]
    size = Claim.judge(
        "At J = 5 the reduced model has about 113,000 statistics, a third of the full one",
        abs(reduced / 113_000 - 1) <= 0.02 and round(1 / share) == 3,
        expected="within 2%",
        measured=f"{reduced:,}, or {share:.0%}",
    )
    quality = on_each(
        "Reduction costs little quality",
        by_picture(reduction, _option),
        ["alpha_c_reduced", "alpha_c"],
        "distance",
        lambda reduced, full: reduced < 1.5 * full,
        expected="D(reduced) < 1.5 D(full)",
    )
    return sheet(reduction, [size, quality], _with_size)


@figure("brochard-6.5", "Central zooms of ALPHA_I syntheses with three families of wavelets.")
def wavelet_families(wavelets: Runs) -> Drawing:
    def wavelet(run: TrackedRun) -> str:
        return str(run["model.wavelet"]).capitalize()

    claim = on_each(
        "Simoncelli's wavelets render pebbles worst",
        by_picture(wavelets.where(dataset="pebbles"), wavelet),
        ["Simoncelli", "Bump", "Morlet"],
        "distance",
        lambda simoncelli, *others: simoncelli > max(others),
        expected="D(Simoncelli) > D(bump), D(Morlet)",
    )
    note = "Scores are of the whole pictures. D is built on Morlet wavelets, which may favour them."
    return sheet(wavelets, [claim], wavelet, zoom=2, note=note)


@figure("brochard-6.6", "The colour model with fewer and with more scales.")
def number_of_scales(scales: Runs) -> Drawing:
    def depth(run: TrackedRun) -> str:
        return f"J = {run['scales']:.0f}"

    rows = by_picture(scales, depth)
    columns = list(dict.fromkeys(map(depth, scales)))
    fewer, usual, more = columns[0], columns[len(columns) // 2], columns[-1]
    structures = on_each(
        "With one scale fewer, large structures are lost",
        rows,
        [fewer, usual],
        "distance",
        lambda few, enough: few > enough,
        expected=f"D({fewer}) > D({usual})",
    )
    copies = on_each(
        "With one scale more, the observation is copied",
        rows,
        [more, usual],
        "copied",
        lambda many, enough: many > 0.5 > enough,
        expected=f"M({more}) > 0.5 > M({usual})",
        cause="On pictures of 64² and 96² pixels the descent ends in a local minimum that is not "
        "the observation, even with 2^J a quarter of the side and 1000 iterations.",
    )
    return sheet(scales, [structures, copies], depth)


#: For each index set: the source's size, and its scales, second phases, shifts and colours.
_TABLE = {
    "S": (3_500, "j′ − j ≤ 1", "0", "within a band only", "grey"),
    "I": (35_000, "all", "0", "all", "grey"),
    "L": (142_000, "all", "all four", "all", "grey"),
    "C": (320_000, "all", "0", "all", "nine pairs"),
    "C_reduced": (113_000, "all", "0", "within a colour only", "nine pairs"),
}


@figure("brochard-table-6.1", "The index sets of the ALPHA models, and their sizes.")
def index_set_sizes(sizes: Runs) -> Drawing:
    counts, run = _counts(sizes), sizes.one()
    data = pd.DataFrame(
        [
            (f"ALPHA_{name}", *rules, float(counts[name]), float(n))
            for name, (n, *rules) in _TABLE.items()
        ],
        columns=["Model", "Scales j ≤ j′", "Phase α′", "Shifts", "Colours", "Statistics", "Source"],
    )
    claim = Claim.judge(
        "The models have 3.5k, 35k, 142k, 320k and 113k statistics",
        (data.Statistics / data.Source - 1).abs().max() <= 0.02,
        expected="within 2%",
        measured=", ".join(f"{count:,}" for count in counts.values()),
        decided=run["scales"] == 5,
    )
    note = (
        f"J = {run['scales']}, 4 angles, 4 phases α and {run['shifts']:.0f} distinct shifts. The "
        "source quotes 7k statistics for PS (36k in colour), 525k for RF and 177k for VGG-19."
    )
    return Drawing(style.table(data), data, [claim], note)


def _richer_is_closer(runs: Runs) -> Claim:
    return on_each(
        "ALPHA_I is closer to the observation than ALPHA_S",
        by_picture(runs, _option),
        ["alpha_i", "alpha_s"],
        "distance",
        lambda intermediate, small: intermediate < small,
        expected="D(I) < D(S)",
    )


def _option(run: TrackedRun) -> str:
    return run["model"]


def _with_size(run: TrackedRun) -> str:
    return f"{model_name(run)} ({run['statistics'] / 1000:.3g}k)"


def _counts(sizes: Runs) -> dict[str, int]:
    return dict(sizes.one().table("sizes").itertuples(index=False))
