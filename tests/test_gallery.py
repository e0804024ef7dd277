"""The committed gallery: its claims keep the rules, and follow from the published runs."""

from collections import defaultdict
from pathlib import Path

import pytest

from dppexp.suite.cli import main
from dppexp.suite.planning import catalogue
from dppexp.suite.reports.saved import read_figures

ROOT = Path(__file__).parents[1]
BUNDLES = sorted((ROOT / "results/published").glob("*.zip"))
FIGURES = [
    figure
    for figure in read_figures(ROOT / "reports/gallery/figures")
    if figure.group not in catalogue.ON_REQUEST
]
CLAIMS = [(figure.id, claim) for figure in FIGURES for claim in figure.claims]


def test_all_100_figures_are_at_the_sources_sizes_and_none_is_stale():
    assert [(figure.scale, figure.stale) for figure in FIGURES] == [("paper", False)] * 100


def test_no_control_passes():
    assert [(id, claim.text) for id, claim in CLAIMS if claim.control_verdict == "holds"] == []


def test_a_sources_claim_has_its_place_and_its_control_and_a_difference_its_reason():
    for id, claim in CLAIMS:
        assert claim.verdict != "not-run", id
        assert claim.kind == "check" or (claim.place and claim.control), id
        assert bool(claim.reason) == (claim.verdict == "differs"), id
        assert claim.cause or claim.reason in ("", "unexplained"), id


def test_a_statement_has_one_place_and_one_verdict_in_all_figures():
    seen = defaultdict(set)
    for _, claim in CLAIMS:
        if claim.kind == "source":
            seen[claim.text].add((claim.place, claim.verdict))
    assert {text: found for text, found in seen.items() if len(found) > 1} == {}


def test_each_group_has_its_bundle():
    assert {bundle.stem for bundle in BUNDLES} == {figure.group for figure in FIGURES}
    assert sum(bundle.stat().st_size for bundle in BUNDLES) < 80e6


@pytest.mark.slow
@pytest.mark.parametrize("bundle", BUNDLES, ids=lambda bundle: bundle.stem)
def test_the_verdicts_follow_from_the_published_runs(project, bundle):
    assert main(["import", str(bundle)]) == 0
    assert main(["figures", bundle.stem, "scale=paper"]) == 0
    drawn = {figure.id: figure.claims for figure in read_figures(Path("reports/paper/figures"))}
    assert drawn == {figure.id: figure.claims for figure in FIGURES if figure.group == bundle.stem}
    assert all(claim.control_verdict != "holds" for claims in drawn.values() for claim in claims)
