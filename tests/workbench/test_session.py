"""The workbench with no browser: what a gesture writes, and that a run then gives what was shown."""

import json

import numpy as np
import pytest

import petrokit as pk
from petrokit._workbench.documents import Conflict
from petrokit._workbench.opening import open_project, script_and_wells
from petrokit._workbench.project import Arguments
from petrokit._workbench.session import Session
from petrokit._workbench.views.choices import Choices

SCRIPT = """\
param CLEAN = 20  # from the core
param SHALE = 120
param CUT = 40%
VSH = (GR - CLEAN)/(SHALE - CLEAN)
report NET_PAY = thickness(VSH < CUT)
"""
TOPS = "well,zone,top\nA-1,Upper,1000\nA-1,Lower,1010\nA-2,Upper,1000\nA-2,Lower,1010\n"
STUDY = """\
# Ours
format = 1
script = "mine.pk"
tops = "tops.csv"  # from Petrel

[wells."A-1"]
logs = ["A-1.las"]

[wells."A-2"]
logs = ["A-2.las"]
"""
LOWER = Choices(zone="Lower")


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """Two wells of 20 m, in which the gamma ray climbs from 20 by 5 a metre."""
    depth = np.arange(1000.05, 1020, 0.1)
    logs = {
        "GR": pk.Q(20 + 5 * (depth - 1000), "gAPI"),
        "RHOB": pk.Q(2200 + 20 * (depth - 1000), "kg/m3"),
        "RT": pk.Q(np.geomspace(1, 100, 200), "ohm.m"),
    }
    for name in ("A-1", "A-2"):
        pk.Well(name, pk.Q(depth, "m"), logs).write(tmp_path / f"{name}.las")
    for name, text in (("mine.pk", SCRIPT), ("tops.csv", TOPS), ("study.toml", STUDY)):
        (tmp_path / name).write_bytes(text.encode())
    monkeypatch.chdir(tmp_path)
    return tmp_path


def opened(*words, **options):
    script, wells = script_and_wells(list(words))
    return Session(open_project(script, Arguments(wells=wells, **options), print))


def one_well(folder, script=None):
    if script is not None:
        (folder / "mine.pk").write_text(script)
    return opened("mine.pk", "A-1.las", reading={"tops": folder / "tops.csv"})


def shown(session, choices=LOWER):
    view = session.state(choices).view
    json.dumps(view, allow_nan=False)
    return view


def net_pay(session, choices=LOWER):
    return float(shown(session, choices)["summary"]["headline"]["value"])


def files(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir() if path.is_file()}


def lines(view):
    return {
        (line["parameter"], line["curve"]): pytest.approx(line["segments"][1]["value"])
        for line in view["tracks"]["parameterLines"]
    }


@pytest.mark.parametrize(
    ("script", "expected"),
    [
        (SCRIPT, {("CLEAN", "GR"): 20, ("SHALE", "GR"): 120, ("CUT", "VSH"): 0.4}),
        (
            "param LO = 25; param HI = 99; V = vsh_linear(GR, shale = HI, clean = LO)",
            {("LO", "GR"): 25, ("HI", "GR"): 99},
        ),
        ("param L = 2400 [kg/m3]; F = RHOB < L", {("L", "RHOB"): 2.4}),
        ("param L = 2400; F = (RHOB in [kg/m3]) < L", {("L", "RHOB"): 2.4}),
        ("input RHOB [kg/m3]; param L = 2400; F = RHOB < L", {("L", "RHOB"): 2.4}),
        ("param L = 60; let G = smooth(GR, 1 [m]); let C = L; F = G < C", {("L", "GR"): 60}),
        (
            "function f(x, a, b) = (x - a)/(b - a); param A = 9; param B = 90; V = f(GR, A, B)",
            {("A", "GR"): 9, ("B", "GR"): 90},
        ),
        ("param CAP = 50; X [ohm.m] = min(RT, CAP)", {("CAP", "RT"): 50}),
        ("param L = 60; let G = 3*GR; F = G < L", {}),  # on the gamma ray, 60 would be in the wrong place
        ("param K = 2; X = GR*K", {}),
        ("param RW = 0.5; PHIE = 0.2 + 0*RHOB; SW = sw_archie(RT, PHIE, RW)", {}),
    ],
)
def test_a_users_script_gets_its_lines_with_no_set_up(folder, script, expected):
    assert expected == lines(shown(one_well(folder, script)))


@pytest.mark.parametrize(
    ("script", "after"),
    [
        ("param L = 2400 [kg/m3]; F = RHOB < L", "param L = 2450 [kg/m3]; F = RHOB < L"),
        ("param L [kg/m3] = 2400; F = RHOB < L", "param L [kg/m3] = 2450; F = RHOB < L"),
        ("param L = 2400; F = (RHOB in [kg/m3]) < L", "param L = 2450; F = (RHOB in [kg/m3]) < L"),
        ("param L = 2.4; F = RHOB < L", "param L = 2.45; F = RHOB < L"),
    ],
)
def test_a_line_lands_where_it_is_dropped_in_the_unit_it_was_written_in(folder, script, after):
    session = one_well(folder, script)
    (line,) = shown(session)["tracks"]["parameterLines"]
    session.drag_parameter(LOWER, "L", None, 2.45, line["unit"], line["reads"])
    assert (folder / "mine.pk").read_text() == after
    session.drag_parameter(LOWER, "L", "Lower", 2.5, line["unit"], line["reads"])
    assert lines(shown(session)) == {("L", "RHOB"): 2.5}


def test_a_drag_in_a_zone_changes_that_zone_and_a_run_agrees(folder):
    session, before = one_well(folder), files(folder)
    assert net_pay(session) == 0
    # The cut-off is then at 70 + 0.4 × 50 = 90 gAPI, which is 4 m into the lower zone.
    session.drag_parameter(LOWER, "CLEAN", "Lower", 70, "gAPI", "gAPI")
    headline = shown(session)["summary"]["headline"]
    assert (headline["value"], headline["change"]) == ("4.0", "+4.0")
    assert net_pay(session, Choices(zone="Upper")) == 8
    run = pk.compile("mine.pk").run(pk.read("A-1.las", tops="tops.csv"))
    assert run.value("NET_PAY", "Lower").m_as("m") == pytest.approx(4)
    session.undo()
    assert files(folder) == before


def test_in_a_study_a_pick_is_for_the_well_in_view(folder):
    session, before = opened("study.toml"), files(folder)
    notice = session.drag_parameter(LOWER, "CLEAN", "Lower", 70, "gAPI", "gAPI")
    assert "parameters.csv" in notice
    assert files(folder) == before | {
        "parameters.csv": b"well,zone,CLEAN\nA-1,Lower,70\n",
        "study.toml": STUDY.replace("Petrel\n", 'Petrel\nparameters = "parameters.csv"\n').encode(),
    }
    assert (net_pay(session), net_pay(session, Choices(well="A-2", zone="Lower"))) == (4, 0)
    rows = pk.run_field(None, "study.toml").report
    assert [round(row.value, 6) for row in rows if row.zone == "Lower"][:2] == [4, 0]
    session.undo()
    assert files(folder) == before
    session.type_parameter(Choices(scope="all"), "CLEAN", "Lower", "70")
    assert net_pay(session, Choices(well="A-2", zone="Lower")) == 4 and "parameters.csv" not in files(folder)


def test_a_shared_number_changes_for_all_wells_and_says_so_unless_this_well_only_is_chosen(folder):
    session, other = opened("study.toml"), Choices(well="A-2", zone="Lower")
    assert "changed for all" in session.type_parameter(LOWER, "CLEAN", None, "70")
    assert (net_pay(session), net_pay(session, other)) == (4, 4)
    session.type_parameter(Choices(scope="only"), "CLEAN", None, "20")
    assert (net_pay(session), net_pay(session, other)) == (0, 4)


@pytest.mark.parametrize("scope", ["only", "all"])
@pytest.mark.parametrize(
    ("name", "typed", "expected"), [("ROCK", "lime stone", 1), ("IS_ON", "TRUE", 2), ("K", "-2*3", 4)]
)
def test_a_cell_takes_text_a_condition_or_a_formula(folder, scope, name, typed, expected):
    (folder / "mine.pk").write_text(
        "param ROCK = 'sand'\nparam IS_ON = FALSE\nparam K = 1\n"
        "X = 0*(GR in [gAPI]) + IF(ROCK = 'lime stone', 1, 0) + IF(IS_ON, 2, 0) + IF(K < 0, 4, 0)\n"
        "report NET_PAY = mean(X)"
    )
    session = opened("study.toml")
    session.type_parameter(Choices(scope=scope), name, "Lower", typed)
    assert (net_pay(session), net_pay(session, Choices(zone="Upper"))) == (expected, 0)


def test_a_workbook_of_parameters_is_never_written(folder):
    openpyxl = pytest.importorskip("openpyxl")
    book = openpyxl.Workbook()
    for row in (("well", "zone", "CLEAN"), ("A-1", "Lower", 30), ("A-2", "Lower", 70)):
        book.active.append(row)
    book.save("values.xlsx")
    (folder / "study.toml").write_text(STUDY.replace("format = 1", 'format = 1\nparameters = "values.xlsx"'))
    session, before = opened("study.toml"), files(folder)
    assert "untouched" in session.type_parameter(LOWER, "CLEAN", "Lower", "70")
    assert files(folder)["values.xlsx"] == before["values.xlsx"]
    assert (net_pay(session), net_pay(session, Choices(well="A-2", zone="Lower"))) == (4, 4)


@pytest.mark.parametrize("text", ["2 m", "GAMA", "1,5", "3; X = 1", "../fit.pk", "(1"])
@pytest.mark.parametrize("scope", ["well", "all"])
def test_a_typed_value_that_would_not_run_is_not_saved(folder, text, scope):
    session, before = opened("study.toml"), files(folder)
    with pytest.raises(pk.PetrokitError):
        session.type_parameter(Choices(scope=scope), "CLEAN", "Lower", text)
    assert files(folder) == before


def test_the_table_says_what_set_each_value_and_a_cell_is_in_its_rows_unit(folder):
    session, before = one_well(folder), files(folder)
    session.type_parameter(LOWER, "CUT", "Lower", "70")
    session.type_parameter(LOWER, "SHALE", "Upper", "highest(GR)")
    _, shale, cut = shown(session)["parameters"]
    assert (cut["unit"], [(cell["text"], cell["own"]) for cell in cut["cells"]]) == (
        "%",
        [("40", True), ("40", False), ("70", True)],
    )
    assert (shale["cells"][1]["text"], shale["cells"][1]["formula"]) == ("69.75", "highest(GR)")
    assert net_pay(session) == 4
    session.type_parameter(LOWER, "CUT", "Lower", "")
    session.type_parameter(LOWER, "SHALE", "Upper", " ")
    assert files(folder) == before


def test_an_error_keeps_the_last_result_and_stops_gestures(folder):
    session = one_well(folder)
    good = shown(session)
    session.edit_script(SCRIPT.replace("GR -", "GAMA -"), good["script"]["revision"])
    view = shown(session)
    assert view["isStale"] and view["tracks"] == good["tracks"] and "GAMA" in (folder / "mine.pk").read_text()
    assert view["script"]["messages"][0]["from"] == (3, 7)
    with pytest.raises(pk.PetrokitError, match="Mend that first"):
        session.type_parameter(LOWER, "CLEAN", None, "30")


def test_a_script_that_never_ran_still_shows_the_logs(folder):
    view = shown(one_well(folder, "X = ("))
    assert view["isStale"] and not view["hasResult"] and view["tracks"]["columns"][0]["name"] == "GR"


@pytest.mark.parametrize("keep_mine", [True, False])
def test_a_conflict_keeps_both_texts(folder, keep_mine):
    session = one_well(folder)
    base = shown(session)["script"]["revision"]
    (folder / "mine.pk").write_text("THEIRS = GR")
    with pytest.raises(Conflict):
        session.edit_script("MINE = GR", base)
    session.resolve_conflict("MINE = GR", keep_mine)
    texts = [(folder / name).read_text() for name in ("mine.pk", "mine_conflict.pk")]
    assert texts == ["MINE = GR", "THEIRS = GR"][:: 1 if keep_mine else -1]


def test_a_gesture_acts_on_an_outside_edit_and_undo_waits_to_be_asked_again(folder):
    session = one_well(folder)
    shown(session)
    (folder / "mine.pk").write_text(edited := f"# New\n{SCRIPT}")
    session.type_parameter(LOWER, "SHALE", None, "110")
    assert (folder / "mine.pk").read_text() == edited.replace("120", "110")
    (folder / "mine.pk").write_text(SCRIPT)
    with pytest.raises(Conflict):
        session.undo()
    assert (folder / "mine.pk").read_text() == SCRIPT


def test_outside_edits_of_tops_and_the_study_are_picked_up(folder):
    session, upper = opened("study.toml"), Choices(zone="Upper")
    assert (net_pay(session, upper), session.refresh()) == (8, None)
    (folder / "tops.csv").write_text(TOPS.replace("1010", "1005.0"))
    assert session.refresh() is not None and net_pay(session, upper) == 5
    (folder / "study.toml").write_text(STUDY + "[wells")
    assert "study.toml, line" in shown(session)["noTracks"] and shown(session)["script"]["text"] == SCRIPT


def test_a_top_moves_in_its_file(folder):
    session, before = opened("study.toml"), files(folder)
    session.move_top(LOWER, 1010, 1006.5)
    assert files(folder) == before | {"tops.csv": TOPS.replace("1010", "1006.5", 1).encode()}
    assert net_pay(session) == 1.5


@pytest.mark.parametrize("has_study", [True, False])
def test_a_top_that_cannot_be_rewritten_goes_to_a_new_file_that_a_study_names(folder, has_study):
    picks = (
        "well,zone,MD,TVD,TVDSS\nA-1,Upper,1000,1000,975\nA-1,Lower,1010,1010,985\nA-2,Upper,1000,1000,975\n"
    )
    (folder / "tops.csv").write_text(picks)
    (folder / "path.csv").write_text("MD [m],INC [deg],AZI [deg]\n0,0,0\n1100,0,0\n")
    (folder / "study.toml").write_text(STUDY.replace('1.las"]', '1.las"]\nsurvey = "path.csv"'))
    reading = {"tops": folder / "tops.csv", "survey": folder / "path.csv"}
    session = opened("study.toml") if has_study else opened("mine.pk", "A-1.las", reading=reading)
    before = files(folder)
    assert "untouched" in session.move_top(Choices(depth="TVDSS"), 1010, 981.5)
    study = pk.read_study("study.toml" if has_study else "study_2.toml")
    assert study["A-1"].zones["Lower"].top == pk.Q(1006.5, "m")
    assert study["A-1"].survey.datum == pk.Q(25, "m")  # which only the old tops gave
    assert (folder / "tops.csv").read_text() == picks and net_pay(session) == 1.5
    assert study.path.name in shown(session)["command"]
    session.undo()
    assert files(folder) == before and net_pay(session) == 0


def test_a_top_that_wells_share_moves_in_one_alone(folder):
    (folder / "tops.csv").write_text("zone,top\nUpper,1000\nLower,1010\n")
    opened("study.toml").move_top(LOWER, 1010, 1006.5)
    assert [well.zones["Lower"].top.m_as("m") for well in pk.read_study(folder).values()] == [1006.5, 1010]


def test_a_log_file_that_holds_tops_is_never_written(folder):
    rows = "".join(f"{1000 + at},{20 + 5 * at},{'Upper' if at < 10 else 'Lower'}\n" for at in range(20))
    (folder / "both.csv").write_text(text := f"MD [m],GR [gAPI],ZONE\n{rows}")
    session = opened("mine.pk", "both.csv", reading={"tops": folder / "both.csv"})
    assert "log file" in session.move_top(LOWER, 1010, 1006.5)
    assert (folder / "both.csv").read_text() == text


def test_a_contact_is_a_level(folder):
    session = one_well(folder, "param OWC = 3310 [ft]\nreport NET_PAY = thickness(DEPTH < OWC)\nX = GR")
    (level,) = shown(session)["tracks"]["levels"]
    assert (level["depth"], level["unit"]) == (pytest.approx(1008.888), "ft")


@pytest.mark.parametrize("sw", ["sw_archie(RT, PHIE, RW, m = M)", "(RW/(PHIE^M*RT))^0.5"])
def test_the_pickett_plot_has_the_scripts_water_line(folder, sw):
    session = one_well(folder, f"param RW = 0.05\nparam M = 1.8\nPHIE = (2.65 - RHOB)/1.65\nSW = {sw}")
    session.type_parameter(LOWER, "RW", "Lower", "0.08")
    terms = shown(session, Choices(zone="Lower", chart="pickett"))["chart"]["terms"]
    assert {name: (term["value"], term["parameter"]) for name, term in terms.items()} == {
        "rw": (0.08, "RW"),
        "m": (1.8, "M"),
        "a": (1, ""),
        "n": (2, ""),
    }


def test_curves_are_added_and_removed_and_an_output_explains_itself(folder):
    session = one_well(folder)
    view = shown(session, Choices(hidden=["RT", "RHOB"], added=[("GR", "VSH")], scales={"VSH": (1, 0)}))
    assert [column["name"] for column in view["tracks"]["columns"]] == ["GR", "VSH, GR"]
    assert view["tracks"]["columns"][1]["lines"][0]["scale"] == {"left": 1, "right": 0, "log": False}
    vsh = next(curve for curve in view["curves"] if curve["name"] == "VSH")
    assert (vsh["equations"], vsh["inputs"]) == (["VSH = (GR - CLEAN)/(SHALE - CLEAN)"], [("GR", "GR")])
    assert dict(vsh["parameters"]) == {"CLEAN": "20", "SHALE": "120"}


def test_typed_text_cannot_reach_outside_the_folder(folder, tmp_path_factory):
    (other := tmp_path_factory.mktemp("elsewhere") / "private.pk").write_text("param HIDDEN = (")
    session = one_well(folder)
    session.edit_script(f'use "{other.as_posix()}"', shown(session)["script"]["revision"])
    view = shown(session)
    assert "outside the folder" in view["script"]["messages"][0]["text"] and "HIDDEN" not in json.dumps(view)


def test_a_shipped_script_is_copied_and_no_file_is_replaced(folder):
    opened("A-1.las")
    assert (folder / "interpretation.pk").read_text() == pk.compile("quicklook").source
    (folder / "interpretation.pk").write_text("X = GR")
    assert opened("A-1.las").project.script_text == "X = GR"
    (folder / "study.toml").write_text(STUDY.replace("mine.pk", "net_thickness"))
    assert opened(".").project.script_text == pk.compile("net_thickness").source
    assert (folder / "study.toml").read_text() == STUDY.replace("mine.pk", "interpretation_2.pk")
    assert (folder / "interpretation.pk").read_text() == "X = GR"


@pytest.mark.parametrize(
    ("words", "said"),
    [(["mien.pk", "A-1.las"], "mine.pk"), (["A-3.las"], "A-2.las"), (["mine.pk"], "no well")],
)
def test_a_mistyped_name_writes_nothing(folder, words, said):
    before = files(folder)
    with pytest.raises(pk.PetrokitError, match=said):
        opened(*words)
    assert files(folder) == before
