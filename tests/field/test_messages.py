"""`petrokit run` on a study: what it tells of many wells, and its options."""

import csv

import pytest

import petrokit as pk
from petrokit._base.repeated_warnings import Repeats
from petrokit._cli.commands.run import run_command
from petrokit._cli.option_groups import parse
from petrokit._cli.options.scripts import RunOptions

STUDY = """
format = 1
script = "s.pk"
tops = "tops.csv"
parameters = "parameters.csv"

[wells.A-1]
logs = ["a.csv"]

[wells.B-2]
logs = ["b.csv"]

[wells.C-3]
logs = ["c.csv"]
map = { GR = "OWN" }
"""


@pytest.fixture
def study(tmp_path, monkeypatch):
    """No well's density or neutron has a unit. The gamma ray has one zero in B, and two in C."""
    monkeypatch.chdir(tmp_path)
    for zeros, (file, gr) in enumerate({"a": "GR", "b": "GR", "c": "OWN"}.items()):
        rows = [f"{1000 + row},{0 if row < zeros else 50},2.3,0.2" for row in range(10)]
        (tmp_path / f"{file}.csv").write_text("\n".join([f"DEPTH [m],{gr} [gAPI],RHOB,NPHI", *rows]))
    tops = [f"{well},{zone}" for well in ("A-1", "B-2", "C-3") for zone in ("Upper,1000", "Lower,1005")]
    (tmp_path / "tops.csv").write_text("\n".join(["WELL,ZONE,TOP [m]", *tops]))
    (tmp_path / "parameters.csv").write_text("well,zone,K\nB-2,,2\nC-3,Lower,3\n")
    (tmp_path / "s.pk").write_text("param K = 1\nlet X = K*100 [gAPI]/GR\nreport M = mean(X)\n")
    (tmp_path / "study.toml").write_text(STUDY)
    return tmp_path


def reported(folder):
    with (folder / "report.csv").open(encoding="utf-8-sig") as stream:
        return {(row["well"], row["zone"], row["name"]): row["value"] for row in csv.DictReader(stream)}


def test_each_thing_is_said_once_with_its_wells_and_guesses_come_last_as_notes(study, petrokit):
    command = ["run", "study.toml", "-o", "out", "--no-html", "--jobs", "1", "--strict"]
    warning, note, *_, error = petrokit(*command, cwd=study, status=1).stderr.splitlines()
    assert warning.startswith("warning: B-2, C-3: s.pk, line 2") and "at 1 to 2 samples" in warning
    assert note.startswith("note: A-1, B-2, C-3: ") and "RHOB in g/cm3, NPHI in v/v" in note
    assert error.startswith("error: The run is strict, and so fails on this: B-2, C-3")
    assert [reported(study / "out")[well, "Lower", "M"] for well in ("A-1", "B-2", "C-3")] == ["2", "4", "6"]

    limited = [
        *command,
        "--zone",
        "lower",
        "--base",
        "1008 m",
        "--set",
        "Lower:K=5",
        "--well",
        "C-3",
        "--force",
    ]
    done = petrokit(*limited[:3], "lower", *limited[4:], cwd=study)
    assert "warning" not in done.stderr and "note: These have no unit" in done.stderr
    assert reported(study / "lower") == {("C-3", "Lower", "M"): "10", ("C-3", "ALL", "M"): "10"}


@pytest.mark.parametrize(
    ("words", "message"),
    [(["s.pk"], "The script comes first"), (["--set", "Lower.K=2"], "write --set 'Lower:K=")],
)
def test_a_slip_on_the_command_line_is_named(study, words, message):
    with pytest.raises(pk.PetrokitError, match=message):
        run_command(parse(RunOptions, ["study.toml", *words, "-o", "out"]))
    assert not (study / "out").exists()


def test_strict_raises_in_python_even_when_the_wells_are_skipped(study):
    for _ in range(2):
        with pytest.raises(pk.PetrokitError, match="strict"):
            pk.run_field(None, "study.toml", "out", html=False, strict=True)
    assert pk.run_field(None, pk.read_study("study.toml"), well="A-1", strict=True).wells == ("A-1",)


def test_studys_table_may_have_columns_that_another_script_lacks_but_its_own_may_not(study):
    assert pk.run_field("report M = mean(GR)", "study.toml").value("M", "Lower").magnitude == 50
    (study / "parameters.csv").write_text("well,zone,KK\nB-2,,2\n")
    with pytest.raises(pk.FileError, match="Did you mean K"):
        pk.run_field("s.pk", "study.toml")


def test_pooled_run_writes_through_the_same_folder_and_leaves_out_a_bad_well(study):
    (study / "b.csv").write_bytes(b"\x00\x01" * 100)
    run = pk.run_field(
        "report P = percentile(GR, 5)", "study.toml", "out", pool=True, html=False, zone="Upper"
    )
    assert run.wells == ("A-1", "C-3") and list(run.failures) == ["B-2"]
    assert reported(study / "out") == {("FIELD", "Upper", "P"): "0", ("FIELD", "ALL", "P"): "0"}
    assert len(pk.read(study / "out/A-1.las")) == 5


@pytest.mark.parametrize(
    ("texts", "said"),
    [
        (["a.las: odd.", "b.las: odd."], ["a.las (and 1 other): odd."]),
        (["null at 1 sample", "null at 1,200 samples"], ["null at 1 to 1,200 samples"]),
        (["80% of it is dense", "9% of it is dense"], ["9 to 80% of it is dense"]),
        (["line 3: wrong", "line 5: wrong"], None),
        (["There is no zone Sand 1.", "There is no zone Sand 2."], None),
        (["RHOB is in g/cm3", "RHOB is in kg/m3"], None),
    ],
)
def test_messages_are_one_only_if_they_differ_in_names_and_counts(texts, said):
    repeats = Repeats()
    for well, file, text in zip(("A-1", "B-2"), ("a.las", "b.las"), texts, strict=True):
        repeats.add(well, text, [file])
    assert [text for text, _ in repeats] == (said or texts)
