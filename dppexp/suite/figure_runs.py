"""Figures as MLflow runs of their own kind, so that the dashboard shows them."""

from pathlib import Path

from dppexp.artifacts import file_digest
from dppexp.suite import store as tags
from dppexp.suite.nodes import digest
from dppexp.suite.plates import Plate
from dppexp.suite.report import tally
from dppexp.suite.store import Metric, Param, Store


def log_figure(store: Store, plate: Plate, folder: Path) -> None:
    """Log a plate's picture, data and claims, unless the very same are there already."""
    files = [folder / f"{plate.id}.{suffix}" for suffix in ("png", "csv", "json")]
    identity = digest([file_digest(file) for file in files])
    if any(record["status"] == "FINISHED" for record in store.find([identity])[identity]):
        return
    run_id = store.create_run(
        "figures",
        "Every figure drawn, with its data and its claims",
        f"{plate.id} ({plate.scale})",
        {tags.KIND: "figure", tags.IDENTITY: identity, "command": plate.command[:4000]},
    )
    store.client.log_batch(
        run_id,
        params=[
            Param("figure", plate.id),
            Param("group", plate.group),
            Param("scale", plate.scale),
        ],
        metrics=[Metric(verdict, float(count), 0, 0) for verdict, count in tally([plate]).items()],
    )
    for file in files:
        store.client.log_artifact(run_id, str(file))
    store.client.set_terminated(run_id, "FINISHED")
