"""The commands, as a user meets them."""

import csv
import json

import numpy as np
import pytest

import petrokit as pk
from small_wells import uniform_well


@pytest.fixture
def folder(tmp_path):
    uniform_well(other_units=True).write(tmp_path / "well.las")
    (tmp_path / "tops.csv").write_text("name,top [m]\nUpper,999\nLower,1000.6\n")
    (tmp_path / "my.pk").write_text(
        "param F = 1 [g/cm3]\nPHID = (2.65 - RHOB)/(2.65 - F)\nreport MEAN = mean(PHID)\n"
    )
    return tmp_path


def test_eval_prints_only_csv_on_stdout(petrokit, folder):
    done = petrokit("eval", "well.las", "P [%] = NPHI; X = IF(DEPTH > 1000.2 [m], NULL, GR/145)", cwd=folder)
    headings, *rows = csv.reader(done.stdout.splitlines())
    assert headings == ["DEPTH [ft]", "P [%]", "X"]  # a log over one of its own values is a ratio
    assert [row[1:] for row in rows] == [["24", "0.5"], ["24", ""], ["24", ""]]


def test_eval_with_only_reports_prints_their_rows(petrokit, folder):
    done = petrokit("eval", "well.las", "report H [m] = thickness(TRUE)", "--tops", "tops.csv", cwd=folder)
    rows = list(csv.DictReader(done.stdout.splitlines()))
    assert (rows[0]["zone"], float(rows[0]["value"])) == ("Upper", pytest.approx(0.85))


def test_run_writes_its_three_outputs_and_prints_the_summary(petrokit, folder):
    done = petrokit(
        "run", "my.pk", "well.las", "--tops", "tops.csv", "--set", "F=900 kg/m3", "-o", "out", cwd=folder
    )
    assert "MEAN [v/v]" in done.stdout and "RHOB in g/cm3" in done.stderr
    rows = list(csv.reader((folder / "out/report.csv").read_text(encoding="utf-8").splitlines()))
    assert rows[0] == ["well", "zone", "name", "value", "unit"]
    assert [(*row[:3], float(row[3]), row[4]) for row in rows[1:]] == [
        ("A-1", zone, "MEAN", pytest.approx(0.2), "v/v") for zone in ("Upper", "Lower", "ALL")
    ]
    curve = pk.read(folder / "out/well.las")["PHID"]
    assert np.allclose(curve.values, 0.2) and curve.provenance.parameters == {"F": "900 [kg/m3]"}
    assert "PHID = (2.65 - RHOB)" in (folder / "out/report.html").read_text(encoding="utf-8")


def test_check_with_and_without_a_well(petrokit, folder):
    alone = petrokit("check", "my.pk", "--show-code", cwd=folder).stdout
    assert "bulk density [g/cm3]" in alone and "empirical" in alone
    assert "PHID = (2.65 - well['RHOB'].values) / 1.65" in alone
    assert (
        "(well['RHOB'].values / 1000.0)"
        in petrokit("check", "my.pk", "well.las", "--show-code", cwd=folder).stdout
    )


def test_info_json(petrokit, folder):
    facts = json.loads(petrokit("info", "well.las", "--json", "--unit", "GR=cps", cwd=folder).stdout)
    assert list(facts) == ["name", "rows", "index", "curves", "warnings"]
    assert (facts["name"], facts["rows"], facts["index"]["unit"], facts["curves"][0]["unit"]) == (
        "A-1",
        3,
        "ft",
        "cps",
    )
    assert facts["curves"][1] == {
        "name": "RHOB",
        "unit": "kg/m3",
        "family": "bulk density",
        "valid": 3,
        "min": 2300,
        "max": 2300,
    }


def test_convert_merges_and_plot_draws(petrokit, folder):
    pk.Well("A-1", pk.Q([999, 1002], "m"), {"CALI": pk.Q([8, 11], "in")}).write(folder / "more.csv")
    petrokit("convert", "well.las", "both.csv", "--with", "more.csv", cwd=folder)
    assert pk.read(folder / "both.csv")["CALI"].values == pytest.approx([9, 9.5, 10])
    petrokit("plot", "both.csv", "--track", "GR,CALI", "-o", "logs.svg", cwd=folder)
    assert "CALI" in (folder / "logs.svg").read_text(encoding="utf-8")


def test_models_lists_and_describes(petrokit):
    assert "vsh_stieber" in petrokit("models", "vsh").stdout
    described = petrokit("models", "SW_ARCHIE", env={"PYTHONIOENCODING": "ascii"}).stdout
    assert "ohm.m" in described and "Source:" in described


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("run my.pk wel.las -o out", "Did you mean well.las"),
        ("run net_thicknes well.las -o out", "Did you mean net_thickness"),
        ("run well.las my.pk -o out", "script comes first"),
        ("run my.pk -o out", "no well to run on"),
        ("run my.pk well.las -o .", "would be overwritten"),
        ("run my.pk well.las -o my.pk", "is a file"),
        ("run my.pk well.las -o out --set G=1", "no parameter G"),
        ("run my.pk well.las -o out --set F", "NAME=VALUE"),
        ("run my.pk well.las -o out --set F=80us/ft", "us/ft"),
        ("run my.pk well.las -o out --map RHOB=DEN2", "Cannot map"),
        ("run my.pk well.las -o out --curves PHID", "--samples"),
        ("eval well.las X=CALI", "no curve CALI"),
        ("eval well.las X=RHOB+DT", "g/cm3"),
        ("eval my.pk X=1", "my.pk"),
        ("convert well.las ./well.las", "would be overwritten"),
        ("models vsh_steiber", "Did you mean vsh_stieber"),
    ],
)
def test_mistake_gets_a_message_and_changes_nothing(petrokit, folder, arguments, message):
    before = {path: path.read_bytes() for path in folder.iterdir()}
    done = petrokit(*arguments.split(), cwd=folder, status=1)
    assert message in done.stderr and not done.stdout
    assert {path: path.read_bytes() for path in folder.iterdir()} == before


def test_unit_error_and_missing_curve_come_together(petrokit, folder):
    (folder / "bad.pk").write_text("A = RHOB + DT\nB = GRR\n")
    said = petrokit("run", "bad.pk", "well.las", "-o", "out", cwd=folder, status=1).stderr
    assert "bad.pk, line 1" in said and "bad.pk, line 2" in said


def test_demo_runs_every_shipped_script_and_keeps_out_of_other_folders(petrokit, tmp_path):
    from petrokit._language.script import shipped_scripts

    done = petrokit("demo", cwd=tmp_path)
    assert "warning:" not in done.stderr
    for name in shipped_scripts():
        assert name in done.stdout and (tmp_path / "petrokit-demo/results" / name / "report.csv").is_file()
    assert "could not be drawn" not in (tmp_path / "petrokit-demo/report.html").read_text(encoding="utf-8")
    (tmp_path / "data").mkdir()
    assert "Name a new folder" in petrokit("demo", ".", cwd=tmp_path, status=1).stderr


def test_import_loads_no_heavy_library():
    import subprocess
    import sys

    program = "import sys, petrokit as pk; pk.compile('X = vsh_linear(GR, 1, 2)'); print(*sys.modules)"
    loaded = set(subprocess.check_output([sys.executable, "-c", program], text=True).split())
    assert not loaded & {
        "matplotlib",
        "rich",
        "pandas",
        "lasio",
        "scipy.optimize",
        "scipy.linalg",
        "distributed",
    }
