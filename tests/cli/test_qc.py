"""`petrokit qc`, and checks that plugins add to it."""

import json
from typing import Annotated

import numpy as np
import pytest

import petrokit as pk

PLUGIN = """
from typing import Annotated
import petrokit as pk

@pk.model
def flag_hot(gr: Annotated[pk.Array, "gAPI"]) -> Annotated[pk.Array, "", pk.quality_check("hot", "GR")]:
    return gr > 200

@pk.model
def flag_broken(log: pk.Curve) -> Annotated[pk.Array, "", pk.quality_check("broken", "GR")]:
    return 1 / 0
"""


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("qc")
    for number in range(4):
        gr = np.random.default_rng(number).normal(60, 5, 400) + 50 * (number == 3)
        if number == 0:
            gr[300:] = 250
        pk.Well(f"W{number}", pk.Q(5000 + np.arange(400) / 2, "ft"), {"GR": pk.Q(gr, "gAPI")}).write(
            folder / f"{number}.las"
        )
    wells = "".join(f'[wells.W{number}]\nlogs = ["{number}.las"]\n' for number in range(4))
    (folder / "study.toml").write_text(f"format = 1\n{wells}")
    (folder / "mine.py").write_text(PLUGIN)
    return folder


def test_a_study_gives_each_wells_findings_and_the_well_that_stands_apart(petrokit, folder):
    before = {path: path.read_bytes() for path in folder.glob("*.*")}
    assert json.loads(petrokit("qc", "study.toml", "--json", cwd=folder).stdout) == [
        {"well": "W0", "curve": "GR", "problem": "flat", "top": 5149.75, "base": 5199.5},
        {"well": "W3", "curve": "GR", "problem": "apart from field", "top": 5000, "base": 5199.5},
    ]
    assert before == {path: path.read_bytes() for path in folder.glob("*.*")}


def test_a_plugins_check_runs_and_a_broken_one_or_a_bad_file_stops_nothing(petrokit, folder, tmp_path):
    (tmp_path / "empty.las").write_text("")
    done = petrokit(
        "qc", "0.las", tmp_path / "empty.las", "1.las", "--plugin", "mine.py", cwd=folder, status=1
    )
    rows = [line.split() for line in done.stdout.splitlines()]
    assert ["GR", "hot", "49.8", "5149.8", "to", "5199.5"] in rows and "W1: nothing found" in done.stdout
    assert "mine.flag_broken failed: ZeroDivisionError" in done.stderr and "error: empty" in done.stderr


def test_markers_in_the_wrong_place_are_refused():
    def not_a_flag(log: pk.Curve) -> Annotated[pk.Array, "m", pk.quality_check("odd", "GR")]: ...
    def no_such_argument(log: pk.Curve) -> Annotated[pk.Curve, pk.same_unit_as("curve")]: ...

    for body, fault in ((not_a_flag, "returns a flag"), (no_such_argument, "same_unit_as goes on")):
        with pytest.raises(pk.PetrokitError, match=fault):
            pk.model(body)


def test_a_safe_guess_in_many_wells_is_one_note(petrokit, tmp_path):
    for name in "AB":
        (tmp_path / f"{name}.csv").write_text("DEPTH [m],RHOB\n1000,2.3\n1001,2.4\n1002,2.5\n")
    [line] = petrokit("qc", "A.csv", "B.csv", cwd=tmp_path).stderr.splitlines()
    assert line.startswith("note: A, B: RHOB has no unit")
