"""Speed and memory of transport synthesis and patch reconstruction."""

from dppexp.figures import Drawing, Runs, figure
from dppexp.figures.speed.targets import Target, scorecard


@figure("speed-transport", "Transport synthesis and patch reconstruction: time and memory.")
def transport_costs(transport: Runs, patch_memory: Runs) -> Drawing:
    run, peaks = transport[0], patch_memory[0].table("peaks")
    what = f"{run['side']}² colour synthesis, {run['model.patches']} patches"
    targets = [
        Target(
            f"{what}: time over its bare products and argmins",
            run["seconds"] / run["bare_seconds"],
            at_most=4,
            detail=f"{run['seconds']:.3g} s and {run['bare_seconds']:.3g} s",
        ),
        Target(f"{what}: peak GB", run["bytes"] / 1e9, at_most=1),
        Target(
            f"{run['model.steps']:,} gradient steps: a NumPy loop's time over ours",
            run["interpreted_seconds"] / run["compiled_seconds"],
            detail=f"{run['interpreted_seconds']:.3g} s and {run['compiled_seconds']:.3g} s",
        ),
    ]
    for task, rows in peaks.groupby("task"):
        table = rows.assign(each=rows["bytes"] / rows.side**2)
        each = table.pivot(index="side", columns="patches", values="each")
        (small, *_, large), (few, *_, many) = each.index, each.columns
        for text, base in [
            (f"{large}² over {small}² pixels", each.loc[small, many]),
            (f"{many} over {few} patches, at {large}²", each.loc[large, few]),
        ]:
            targets.append(
                Target(
                    f"Peak bytes a pixel of a {task}: {text}",
                    each.loc[large, many] / base,
                    at_most=1.1,
                    detail=f"{each.loc[large, many]:.1f} and {base:.1f} bytes",
                )
            )
    full_size = run["side"] >= 1024 and peaks.side.max() ** 2 >= 10**7
    return scorecard(targets, transport, full_size=full_size)
