"""Plugins, families and code: a run gets its own, as they are now, in whichever process it works."""

import subprocess
import sys
from pathlib import Path

import pytest

import petrokit as pk
from petrokit._field import cluster, environment, plugin_dependencies
from petrokit._units.families import added_families, set_added_families
from small_wells import well_of

PLUGIN = """
from pathlib import Path
from typing import Annotated
import petrokit as pk
HERE = Path(__file__).parent
{top}

@pk.model
def factor(gr: Annotated[pk.Array, "gAPI"]) -> Annotated[pk.Array, ""]:
    {inside}
    return 0*gr + K
"""
SCRIPT = "X = factor(GR); report M = mean(X)"
CARBON = pk.Family("carbon", "%", (0, 30), ["CARBON", "CORG"], (0, 10))


@pytest.fixture(autouse=True)
def project(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "dont_write_bytecode", False)  # a stale cache is one of the faults
    for name in "ab":
        well_of(GR=[10, 20], CORG=pk.Q([2, 4], "%")).write(f"wells/{name}.las")
    families = added_families()
    yield
    environment._PROCESS.clear_out([], keeps_plugins=False)
    set_added_families(families)


def write(path, text):
    Path(path).parent.mkdir(exist_ok=True)
    Path(path).write_text(text)
    return path


def plugin(path="lib/models.py", top="", inside="pass"):
    return write(path, PLUGIN.format(top=top, inside=inside))


def means(*plugins, script=SCRIPT, output="out", **options):
    run = pk.run_field(script, "wells", output, plugins=plugins, html=False, **options)
    assert not run.failures
    (mean,) = {row.value for row in run.report}
    return mean


def stamps():
    return [path.stat().st_mtime_ns for path in sorted(Path("out").glob("*.las"))]


CACHED = "import functools\nread = functools.cache(lambda: float((HERE / 'k.txt').read_text()))"


@pytest.mark.parametrize(
    ("top", "inside", "file", "text"),
    [
        ("from factors import K", "pass", "factors.py", "K = {}"),
        ("from middle import K", "pass", "factors.py", "K = {}"),
        ("", "from factors import K", "factors.py", "K = {}"),
        ("import importlib; K = importlib.import_module('factors').K", "pass", "factors.py", "K = {}"),
        ("K = float((HERE / 'k.txt').read_text())", "pass", "k.txt", "{}"),
        ("import numpy as np", "K = np.loadtxt(HERE / 'k.txt')", "k.txt", "{}"),
        (CACHED, "K = read()", "k.txt", "{}"),
        ("from reader import K", "pass", "k.txt", "{}"),
    ],
)
def test_edit_to_what_a_plugin_imports_or_reads_is_seen_within_one_process(top, inside, file, text):
    path = plugin(top=top, inside=inside)
    write("lib/middle.py", "from factors import K")
    write("lib/reader.py", "from pathlib import Path; K = float(Path('lib/k.txt').read_text())")
    for factor in (2, 3):  # of one length, and within a second, which Python's own cache would miss
        write(f"lib/{file}", text.format(factor))
        assert means(path) == factor
        before = stamps()
        assert means(path) == factor and stamps() == before


def test_edit_to_a_module_that_the_program_imported_first_is_seen(monkeypatch):
    monkeypatch.syspath_prepend(Path(write("elsewhere/basin_factors.py", "K = 2")).parent.absolute())
    assert __import__("basin_factors").K == 2
    write("elsewhere/basin_factors.py", "K = 3")
    assert means(plugin(top="from basin_factors import K")) == 3


def test_plugin_that_is_edited_loses_its_old_models_and_families():
    family = "K = 1; pk.add_family(pk.Family('carbon', '{}', (0, 30), ['CARBON'], (0, 10)))"
    assert means(plugin(top=family.format("%"))) == means(plugin(top=family.format("v/v"))) == 1
    with pytest.raises(pk.ScriptError, match="factor"):
        means(write("lib/models.py", ""))


def test_edit_to_installed_code_is_never_resumed_over(monkeypatch):
    means(script="report M = mean(GR)")
    before, code = stamps(), plugin_dependencies.installed_code()
    monkeypatch.setattr(plugin_dependencies, "installed_code", lambda: code | {"petrokit_logs": "edited"})
    for _ in range(2):
        with pytest.warns(pk.PetrokitWarning, match=r"petrokit_logs changed .* Restart Python"):
            means(script="report M = mean(GR)")
        assert not set(before) & set(before := stamps())


def test_added_family_reaches_workers_and_changes_what_is_resumed():
    script = "report M [%] = mean(COALESCE(optional(CARBON), 0 [%]))"
    assert means(script=script) == 0
    pk.add_family(CARBON)
    assert means(script=script, jobs=2) == pytest.approx(3)


def test_program_with_no_main_guard_runs_once():
    plugin("own_models.py", "K = 7")
    program = f"""
import petrokit as pk, own_models
print("started")
print(pk.run_field({SCRIPT!r}, "wells", jobs=2).value("M").magnitude)
"""
    done = subprocess.run([sys.executable, write("main.py", program)], capture_output=True, text=True)
    assert (done.stdout.split(), done.stderr, done.returncode) == (["started", "7.0"], "", 0)


def test_workers_that_cannot_start_are_an_error_that_does_not_blame_memory():
    program = """
if __name__ == "__main__":
    import petrokit as pk
    pk.run_field("X = GR", "wells", jobs=2)
else:
    raise SystemExit(3)
"""
    done = subprocess.run([sys.executable, write("main.py", program)], capture_output=True, text=True)
    assert done.returncode == 1 and "cannot start (status 3)" in done.stderr and "memory" not in done.stderr


def test_dask_worker_serves_each_job_its_own_plugins_and_families_and_its_loss_is_told(monkeypatch, tmp_path):
    distributed = pytest.importorskip("distributed", reason="the cluster extra is not installed")
    for folder, factor in (("a", 1), ("b", 2)):
        plugin(f"{folder}/models.py", "from factors import K")
        write(f"{folder}/factors.py", f"K = {factor}")
    local = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "local_directory": tmp_path / "dask"}
    with distributed.LocalCluster(n_workers=1, threads_per_worker=2, **local) as own:
        there = {"scheduler": own.scheduler_address, "output": None}
        assert [means(f"{folder}/models.py", **there) for folder in "aba"] == [1, 2, 1]
        assert "factor" in pk.run_field(SCRIPT, "wells", **there).failures["a.las"]

        script, families = (
            "report M [%] = mean(COALESCE(optional(CARBON), 0 [%]))",
            added_families(),
        )
        pk.add_family(CARBON)
        assert means(script=script, **there) == pytest.approx(3)
        set_added_families(families)
        assert means(script=script, **there) == 0

        with monkeypatch.context() as patch:
            patch.setattr(plugin_dependencies, "installed_code", lambda: {"petrokit": "another"})
            assert "another version of petrokit" in pk.run_field("X = GR", "wells", **there).failures["a.las"]

        monkeypatch.setattr(cluster, "_PATIENCE", 1.5)
        monkeypatch.setattr(cluster, "_GRACE", 0)
        summaries = cluster._result

        def losing_the_worker(*arguments):
            own.scale(0)
            return summaries(*arguments)

        monkeypatch.setattr(cluster, "_result", losing_the_worker)
        endless = plugin("c/models.py", "import time; K = 1", "time.sleep(120)")
        with pytest.warns(match="no workers"), pytest.raises(pk.PetrokitError, match="Start one"):
            means(endless, **there)
