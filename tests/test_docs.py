"""The manual's links hold, and its `python` and `sh` blocks run."""

import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from PIL import Image
from scipy.io import savemat
from skimage.data import astronaut

from dppexp.suite.cli import main, parse
from dppexp.suite.planning import catalogue
from dppexp.suite.planning.scopes import plan_figures
from dppexp.suite.reports.index import tally
from dppexp.suite.reports.saved import read_figures

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.S | re.M)


def pages(language=None):
    chosen = [page for page in PAGES if language is None or blocks(page, language)]
    return pytest.mark.parametrize("page", chosen, ids=lambda page: str(page.relative_to(ROOT)))


def anchors(page):
    titles = re.findall(r"^#+ (.+)", page.read_text(), re.M)
    return {re.sub(r"[^\w\- ]", "", title.lower()).replace(" ", "-") for title in titles}


@pages()
def test_links_lead_somewhere(page):
    for file, anchor in re.findall(r"\]\((?!https?:)([^)#\s]*)#?([^)\s]*)\)", page.read_text()):
        target = page.parent / file if file else page
        assert target.exists(), file
        assert not anchor or anchor in anchors(target), f"{file}#{anchor}"


@pytest.mark.slow
@pages("python")
def test_python_blocks_run(page, tmp_path):
    script = "\n".join(blocks(page, "python"))
    result = subprocess.run([sys.executable, "-c", script], cwd=tmp_path, capture_output=True)
    assert result.returncode == 0, result.stderr.decode()


@pytest.fixture
def readers_files(project):
    """What the pages suppose that their reader has, and the files that they spell out."""
    shutil.copy(ROOT / "dppexp/data/bundled/reference/spruces.csv", "trees.csv")
    savemat("L.mat", {"L": np.eye(6) + 0.5})
    rows = np.random.default_rng(0).random((60, 32))
    np.save("embeddings.npy", rows)
    columns = {f"e{i}": column for i, column in enumerate(rows.T[1:])}
    titles = {"title": [f"Paper {i}" for i in range(60)], "topic": [*"ABC"] * 20}
    pd.DataFrame(titles | {"score": rows[:, 0]} | columns).to_csv("papers.csv", index=False)
    Path("photos").mkdir()
    for name in ("bark.png", "photos/first.png"):
        Image.fromarray(astronaut()[::8, ::8]).save(name)
    for page in PAGES:
        for name, text in re.findall(r"`(mine/\S+)`:\n\n```\w+\n(.*?)```", page.read_text(), re.S):
            Path(name).parent.mkdir(parents=True, exist_ok=True)
            Path(name).write_text(text)


@pytest.mark.slow
@pages("sh")
def test_commands_run(page, readers_files):
    for line in "".join(blocks(page, "sh")).splitlines():
        program, command, *words = shlex.split(line, comments=True)
        if program == "make":  # .ci/run runs these
            assert f"\n{command}:" in (ROOT / "Makefile").read_text()
        elif command == "reproduce":  # planned here, and run by test_catalogue
            _, arguments = parse([command, *words])
            assert plan_figures(arguments.options, arguments.names).jobs
        else:
            is_scaled = command in ("run", "check", "compare", "simulate", "synthesize", "select")
            assert main([command, *words, *["scale=smoke"] * is_scaled]) == 0, line


def test_the_front_page_counts_what_the_gallery_holds():
    gallery = read_figures(ROOT / "reports/gallery/figures")
    figures = [figure for figure in gallery if figure.group not in catalogue.ON_REQUEST]
    verdicts = tally(figures, "source")
    assert {figure.id for figure in figures} == {entry.id for entry in catalogue.select([])}
    text = " ".join((ROOT / "README.md").read_text().split())
    assert f"redraws {len(figures)} figures and tables of these sources" in text
    assert (
        f"Of the sources' {verdicts.total()} claims about them, {verdicts['holds']} hold, "
        f"{verdicts['differs']} differ and {verdicts['inconclusive']} are inconclusive"
    ) in text


def test_the_performance_page_quotes_the_gallery():
    figures = {figure.id: figure for figure in read_figures(ROOT / "reports/gallery/figures")}
    rows = re.findall(r"^\| `(speed-\S+)` (.*)", (ROOT / "docs/performance.md").read_text(), re.M)
    assert {name for name, _ in rows} == {entry.id for entry in catalogue.select(["speed"])}
    for name, text in rows:
        for quoted in re.findall(r"\*\*([\d.]+)\*\*", text):
            last_digit = 10.0 ** -len(quoted.partition(".")[2])
            measured = [float(claim.measured.split()[0]) for claim in figures[name].claims]
            assert min(abs(value - float(quoted)) for value in measured) < 0.51 * last_digit, text
