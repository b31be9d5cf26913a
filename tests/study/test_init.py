import re
import shutil
import tomllib
from pathlib import Path

import openpyxl
import pytest

import petrokit as pk
import petrokit_demo
from petrokit._study.drafting import draft_study, write_study

SURVEY = "MD [m],INC,AZI\n0,0,0\n500,5,10\n1200,20,10\n"
CORE = "DEPTH [m],CPOR [%],CKHL [mD]\n1000.3,18,100\n1000.7,21,250\n1002.9,9,1\n"


def table(top=1000, curves="GR [gAPI],RHOB [g/cm3]", depth="DEPTH [m]"):
    return f"{depth},{curves}\n" + "".join(f"{top + n / 2},{40 + n},2.3\n" for n in range(20))


def las(well, top=1000, header="", curves="GR.GAPI :\nRHOB.G/C3 :"):
    rows = table(top).partition("\n")[2].replace(",", " ")
    return (
        f"~V\nVERS. 2.0 :\n~W\nNULL. -999.25 :\nWELL. {well} :\n{header}\n~C\nDEPT.M :\n{curves}\n~A\n{rows}"
    )


def drafted(folder):
    """The study's keys. Every well in it must be readable."""
    write_study(folder)
    assert all(len(well) for well in pk.read_study(folder).values())
    return tomllib.loads((folder / "study.toml").read_text(encoding="utf-8"))


def test_files_are_told_apart_by_content_whatever_they_are_called(files):
    tops = "Formation,MD [m]\nUpper,1000\nLower,1004\n"
    study = drafted(files({"core.txt": table(), "logs.txt": SURVEY, "survey.txt": tops, "tops.txt": CORE}))
    assert list(study["wells"].values()) == [
        {"logs": ["core.txt"], "tops": "survey.txt", "survey": "logs.txt", "tables": {"core": "tops.txt"}}
    ]


@pytest.mark.parametrize(
    "names",
    [
        ("F1.las", "F1B.las", "F11.las", "F1_dev_2.csv", "F1B_dev.csv", "F11_dev.csv"),
        ("a.las", "b.las", "c.las", "15_9-F-1.csv", "NO 15_9-F-1 B survey.csv", "surveys/f-011.csv"),
        ("one/x.las", "two/x.las", "three/x.las", "one/s.csv", "two/more/s.csv", "three/s.csv"),
        ("logs/w1.las", "logs/w2.las", "logs/w3.las", "dev/w1.csv", "dev/W2Survey.csv", "dev/w3_final.csv"),
    ],
)
def test_each_survey_goes_to_its_own_bore(files, names):
    wells = ("15/9-F-1", "15/9-F-1 B", "15/9-F-11")
    study = drafted(files(dict(zip(names, [*map(las, wells), *[SURVEY] * 3], strict=True))))
    assert tuple(study["wells"][well]["survey"] for well in wells) == names[3:]


@pytest.mark.parametrize("name", ["F1C_survey.csv", "F12_survey.csv", "16_9-F-1.csv", "survey.csv"])
def test_a_file_that_may_be_another_wells_is_not_placed(files, name):
    draft = draft_study(files({"a.las": las("15/9-F-1"), "b.las": las("15/9-F-2"), name: SURVEY}))
    assert not any("survey" in well.keys for well in draft.wells)
    assert f"#   {name}: survey, but nothing says which well" in draft.text


@pytest.mark.parametrize(
    "tops",
    [
        "Well,Surface,MD [m]\nA-1,Upper,1000\nA-1,Lower,1004\nA-2,Upper,1001\nA-2,Lower,1005\n",
        "Well,Upper [m],Lower [m]\nA-1,1000,1004\nA-2,1001,1005\n",
        "Zone,A-1 [m],A-2 [m]\nUpper,1000,1001\nLower,1004,1005\n",
    ],
)
def test_the_fields_tops_are_named_once(files, tops):
    folder = files({"t.csv": tops, **{f"{n}.las": las(f"A-{n}") for n in (1, 2, 3)}})
    study = drafted(folder)
    assert study["tops"] == "t.csv" and study["wells"]["A-3"]["tops"] is False
    assert pk.read_study(folder)["A-2"].zones["Lower"].top == pk.Q("1005 m")


def test_tops_and_core_by_api_number(files):
    header = "API. 42-123-4567{} :"
    texts = {f"{n}.las": las("Smith", header=header.format(n)) for n in (1, 2)}
    texts["t.csv"] = "API,Formation,Top [m]\n4212345671,Upper,1000\n4212345672,Upper,1003\n"
    texts["4212345672_plugs.csv"] = CORE
    drafted(files(texts))
    first, second = sorted(pk.read_study(".").values(), key=lambda well: well.header["API"])
    assert [w.zones["Upper"].top.magnitude for w in (first, second)] == [1000, 1003]
    assert not first.tables and len(second.tables["core"]) == 3


def test_runs_are_spliced_other_curves_merged_and_copies_left_out(files):
    more = las("A-1", curves="DT.US/F :\nRT.OHMM :")
    texts = {"a.las": las("A-1"), "b.las": las("A-1", 1009), "c.las": more, "d.las": las("A_1")}
    assert drafted(files(texts))["wells"] == {"A-1": {"logs": ["a.las", "c.las"], "splice": ["b.las"]}}
    assert pk.read_study(".")["A-1"].depth.values[-1] == 1018.5


def test_tables_with_the_same_curves_are_different_wells(files):
    more = table(curves="DT [us/ft],RT [ohm.m]")
    study = drafted(files({"north.csv": table(), "north_east.csv": table(), "north_sonic.csv": more}))
    assert {name: well["logs"] for name, well in study["wells"].items()} == {
        "north": ["north.csv", "north_sonic.csv"],
        "north_east": ["north_east.csv"],
    }


def test_a_table_of_many_wells_with_its_script_and_parameters(files):
    rows = [f"{well},{row}" for well in ("A-1", "A-2") for row in table().splitlines()[1:]]
    texts = {
        "all.csv": "\n".join(["WELL,DEPTH [m],GR [gAPI],RHOB [g/cm3]", *rows]),
        "plugs.csv": "WELL,DEPTH [m],CPOR [%]\nA-2,1000.3,18\nA-2,1001.9,12\nA-9,1000,3\n",
        "my.pk": "param CUT = 1\nreport C = CUT\n",
        "values.csv": "well,CUT\nA-1,5\nA-2,7\n",
    }
    study = drafted(files(texts))
    assert [well.get("tables") for well in study["wells"].values()] == [None, {"core": "plugs.csv"}]
    assert pk.run_field(None, "study.toml").value("C", well="A-2").magnitude == 7


def test_guesses_are_comments(files, command):
    files(
        {
            "A.csv": table(curves="GR,RHOB", depth="DEPTH"),
            "B.las": las("B", header="EKB.F 82 :"),
            "B.txt": SURVEY,
        }
    )
    assert 'A: A.csv does not give its depth unit. Add units = { DEPTH = "m" }' in command("init", ".").stderr
    text = files({}).joinpath("study.toml").read_text()
    assert re.search(r'^# units = \{.* RHOB = "g/cm3" \}', text, re.MULTILINE)
    assert "units" not in tomllib.loads(text)["wells"]["A"]
    assert pk.read_study(".")["B"].survey.datum.m_as("ft") == pytest.approx(82)
    with pytest.raises(pk.UnitError):
        pk.read_study(".")["A"]


def test_a_bad_file_costs_only_itself_and_names_stay_text(files):
    bad = "MD [m],INC,AZI\n0,0,0\n500,500,10\n"
    study = drafted(files({"A.las": las('A "#1"\\'), "A_survey.csv": bad, "report.pdf": "%PDF-1.4"}))
    assert study["wells"] == {'A "#1"\\': {"logs": ["A.las"]}}
    text = files({}).joinpath("study.toml").read_text()
    assert "inclination outside" in " ".join(text.replace("#", "").split()) and "report.pdf" in text


def test_nothing_is_overwritten_and_outputs_are_not_taken_for_logs(files, command):
    folder = files({"notes.txt": "Call the rig.\n"})
    assert "holds no logs" in command("init", ".", status=1).stderr
    files({"A.las": las("A")})
    pk.run_field("X = 2*GR", "A.las", "out", html=False)
    command("init", ".")
    before = (folder / "study.toml").read_text()
    assert "out/" not in before
    files({"B.las": las("B")})
    assert "left as it is" in command("init", ".", status=1).stderr
    assert (folder / "study.toml").read_text() == before


def test_volve_needs_no_line_edited(data, tmp_path):
    for path in (*data.glob("volve/*"), *data.glob("binary/volve_F15C*")):
        shutil.copy(path, tmp_path)
    draft = write_study(tmp_path)
    assert [path.name for path in draft.unplaced] == [
        "19A_checkshot.txt",
        "19A_first_cpi.lis",
        "F11T2_vsp_time_depth.txt",
    ]
    study = pk.read_study(tmp_path)
    # The operator's picks of the top of Hugin, in metres.
    hugin = {"19 A": 3821.5, "19 SR": 4316.25, "F-1 B": 3245.4, "F-12": 3126, "F-15 C": 3125.24}
    assert list(study) == [f"15/9-{name}" for name in hugin]
    for well, top in zip(study.values(), hugin.values(), strict=True):
        assert well.depth.unit == "m" and well.zones["Hugin"].top.magnitude == pytest.approx(top)
    assert [name for name, well in study.items() if "core" in well.tables] == ["15/9-19 A", "15/9-19 SR"]
    assert [name for name, well in study.items() if well.survey is None] == ["15/9-19 SR"]
    run = pk.run_field(None, tmp_path / "study.toml", zone="Hugin")
    assert len(run.wells) == 5 and not run.failures and run.value("NET_PAY").unit == "m"


def test_the_demos_study_runs(tmp_path):
    petrokit_demo.conventional.write(tmp_path)
    petrokit_demo.study.write(tmp_path)
    run = pk.run_field(None, tmp_path / "study.toml")
    assert run.wells == ("SYN-1", "SYN-2") and not run.warnings and run.value("NET_PAY", "Oil").magnitude > 20


def test_a_workbook_with_a_sheet_for_each_well(files):
    folder = files({f"{n}.las": las(f"A-{n}") for n in (1, 2)})
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, top in (("A-1", 1001), ("A-2", 1003)):
        sheet = book.create_sheet(name)
        for row in (("Zone", "Top [m]"), ("Upper", top), ("Lower", 1005)):
            sheet.append(row)
    book.save("picks.xlsx")
    drafted(folder)
    assert [well.zones["Upper"].top.magnitude for well in pk.read_study(folder).values()] == [1001, 1003]


def test_a_sidetracks_survey_in_the_first_holes_folder_is_not_taken(files):
    texts = {"F-1/a.las": las("15/9-F-1"), "F-2/a.las": las("15/9-F-2"), "F-1/F-1B_dev.csv": SURVEY}
    assert [path.name for path in draft_study(files(texts)).unplaced] == ["F-1B_dev.csv"]


def test_core_on_the_logs_own_depths_is_still_core(files):
    study = drafted(files({"A.las": las("A"), "A_lab.csv": table(curves="CORE_POR,CORE_PERM")}))
    assert study["wells"]["A"] == {"logs": ["A.las"], "tables": {"core": "A_lab.csv"}}


def test_a_description_is_no_log_and_a_build_up_is_not_the_formation_pressures(files):
    beds = "DEPTH [m],LITHOLOGY\n" + "".join(
        f"{1000 + n / 10},{('sand', 'shale')[n % 2]}\n" for n in range(30)
    )
    texts = {
        "A.las": las("A"),
        "A_beds.csv": beds,
        "A_build_up.csv": "TIME [h],PRESSURE [bar]\n1,300\n2,310\n",
        "A_points.csv": "MD [m],PRESSURE [bar]\n1001,300\n1008,301\n",
    }
    tables = drafted(files(texts))["wells"]["A"]["tables"]
    assert tables == {"description": "A_beds.csv", "pressure": "A_points.csv"}


def test_an_earlier_export_into_the_folder_does_not_displace_the_logs(files, command):
    files({"logs/a.las": las("W-1")})
    command("export", "logs/a.las", "-o", ".")
    assert "not placed" not in command("init", ".").stderr
    assert tomllib.loads(Path("study.toml").read_text())["wells"]["W-1"]["logs"] == ["logs/a.las"]
