"""`dppexp compare`: fit models to a user's pattern, rank them, and write a page about it."""

import io
import re
from argparse import Namespace
from contextlib import redirect_stderr
from functools import partial
from pathlib import Path

from dppexp.data.reference_patterns import PATTERNS
from dppexp.errors import InputError
from dppexp.figures.compare import plots
from dppexp.figures.compare.findings import LEGEND, Findings
from dppexp.records import SILENT
from dppexp.runs import varying
from dppexp.spreadsheet import write_csv
from dppexp.studies.compare.ranking import require_one_pattern
from dppexp.studies.compare.summaries import Summaries
from dppexp.suite import catalogue
from dppexp.suite.building import Builder
from dppexp.suite.commands import open_session
from dppexp.suite.console import print_table
from dppexp.suite.lookup import runs_of
from dppexp.suite.nodes import Job
from dppexp.suite.plates import Plate
from dppexp.suite.report import TEMPLATES
from dppexp.suite.session import Session

_PLOTS = {
    "samples": (plots.samples, "The pattern beside a sample of each model"),
    "spectra": (plots.spectra, "Bartlett spectra"),
    "envelopes": (plots.envelopes, "Global envelopes"),
    "map": (plots.diagram_map, "A map of the persistence diagrams"),
}


def main(options: Namespace) -> int:
    if not options.names:
        raise InputError("name a pattern file: dppexp compare trees.csv")
    given = options.names[0]
    defaults = ["metric=comparison", "candidate=glob(*)", *_dataset(given)]
    session = open_session(options, *defaults)
    sweep, *others = session.planner.sweeps()
    if others or sweep.metric != "comparison" or sweep.across is None:
        raise InputError("compare has its own metric; use `dppexp run` for another")
    session.planner.check_overrides()
    _check_pattern(sweep.jobs)
    found = session.run([*sweep.jobs, sweep.across])
    if sweep.across.identity not in found:
        return session.exit_status or 1
    findings = Findings(runs_of(sweep.jobs, found), found[sweep.across.identity])
    _print(Path(given).name, findings)
    typed = [word for word in options.overrides if not word.startswith("scale=")]
    page = _write_page(
        session, Path(given).name, findings, session.command("compare", given, *typed)
    )
    print(f"\nReport: {page}\nDashboard: dppexp ui")
    return session.exit_status


def _dataset(given: str) -> list[str]:
    """The overrides for a file or, if there is none of that name, for a bundled pattern."""
    if Path(given).expanduser().is_file():
        return ["dataset=pattern_file", f"dataset.path={given}"]
    if given in PATTERNS:
        return [f"dataset={given}"]
    raise InputError(f"{given}: no such file; the bundled patterns are {', '.join(PATTERNS)}")


def _check_pattern(jobs: list[Job]) -> None:
    """Read the pattern here, so that a fault in it is told once and fails no run."""
    require_one_pattern(varying([job.params for job in jobs]))
    read = Builder().study(jobs[0].study.arguments["dataset"], jobs[0].seed, SILENT)
    with redirect_stderr(io.StringIO()):  # the reader's remarks come with the results
        Summaries.suited_to(read())


def _print(name: str, findings: Findings) -> None:
    print(f"\n{name}: {findings.headline}", *findings.remarks, "", sep="\n")
    if findings.ranked:
        print_table(list(findings.table), findings.table.itertuples(index=False))
        print("", LEGEND, *findings.caveats, sep="\n")
    for line in findings.not_fitted:
        print(f"Not fitted: {line}")


def _write_page(session: Session, name: str, findings: Findings, command: str) -> Path:
    """Each pattern gets a folder of its own, so that one comparison does not replace another."""
    session.folder = session.folder / "compare" / re.sub(r"[^\w-]", "_", name)
    session.folder.mkdir(parents=True, exist_ok=True)
    catalogue.all_entries()  # loading the figures fixes each method's colour
    runs = [*findings.runs, findings.across]
    for id, (plot, caption) in _PLOTS.items() if findings.ranked else ():
        plate = Plate(f"compare-{id}", "compare", caption, session.planner.scale, command)
        session.draw(plate, partial(plot, findings.runs, findings.across), runs)
    write_csv(findings.table, session.folder / "ranking.csv")
    page = session.folder / "index.html"
    text = TEMPLATES.get_template("compare.html").render(
        name=name,
        findings=findings,
        legend=LEGEND,
        plates=session.plates,
        command=command,
        runs=runs,
    )
    page.write_text(text, encoding="utf-8")
    return page
