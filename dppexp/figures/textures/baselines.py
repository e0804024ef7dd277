"""ALPHA beside Portilla and Simoncelli's model, random filters and a deep network."""

from dppexp.figures import Claim, Drawing, Runs, figure
from dppexp.figures.textures.sheets import ALPHA, DEEP, PS, RF, by_picture, family, sheet
from dppexp.figures.textures.verdicts import no_copies, on_each


@figure("brochard-6.1", "A grey texture under three earlier models.")
def earlier_models(baselines: Runs) -> Drawing:
    claim = on_each(
        "PS is the farthest from the observation",
        by_picture(baselines, family),
        [PS, DEEP, RF],
        "distance",
        lambda ps, *others: ps > max(others),
        expected=f"D(PS) > D({_network(baselines)}), D(RF)",
        cause="RF and the deep model are further from convergence than PS: given more iterations "
        "the deep model passes PS, and RF narrows the gap.",
    )
    return sheet(baselines, [claim])


@figure("brochard-6.7", "ALPHA and the baselines, on textures and on pictures that are none.")
def all_models(comparison: Runs) -> Drawing:
    textures = Runs(run for run in comparison if run["case"] in ("texture", "tiles"))
    tiles = on_each(
        "The deep model misses the alignment of tiles",
        by_picture(comparison.where(case="tiles"), family),
        [DEEP, ALPHA],
        "distance",
        lambda deep, alpha: deep > alpha,
        expected=f"D({_network(comparison)}) > D(ALPHA)",
    )
    binary = on_each(
        "Only PS reproduces the binary picture",
        by_picture(comparison.where(case="binary"), family),
        [PS, ALPHA, RF, DEEP],
        "overlap",
        lambda ps, *others: ps > 0.9 > max(others),
        expected=f"peak correlation over shifts: PS > 0.9 > ALPHA, RF, {_network(comparison)}",
        cause="On small pictures PS rebuilds the three shapes only in part, and not in their "
        "places; ten times the iterations raise its correlation, but not to 0.9.",
    )
    return sheet(comparison, [*_on_textures(textures), tiles, binary])


@figure("brochard-6.9", "ALPHA and the baselines on more grey textures.")
def more_in_grey(more_grey: Runs) -> Drawing:
    return sheet(more_grey, _on_textures(more_grey))


@figure("brochard-6.10", "ALPHA and the baselines on more colour textures.")
def more_in_colour(more_colour: Runs) -> Drawing:
    return sheet(more_colour, _on_textures(more_colour))


def _on_textures(runs: Runs) -> list[Claim]:
    rows = by_picture(runs, family)
    better = on_each(
        "ALPHA is closer to the observation than PS",
        rows,
        [ALPHA, PS],
        "distance",
        lambda alpha, ps: alpha < ps,
        expected="D(ALPHA) < D(PS)",
        cause="The tissue is a few large glands, on which D varies more between syntheses than "
        "between these models.",
        cause_on="tissue",
    )
    level = on_each(
        "ALPHA does about as well as random filters and the deep model",
        rows,
        [ALPHA, RF, DEEP],
        "distance",
        lambda alpha, *others: alpha < 2 * min(others),
        expected=f"D(ALPHA) < 2 D(RF), 2 D({_network(runs)})",
    )
    return [better, level, no_copies(rows, ALPHA)]


def _network(runs: Runs) -> str:
    deep = (run for run in runs if family(run) == DEEP and not run.unavailable)
    return next((run.notes["model"] for run in deep), "deep model")
