"""Programs, configs and stores that were made with commit 9b6900d keep working."""

import json
import pkgutil
import shutil
import subprocess
import sys
from functools import cache
from pathlib import Path

import numpy as np
import pytest

from dppexp.errors import InputError
from dppexp.pixel import align_spectrum
from dppexp.released.keys import IDLE_KEYS
from dppexp.released.paths import MOVED_MODULES, MOVED_OBJECTS, released_path
from dppexp.suite.cli import main
from dppexp.suite.config.configs import Configs
from dppexp.suite.config.options import Options
from dppexp.suite.planning.planner import Planner
from dppexp.suite.planning.scopes import plan_figures
from dppexp.suite.store.client import Store
from tests.released.pins import COMMANDS, HERE, fingerprint, parameters

SURFACE = json.loads((HERE / "surface.json").read_text())
IDENTITIES = json.loads((HERE / "identities.json").read_text())


def accepts_the_same_calls(now, released):
    """A parameter may gain a default, and optional ones may be added after the others."""
    now, released = ([text.split(" ", 2) for text in texts] for texts in (now, released))
    by_name = {name: (kind, default) for name, kind, default in now}
    for position, (name, kind, default) in enumerate(released):
        kind_now, default_now = by_name.pop(name, (None, None))
        if kind_now != kind or default not in ("required", default_now):
            return False
        if kind.startswith("positional") and now[position][0] != name:
            return False
    return all(default != "required" or "var_" in kind for kind, default in by_name.values())


def test_the_comparison_of_signatures_sees_each_kind_of_break():
    released = parameters(lambda a, b=1: None)
    assert accepts_the_same_calls(parameters(lambda a=0, b=1, c=2, *, d=3: None), released)
    for broken in (
        lambda a: None,
        lambda a, b: None,
        lambda a, b=2: None,
        lambda a, c=0, b=1: None,
        lambda a, *, b=1: None,
        lambda a, b=1, *, c: None,
    ):
        assert not accepts_the_same_calls(parameters(broken), released)


def test_every_released_name_takes_its_released_arguments():
    broken = []
    for path, released in SURFACE.items():
        thing = pkgutil.resolve_name(path)
        if released is not None and not accepts_the_same_calls(parameters(thing), released):
            broken.append(path)
    assert broken == []


def test_every_row_of_the_table_leads_to_the_same_objects():
    for new, old in MOVED_OBJECTS.items():
        assert pkgutil.resolve_name(f"dppexp.{old}") is pkgutil.resolve_name(f"dppexp.{new}")
        assert released_path(f"dppexp.{new}") == f"dppexp.{old}"
    for new, old in MOVED_MODULES.items():
        today, released = (pkgutil.resolve_name(f"dppexp.{name}") for name in (new, old))
        for name in (name for name in vars(today) if not name.startswith("_")):
            assert getattr(released, name) is getattr(today, name), f"{old}.{name}"


def test_each_way_to_import_a_released_path_works_in_a_new_process():
    program = """
import pickle
import dppexp.spatial
assert dppexp.spatial.window.Window is dppexp.spatial.Window
from dppexp import fourier
from dppexp.finite import launay
from dppexp.studies.compare import candidates
from dppexp.spatial.voronoi import CoxVoronoi, tessellate
from dppexp.synthesis.alpha import *
import dppexp.synthesis.particles as particles
assert AlphaTexture and particles.ParticleModel and fourier.sample_modes and launay.Thinning
assert pickle.loads(b"cdppexp.spatial.clusters\\nThomas\\n.") is dppexp.spatial.Thomas
assert not hasattr(dppexp.spatial, "windw") and not hasattr(particles, "Particle")
"""
    subprocess.run([sys.executable, "-c", program], check=True)


def identities(commands, folder=None):
    configs, found = Configs(folder), {}
    planners = cache(lambda words: Planner(Options(words), configs))
    for command in commands:
        first, *others = command.split()
        if first.startswith("experiment="):
            jobs = planners(tuple(others)).experiment(first.removeprefix("experiment="))
        else:
            jobs = planners((first, *others)).sweeps()[0].all_jobs
        found[command] = fingerprint(jobs)
    return found


@pytest.fixture(scope="module")
def released_configs(tmp_path_factory):
    """The released YAML files, as a user's own copies."""
    folder = tmp_path_factory.mktemp("released")
    shutil.unpack_archive(HERE / "configs.zip", folder)
    shutil.move(folder / "experiments", folder / "conf")
    return folder / "conf"


def test_released_configs_plan_the_released_runs(released_configs):
    assert identities(IDENTITIES, released_configs) == IDENTITIES


def test_todays_options_plan_the_released_runs():
    pinned = {words: pin for words, pin in IDENTITIES.items() if "experiment=" not in words}
    assert identities(pinned) == pinned


def test_each_released_experiment_takes_its_released_keys(released_configs):
    def keys(configs, name):
        planner = Planner(Options(("scale=smoke",)), configs)
        planner.experiment(name)
        return set().union(*planner.keys.values())

    released, today = Configs(released_configs), Configs()
    names = {words.split()[0].partition("=")[2] for words in IDENTITIES if "experiment=" in words}
    lost = {(name, key) for name in names for key in keys(released, name) - keys(today, name)}
    assert lost == IDLE_KEYS.keys()


def test_the_texture_figures_take_a_generated_picture_in_place_of_their_photographs():
    jobs = plan_figures(Options(("scale=smoke", "dataset=leopard")), ["textures"]).jobs
    assert {job.params.get("dataset") for job in jobs} == {"leopard", None}


def test_a_released_key_that_changes_nothing_says_so(capfd):
    def runs(*words):
        plan = plan_figures(Options(("scale=smoke", *words)), ["brochard-6.1"])
        return [job.identity for job in plan.jobs]

    assert runs("dataset.seed=1,2") == runs()
    assert "dataset.seed changes nothing in textures/baselines" in capfd.readouterr().err
    assert runs("dataset=pebbles", "dataset.seed=1") != runs("dataset=pebbles")
    assert "changes nothing" not in capfd.readouterr().err
    with pytest.raises(InputError, match=r"dataset\.sed"):
        runs("dataset.sed=1")


@pytest.fixture
def released_store(project):
    shutil.rmtree("results")
    shutil.unpack_archive(HERE / "store.zip")


def test_a_released_store_needs_no_run_and_is_drawn(released_store, capfd):
    for command in COMMANDS:
        assert main([*command, "--accept-stale"]) == 0
        assert "Runs: 0 computed" in capfd.readouterr().out, command
    shutil.rmtree("reports")
    assert main(["figures", *COMMANDS[-1][1:]]) == 0
    assert "Figures: 2 drawn" in capfd.readouterr().out


def samples(folder):
    """What a run drew, without its times."""
    for path in sorted(folder.glob("arrays/*.npy")):
        if "seconds" not in path.name:
            yield path.name, np.load(path)
    scalars = json.loads((folder / "manifest.json").read_text())["scalars"]
    yield from ((k, v) for k, v in scalars.items() if not k.endswith(("seconds", "megabytes")))


@pytest.mark.parametrize("command", COMMANDS, ids=lambda command: command[1])
def test_a_seed_gives_the_released_samples(released_store, command):
    assert main([*command, "--force"]) == 0
    by_identity = {}
    for run in Store().search("tags.`dppexp.kind` = 'study'"):  # the newest first
        (folder,) = Path("results/artifacts").glob(f"*/{run.info.run_id}/artifacts")
        by_identity.setdefault(run.data.tags["dppexp.identity"], []).append(folder)
    pairs = [folders for folders in by_identity.values() if len(folders) == 2]
    assert pairs
    for new, old in pairs:
        again = dict(samples(new))
        for name, values in samples(old):
            if name == "estimate.npy":  # two alignments tie, and the processor's rounding picks one
                again[name] = align_spectrum(again[name], values)
            # Descents in single precision round differently on other processors.
            assert again[name] == pytest.approx(values, rel=1e-3, abs=1e-4, nan_ok=True), name
