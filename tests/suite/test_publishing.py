"""Bundles that hold only what some figures read."""

import shutil
import zipfile
from dataclasses import replace
from pathlib import Path

import pytest

from dppexp import load
from dppexp.errors import InputError
from dppexp.suite.cli import main
from dppexp.suite.planning.nodes import Job
from dppexp.suite.store import lookup
from tests.suite.harness import TOY

FIGURES = """
from dppexp.figures import Drawing, figure, style

@figure("mine-rows", "Rows.")
def rows(draws):
    data = draws.table("rows", "size")
    return Drawing(style.table(data), data)

@figure("mine-sums", "Sums.")
def sums(sums):
    data = sums.frame()[["size", "sum"]]
    return Drawing(style.table(data), data)
"""


@pytest.fixture
def mine(dppexp, project, empty_store, monkeypatch, one_worker):
    """Publishes `mine-rows`, goes to an empty folder and imports it. Gives the command line."""
    folder = shutil.copytree(TOY, project / "mine")
    (folder / "figures").mkdir()
    (folder / "figures/toy.py").write_text(FIGURES)

    def call(*words):
        return dppexp(*words, folder=folder)

    assert call("reproduce", "mine-rows")[0] == 0
    assert call("figures", "mine-rows", "--bundle", "rows.zip")[0] == 0
    assert main(["export", "--output", "whole.zip"]) == 0
    shutil.copytree(empty_store, project / "reader/results")
    monkeypatch.chdir(project / "reader")
    assert main(["import", "../rows.zip"]) == 0
    return call


def test_a_figure_is_redrawn_from_the_files_that_it_reads(mine):
    with zipfile.ZipFile("../rows.zip") as archive:
        names = {Path(name).name for name in archive.namelist()}
    assert names == {"bundle.json", "manifest.json", "omitted.json", "config.yaml", "rows.csv"}
    assert "0 computed, 6 reused" in mine("reproduce", "mine-rows")[1]
    data = "reports/quick/figures/mine-rows.csv"
    assert Path(data).read_bytes() == Path("..", data).read_bytes()
    assert mine("figures", "mine-rows", "--bundle", "again.zip")[0] == 0
    assert Path("again.zip").read_bytes() == Path("../rows.zip").read_bytes()


def test_a_partial_run_feeds_no_other_and_serves_no_sweep(mine):
    # Sizes 2 and 7, twice each, and their two sums; the runs of size 2 were imported.
    assert "6 computed" in mine("reproduce", "mine-sums")[1]
    sweep = ("run", "metric=draw", "kernel=noise", "size=3", "--name", "three")
    assert "1 computed, 0 reused" in mine(*sweep)[1]
    assert load("three")[0].array("draws").shape == (3,)


def test_a_file_that_was_left_out_is_named(mine):
    run_id = mine("list", "runs")[1].splitlines()[1].split()[0]
    assert "partial" in mine("show", run_id)[1]
    with pytest.raises(InputError, match=r"without arrays/draws\.npy"):
        load(run_id)[0].array("draws")


def test_whole_runs_replace_partial_ones_and_never_the_reverse(mine, capfd):
    assert main(["import", "../whole.zip", "../rows.zip"]) == 0
    assert "6 imported, 0 already here.\nRuns: 0 imported" in capfd.readouterr().out
    assert mine("prune", "--yes")[0] == 0
    assert len(list(Path("results").rglob("draws.npy"))) == 6
    assert not list(Path("results").rglob("omitted.json"))


def test_missing_or_stale_runs_are_not_published(mine, monkeypatch):
    assert mine("figures", "toy", "--bundle", "new.zip")[0] == 1
    assert mine("figures", "mine-rows", "--bundle", "new.csv")[0] == 2
    monkeypatch.setattr("dppexp.suite.planning.code.versions._version", lambda _: "other code")
    status, output = mine("figures", "mine-rows", "--bundle", "new.zip")
    assert (status, "made by other code" in output) == (2, True)
    assert not Path("new.zip").exists()


def test_a_stale_run_is_not_hidden_by_another_of_the_same_name(mine, monkeypatch):
    finished = lookup.finished

    def with_the_first_stale(store, jobs, **options):
        jobs = list(jobs)
        found, first = finished(store, jobs, **options), jobs[0].identity
        return found | {first: replace(found[first], stale=True)}

    monkeypatch.setattr(lookup, "finished", with_the_first_stale)
    monkeypatch.setattr(Job, "name", "namesake")
    status, output = mine("figures", "mine-rows", "--bundle", "new.zip")
    assert (status, "namesake was made by other code" in output) == (2, True)
