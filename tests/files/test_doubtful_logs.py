"""Log files whose header, names and values disagree: read rightly, or the user is told how to settle it."""

import json

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_array_equal

import petrokit as pk

NAN = np.nan


@pytest.fixture
def logs(file):
    """Saves a LAS file from its curve lines (parted by blanks), ~A line and rows (parted by |)."""

    def save(curves, rows, title="~A", well=""):
        lines = "".join(f"{curve} :\n" for curve in curves.split())
        data = rows.replace("|", "\n")
        return file("w.las", f"~V\nVERS. 2.0 :\n~W\nNULL. -999.25 :\n{well}~C\n{lines}{title}\n{data}\n")

    return save


def values(well):
    return {curve.name: curve.values.tolist() for curve in [well.depth, *well.curves.values()]}


@pytest.mark.parametrize(
    "title", ["~A MD DT NPHI", "~ASCII\n# DEPTH[m] DT[us/ft] NPHI", "#DEPT DT NPHI\n~A", "~A"]
)
def test_the_depth_listed_last_but_written_first(logs, title):
    well = pk.read(logs("DT.US/F NPHI.V/V DEPT.M", "500 90 .2|501 80 .3|502 85 .2", title))
    assert values(well) == {"DEPT": [500, 501, 502], "DT": [90, 80, 85], "NPHI": [0.2, 0.3, 0.2]}
    assert "--columns DT,NPHI,DEPT" in well.warnings[0]


def test_the_depth_both_listed_and_written_last(logs):
    well = pk.read(logs("GR.GAPI DEPT.M", "50 500|70 501|60 502", well="STOP.M 502 :\n"))
    assert (values(well), len(well.warnings)) == ({"DEPT": [500, 501, 502], "GR": [50, 70, 60]}, 1)


def test_values_settle_swapped_names_where_they_can(logs):
    well = pk.read(logs("DEPT.M RHOB.G/CC GR.GAPI", "1 80 2.3|2 90 2.4", "~A DEPT GR RHOB"))
    assert (well["RHOB"].values.tolist(), well["RHOB"].unit) == ([2.3, 2.4], "g/cm3")


def test_swapped_names_that_values_cannot_settle_are_told_and_an_option_settles_them(logs):
    path = logs("DEPT.M ILD.OHMM ILM.OHMM", "1 4 9|2 5 8", "~A DEPTH ILM ILD")
    assert "--columns DEPTH,ILM,ILD" in pk.read(path).warnings[0]
    settled = pk.read(path, columns="DEPTH,ILM,ILD")
    assert (settled["RT"].values.tolist(), settled.warnings) == ([9, 8], ())


@pytest.mark.parametrize("title", ["~A DEPTH GAMMA RHOB_EDIT", "~A Log data", "~A DEPT RHOB RHOB"])
def test_other_spellings_above_the_data_are_no_conflict(logs, title):
    assert not pk.read(logs("DEPT.M RHOB_1.G/CC RHOB.G/CC", "1 2.2 2.3|2 2.3 2.4", title)).warnings


def test_fewer_or_more_columns_than_curves(logs):
    curves, rows = "DEPT.M CALI.IN GR.GAPI SP.MV", "1 50 -20|2 60 -30"
    with pytest.raises(pk.FileError, match="--columns DEPT,CALI,GR"):
        pk.read(logs(curves, rows))
    with pytest.raises(pk.FileError, match="3 values, but --columns gives 2 names"):
        pk.read(logs(curves, rows), columns=["DEPT", "GR"])
    right = {"DEPT": [1, 2], "GR": [50, 60], "SP": [-20, -30]}
    assert values(pk.read(logs(curves, rows), columns=["DEPT", "GR", "SP"])) == right
    assert values(pk.read(logs(curves, rows, "~A DEPT GR SP"))) == right
    assert values(pk.read(logs("DEPT.M GR.GAPI", rows), columns="DEPT,GR,SP")) == right


def test_columns_name_a_table_that_has_no_headings(file):
    well = pk.read(file("w.txt", "1 50\n2 60\n"), columns="DEPTH [ft],GR [gAPI]")
    assert (well.depth.unit, well["GR"].unit, well.warnings) == ("ft", "gAPI", ())
    with pytest.raises(pk.FileError, match="names its own columns"):
        pk.read(file("w.csv", "DEPTH,GR\n1,50\n2,60\n"), columns="A,B")


@pytest.mark.parametrize("whole", [3, 50, 80])
@pytest.mark.parametrize("last", ["", " 7.2"])
def test_a_file_cut_short_keeps_its_whole_rows(logs, whole, last):
    rows = "|".join(f"{n} 1.50 7.25" for n in range(whole)) + f"|{whole} 1.50{last}"
    path = logs("DEPT.M A. B.", rows, well="STOP.M 500 :\n")
    path.write_text(path.read_text().rstrip())
    with pytest.raises(pk.FileError, match=r"cut short.*--skip-bad-rows"):
        pk.read(path)
    assert pk.read(path, skip_bad_rows=True)["B"].values.tolist() == [7.25] * whole


@pytest.mark.parametrize(
    "header",
    [
        "~Curve\n~Version\nMD.M :\nSP.MV :",
        "~C\nMD.M :\n~W\nSP.MV 07 010 :",
        "~C\n~LOG MNEMONICS\nMD.M :\nSP.MV :",
        "~Well again\nMD.M :\nSP.MV :",
    ],
)
def test_curves_under_a_stray_title(file, header):
    well = pk.read(file("w.las", f"~V\nVERS. 2.0 :\n~W\nWELL. B-2 :\n{header}\n~A\n1 5\n2 6\n"))
    assert (values(well), list(well.header)) == ({"MD": [1, 2], "SP": [5, 6]}, ["WELL"])
    assert "are taken as curves" in well.warnings[0]


def test_a_second_well_section_is_not_curves(file):
    well = pk.read(file("w.las", "~W\nWELL. B :\n~C\nMD.M :\nSP.MV :\n~W\nEKB.M 25.5 :\n~A\n1 5\n2 6\n"))
    assert (well.header["EKB"], well.warnings) == ("25.5", ())


def test_times_with_zones_are_the_index(file):
    times = ["2021-10-31T02:59:30+02:00", "2021-10-31T02:00:00+01:00", None, "2021-10-31T01:01:00.5Z"]
    curves = [{"name": "DATETIME", "valueType": "datetime"}, {"name": "ROP"}]
    path = file("w.json", json.dumps([{"curves": curves, "data": [[time, 7] for time in times]}]))
    assert pk.read(path).depth.values.tolist() == [0, 30, 90.5]
    index = pd.date_range("2021-01-01", periods=3, freq="min", tz="Asia/Kolkata", name="when")
    assert pk.Well.from_pandas(pd.DataFrame({"ROP": [3, 1, 2]}, index)).depth.values.tolist() == [0, 60, 120]


def test_an_index_of_other_text_does_not_make_a_log_the_index(logs):
    well = pk.read(logs("DATE. GR.GAPI", "03/04/21 50|04/04/21 70|05/04/21 60"))
    assert (well.depth.values.tolist(), well["GR"].values.tolist()) == ([1, 2, 3], [50, 70, 60])
    assert "rows are numbered" in well.warnings[-1]


@pytest.mark.parametrize(
    ("curve", "sound", "null"),
    [
        ("DEN.K/M3", 2300, -999250),
        ("GR.GAPI", 60, -8106),
        ("NPHI.V/V", 0.2, -9.9925),
        ("ZDEN.G/CC", 2.3, -0.99925),
        ("ILD.OHMM", 12, -32768),
        ("AC.US/M", 300, -3278.379),
        ("NEU.", 20, -1234),
        ("TORQUE.", 20, -1e30),
    ],
)
def test_a_value_far_below_its_family_is_null(logs, curve, sound, null):
    well = pk.read(logs(f"DEPT.M {curve}", f"1 {sound}|2 {null}|3 {sound}"))
    assert_array_equal(well[curve.partition(".")[0]].values, [sound, NAN, sound])
    assert "taken as null" in well.warnings[0]


def test_such_a_null_holds_for_curves_of_no_family_and_for_core(logs, file):
    core = file("core.csv", "Plug,KAIR [mD],CPOR [%]\na,12,-99\nb,-5000,21\n")
    well = pk.read(logs("DEPT.M GR.GAPI ROP.M/H", "1 50 9|2 -7777 -7777|3 60 8"), tables={"core": core})
    assert [curve.valid for curve in well.curves.values()] == [2, 2]
    assert [well.tables["core"][name].valid for name in ("KAIR", "CPOR")] == [1, 1]


def test_negative_readings_stay(logs):
    rows = "1 -140 -.03 -.2 -2900 -8106|2 -90 -.1 -.05 -2901 -8100|3 -95 .1 .02 -2902 -8090"
    well = pk.read(logs("DEPT.M SP.MV NPHI.V/V DRHO.G/CC TVDSS.M EAST.M", rows))
    assert ({curve.valid for curve in well.curves.values()}, well.warnings) == ({3}, ())


def test_a_curve_with_its_sign_wrong_is_not_emptied(logs):
    well = pk.read(logs("DEPT.M DT.US/F", "|".join(f"{n} {-200 - n}" for n in range(20))))
    assert well["DT"].valid == 20
    assert "DT has 20 values below" in well.warnings[0]


def test_other_impossible_values_stay_and_are_counted_once(logs):
    well = pk.read(logs("DEPT.M SW.V/V RHOB.G/CC", "1 .3 2.3|2 .5 0|3 .9 2.4|4 1.4 2.5|5 2.1 2.2"))
    assert (well["SW"].values.max(), well["RHOB"].values.min()) == (2.1, 0)
    (warning,) = well.warnings
    assert "SW has 2 values above 1 v/v, RHOB has 1 value below" in warning


@pytest.mark.parametrize(("curve", "value"), [("BS.CM", 31.1), ("HCAL.M", 0.22), ("RHOB.LB/FT3", 150)])
def test_a_label_that_the_values_fit_is_not_doubted(logs, curve, value):
    assert not pk.read(logs(f"DEPT.M {curve}", f"1 {value}|2 {value}")).warnings


@settings(max_examples=30, deadline=None, derandomize=True)
@given(st.lists(st.floats(-0.15, 1), min_size=2, max_size=8), st.sampled_from([("v/v", 1), ("%", 100)]))
def test_no_plausible_value_is_ever_made_null(readings, unit):
    frame = pd.DataFrame({f"NPHI [{unit[0]}]": np.multiply(readings, unit[1])})
    well = pk.Well.from_pandas(frame.assign(DEPTH=np.arange(len(frame))))
    assert well["NPHI"].valid == len(readings)
    assert not any("impossible" in warning for warning in well.warnings)
