"""Finite kernels and samplers through the command line, as a user meets them."""

import re
import shlex
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy.io import savemat

from dppexp.suite.cli import main

PAGE = Path(__file__).parents[2] / "docs" / "own-sampler.md"


@pytest.fixture
def dppexp(project, capfd):
    def call(line):
        capfd.readouterr()
        return main([*shlex.split(line), "scale=smoke"]), "".join(capfd.readouterr())

    return call


@pytest.fixture
def mine(project):
    """The files of the page, each under the name written above it."""
    for name, content in re.findall(r"`(mine/\S+)`:\n\n```\w+\n(.*?)```", PAGE.read_text(), re.S):
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_text(content)
    yield project / "mine"
    sys.modules.pop("my_dpp", None)


def test_the_example_of_the_docs_passes_and_is_ranked(mine, dppexp):
    check, sweep = re.search(r"```console\n(.*?)```", PAGE.read_text(), re.S)[1].splitlines()
    status, output = dppexp(check.removeprefix("$ dppexp"))
    assert status == 0 and "chain_rule: PASSED all 22 tests" in output
    assert "in total variation" in output
    assert dppexp(sweep.removeprefix("$ dppexp"))[0] == 0
    drawn = pd.read_csv("reports/smoke/figures/sweep-runtime.csv")
    assert len(drawn) == 6 and set(drawn.sampler) == {"chain_rule", "auto", "thinning"}
    assert (drawn.further_sample_seconds > 0).all()


def test_a_wrong_sampler_fails_the_check(dppexp):
    status, output = dppexp("check sampler=approximate_nystrom draws=200")
    assert status == 1 and "FAILED" in output and "approximate by design" in output


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("check", "sampler=NAME"),
        ("check sampler=thining", "did you mean 'thinning'"),
        ("check sampler=auto kernel=ginibre", "does not use kernel"),
        ("check sampler=auto metric=runtime", "use dppexp run"),
        ("run kernel=ginibre size=1000000", "GB of memory"),
    ],
)
def test_a_mistake_is_named(dppexp, line, cause):
    status, output = dppexp(line)
    assert status == 2 and cause in output and "Traceback" not in output


@pytest.mark.slow
def test_a_matrix_in_any_format_is_the_same_kernel(dppexp):
    L = np.array([[2.0, 1], [1, 3]])
    np.save("L.npy", L), np.savez("L.npz", L=L), savemat("L.mat", {"L": L})
    np.savetxt("L.csv", L, delimiter=",")
    sweep = "run -m kernel=file kernel.path=L.npy,L.npz,L.mat,L.csv metric=domination"
    assert dppexp(f"{sweep} kernel.form=likelihood")[0] == 0
    drawn = pd.read_csv("reports/smoke/figures/sweep-domination.csv")
    assert drawn.sample_size.tolist() == pytest.approx([15 / 11] * 4)
    status, output = dppexp(sweep)
    assert status == 2 and "kernel.form=marginal" in output and "eigenvalue 3.618" in output


@pytest.mark.slow
def test_a_run_past_the_time_limit_is_shown_as_stopped(dppexp):
    sweep = "kernel=ginibre size=30,1500 sampler=launay_sequential draws=30 time_limit=5"
    status, output = dppexp(f"run -m {sweep}")
    assert status == 0 and "stopped after 5 s" in output
    drawn = pd.read_csv("reports/smoke/figures/sweep-runtime.csv")
    assert drawn.repetitions.iloc[-1] == 0
