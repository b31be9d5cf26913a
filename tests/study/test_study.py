import csv
import json
import pickle

import numpy as np
import pytest

import petrokit as pk
from petrokit._study import find_wells
from petrokit._study.keys import STUDY_KEYS, WELL_KEYS

MANY = "WELL,DEPTH [m],GR [gAPI]\nA/1,100,10\nA/1,101,20\nB 2,100,30\nB 2,101,50\n"
ONE = '[wells.A]\nlogs = ["a.csv"]\n'


def test_the_stored_study_opens_whole(study, monkeypatch):
    monkeypatch.chdir(study.parent.parent)  # paths start from the file
    wells = pk.read_study(study)
    assert (wells.name, list(wells)) == ("Synthetic", ["A-1", "B-2"])
    assert (wells.script, wells.parameters) == (study.with_name("my.pk"), study.with_name("parameters.csv"))
    a, b = wells.values()
    assert a["RT"].values.tolist() == [2, 4, 6, 8, 10] and a["RT"].unit == "ohm.m"
    assert a["PHIE"].values == pytest.approx([0.1, 0.15, 0.2, 0.25, 0.3])
    assert a["TVDSS"].values[0] == pytest.approx(1000 * 0.5 - 30)
    assert list(a.zones) == ["Upper", "Lower"] and a.tables["core"]["CPOR"].unit == "%"
    assert b.depth.values == pytest.approx(np.array([3000, 3001, 3003, 3004]) * 0.3048)
    assert b["TVDSS"].values == pytest.approx(b.depth.values - 25)
    assert b["RT"].values.tolist() == [1.5, 2.5, 3.5, 4.5] and not b.zones


def test_the_stored_study_has_every_key(study):
    assert all(f"\n{key} = " in study.read_text() for key in (*STUDY_KEYS, *WELL_KEYS))


def test_a_well_is_read_once_and_only_when_used(study):
    wells = pk.read_study(study.parent)
    study.with_name("b.txt").write_text("")
    assert "B-2" in wells and "C-3" not in wells and wells["a_1"] is wells["A-1"]
    with pytest.raises(pk.FileError, match="empty"):
        wells["B-2"]
    with pytest.raises(KeyError, match=r"no well 'C-3'\. It has: A-1, B-2"):
        wells["C-3"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (ONE + "survy = 'a.csv'", r'wells."A".survy: a study has no such key. Did you mean survey\?'),
        (ONE + "core = 'a.csv'", r"wells.\"A\".core: .* Write tables = \{ core"),
        (ONE + "datum = 25", r'wells."A".datum: .* as in datum = "25 m"'),
        (ONE + "datum = '25'", "datum: this must be a height with its unit"),
        (ONE + "datum = '25 kg'", "datum: this must be a height"),
        (ONE + "units = { GR = 'ohmmm' }", "units: .*ohm"),
        (ONE + "units = 'm'", r"units: .* as in units = \{"),
        (ONE + "script = 'x.pk'", "script: this is for the whole study. Move"),
        (ONE + "survey = 'a_survy.csv'", "survey: there is no file a_survy.csv. Did you mean a_survey.csv"),
        (ONE + 'survey = "data\\new.csv"', "survey: a backslash .* Write /"),
        (ONE + 'survey = "data\\survey.csv"', r"(?s)line 4: .*Write / between"),
        (ONE + "wellhead = [1, 2]", r"wellhead = \{ x ="),
        (ONE + ONE, "(?s)line 4: .*twice. Keep one"),
        ("depth_unit = 'kg'\n" + ONE, "depth_unit: The depth unit must be a length"),
        ("logs = ['a.csv']\n" + ONE, "logs: logs belong to one well"),
        ("[wells.15/9-F-12]\nlogs = 'a.csv'", r'(?s)line 2: .*\[wells."15/9-F-12"\]'),
        ("[wells.A.1]\nlogs = 'a.csv'", r'needs quotes. Write \[wells."A.1"\]'),
        ("[[wells]]\nlogs = 'a.csv'", "wells: the study names no well"),
        ("[wells.A]\ntops = 'tops.csv'", 'wells."A": the well has no logs'),
        ("name = “North”\n" + ONE, "straight quotes"),
        ("name\u00a0= 'x'\n" + ONE, "no-break space"),
        ("nam = 1\n" + ONE + "x = 1", "has 2 mistakes"),
    ],
)
def test_a_mistake_names_the_key_and_the_fix(study, text, message):
    study.write_text(f"format = 1\n{text}\n", encoding="utf-8")
    with pytest.raises(pk.FileError, match=message):
        pk.read_study(study)


@pytest.mark.parametrize(
    ("line", "message"),
    [("", "format is missing"), ("format = '1'", "format = 1"), ("format = 2\nnew = 1", "Upgrade petrokit")],
)
def test_the_format_number(study, line, message):
    study.write_text(f"{line}\n{ONE}")
    with pytest.raises(pk.FileError, match=message):
        pk.read_study(study)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_study_saved_on_windows(study, files, encoding):
    files({"logs/a.csv": study.with_name("a.csv").read_text()})
    study.write_bytes("format = 1\r\n[wells.'Brønn']\r\nlogs = 'logs\\a.csv'\r\n".encode(encoding))
    assert len(pk.read_study(study)["Brønn"]) == 3


def test_a_run_uses_the_studys_script_parameters_and_map(study):
    run = pk.run_field(None, "study.toml")
    assert [run.value("MOST", well=name).magnitude for name in run.wells] == [20, 45]
    assert pk.run_field(study.with_name("my.pk"), pk.read_study(study), well="b2").wells == ("B-2",)


def test_options_override_the_study_and_sources_can_be_sent_to_workers(study):
    source = find_wells(study, {"depth_unit": "ft", "units": {"res": "ohm.cm"}}, "A-1").one()
    well = pickle.loads(pickle.dumps(source)).read()
    assert (well.depth.unit, well["RES"].unit, well.tables["core"]["CPOR"].unit) == (
        "ft",
        pk.Q(1, "ohm.cm").unit,
        "%",
    )


def test_a_file_that_several_wells_get_whole_is_warned_of(study):
    study.write_text(f"format = 1\nsurvey = 'a_survey.csv'\n{ONE}[wells.B]\nlogs = 'a_run2.csv'\n")
    with pytest.warns(pk.PetrokitWarning, match="a_survey.csv does not say which well it is for"):
        find_wells(study)


def test_a_table_of_many_wells_is_the_input(files):
    folder = files({"all.csv": MANY, "C.csv": "DEPTH [m],GR [gAPI]\n1,5\n2,7\n"})
    run = pk.run_field("report G = mean(GR)", "*.csv", folder / "out", html=False)
    assert {name: run.value("G", well=name).magnitude for name in run.wells} == {"A/1": 15, "B 2": 40, "C": 6}
    assert sorted(path.name for path in folder.glob("out/*.las")) == ["A_1.las", "B 2.las", "C.las"]


def test_a_plain_file_is_picked_by_its_own_name_or_its_wells(files):
    files({"one.csv": "WELL,DEPTH [m],GR\nX-9,1,5\nX-9,2,7\n", "two.csv": "DEPTH [m],GR\n1,5\n2,7\n"})
    assert [s.stem for s in find_wells("*.csv", {}, ["two", "x9"]).sources] == ["two", "one"]


def test_info_is_a_table_of_what_each_well_has_and_lacks(study, command):
    lines = [line.split() for line in command("info", study).stdout.splitlines()]
    assert ["A-1", "1000", "to", "1004", "m", "2", "yes", "30", "m", "core", "0"] in lines
    assert lines[-3:] == [
        ["well", "GR", "RT", "PHIE"],
        ["A-1", "GR", "RES", "PHIE"],
        ["B-2", "GR", "RT", "-"],
    ]
    assert "Upper" in command("info", study, "--well", "A-1").stdout
    study.with_name("b.txt").write_text("")
    first, second = json.loads(command("info", study, "--json", status=1).stdout)["wells"]
    assert first["zones"] == ["Upper", "Lower"] and "empty" in second["error"]


def test_eval_gives_one_table_for_all_the_wells(study, command):
    rows = list(csv.reader(command("eval", study, "R [ohm.m] = 2*RT").stdout.splitlines()))
    assert rows[:2] == [["WELL", "DEPTH [m]", "R [ohm.m]"], ["A-1", "1000", "4"]]
    assert len(rows) == 10 and rows[-1][::2] == ["B-2", "9"]


def test_check_tries_every_well(study, files, command):
    assert "no errors on 2 wells" in command("check", study).stderr
    files({"other.pk": "P = 2*PHIE\n"})
    assert "error: B-2: " in command("check", "other.pk", study, status=1).stderr


def test_convert_takes_one_well_and_overwrites_no_input(study, command):
    assert "Pick one with --well" in command("convert", study, "x.las", status=1).stderr
    for name in ("a_run2.csv", "b.csv"):
        study.write_text(study.read_text().replace("b.txt", "b.csv"))
        study.with_name("b.csv").write_text("1;2;3\n")
        assert "is an input" in command("convert", study, name, "--well", "A-1", status=1).stderr
    command("convert", study, "x.las", "--well", "A-1")
    assert pk.read("x.las")["RT"].values[-1] == 10


def _many_wells(*names):
    rows = (f"{name},{1000 + row},{10 * place}\n" for place, name in enumerate(names) for row in range(8))
    return "WELL,DEPTH [m],GR [gAPI]\n" + "".join(rows)


@pytest.mark.parametrize(
    ("names", "message"),
    [
        (("A/1", "A_1", "B"), "A/1, A_1 are read as one well"),
        (("7", "007", "B"), "7, 007 are read as one well"),
        (("A", "B", "A"), "the depths start again at 1000"),
    ],
)
def test_two_logs_under_one_name_in_a_table_of_wells_are_not_mixed_in_silence(files, command, names, message):
    files({"all.csv": _many_wells(*names)})
    assert message in command("eval", "all.csv", "report M = mean(GR)").stderr


def test_one_wells_logs_given_to_two_are_warned_of_but_not_a_table_of_both(files, command):
    study = 'format = 1\n[wells.A]\nlogs = ["all.csv"]\n[wells.B]\nlogs = ["all.csv"]\n'
    files({"study.toml": study, "all.csv": _many_wells("A", "B")})
    said = command("export", "study.toml", "-o", "out", "--format", "csv").stderr
    assert "all.csv" not in said and "left out" not in said
    files({"all.csv": "DEPTH [m],GR [gAPI]\n1000,10\n1001,20\n"})
    assert (
        "all.csv holds one well's logs, but study.toml gives it to A, B"
        in command("export", "study.toml", "-o", "out").stderr
    )
