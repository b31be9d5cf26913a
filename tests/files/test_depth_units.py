"""Converting a whole well, tenths of an inch, the sign of TVDSS, and indexes that are not measured depth."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import petrokit as pk
from petrokit._plots.content.layout import as_tracks
from petrokit._plots.content.log_sheet import plan_sheet

SLANT = pk.Survey(pk.Q([0, 3000], "m"), [60, 60], [0, 0], tie_in=pk.Q([0, 0, 0], "m"), datum="30 m")


def values(text, well, **options):
    return pk.compile(f"Z = {text}").run(well, **options).well["Z"].values.tolist()


def test_a_whole_well_converts_and_is_the_same_well():
    curves = {"TVD": pk.Q([150, 300], "m"), "CALI": pk.Q([0.2, 0.3], "m"), "GR": pk.Q([20, 90], "gAPI")}
    core = pk.Table({"CPOR": pk.Q([20], "%"), "BASE": pk.Q([457.2], "m")}, pk.Q([381], "m"))
    zone = pk.Zone("A", "304.8 m", "609.6 m", {"RW": 0.1}, gaps=[("381 m", "457.2 m")])
    well = pk.Well("W", pk.Q([304.8, 609.6], "m"), curves, zones=[zone], survey=SLANT, tables={"core": core})
    feet = well.to("FEET")
    zone, core = feet.zones["A"], feet.tables["core"]
    lengths = [zone.top, zone.base, *zone.gaps[0], core.depth.quantity[0], core["BASE"].quantity[0]]
    assert {length.unit for length in [*lengths, feet.depth, feet.survey.md, feet.survey.datum]} == {"ft"}
    assert_allclose([length.magnitude for length in lengths], [1000, 2000, 1250, 1500, 1250, 1500])
    assert_allclose(feet["TVDSS"].values, [500 - 30 / 0.3048, 1000 - 30 / 0.3048])
    assert [curve.unit for curve in feet.curves.values()] == ["ft", "m", "gAPI"]
    assert (zone.parameters, zone.mask.tolist()) == ({"RW": 0.1}, [True, True])
    with pytest.raises(pk.UnitError, match="must be a length"):
        well.to("psi")


def test_tops_with_no_unit_are_in_the_files_unit_whatever_is_asked(file):
    logs, tops = file("w.csv", "DEPTH [ft],GR\n1000,20\n2000,30\n"), file("t.csv", "name,top\nA,1500\n")
    well = pk.read(logs, tops=tops, depth_unit="m")
    assert_allclose([well.depth.values[0], well.zones["A"].top.magnitude], [304.8, 457.2])


def test_tenths_of_an_inch_are_shown_in_metres():
    well = pk.Well("W", pk.Q([1e6, 1.001e6, 1.002e6], "0.1in"), {"GR": pk.Q([20, 30, 90], "gAPI")})
    run = pk.compile("report H = thickness(GR < 50)\nreport KH = H * 10 [mD]").run(well)
    assert [line.split() for line in str(run).splitlines()[1:]] == [
        ["H", "[m]", "5.1"],
        ["KH", "[mD*m]", "50.8"],
    ]
    assert run["H"].unit == "0.1in"
    for top in (2541, 2541 / 0.00254, "2541 m"):
        sheet = plan_sheet(as_tracks([["GR"]]), well, top)
        assert (sheet.index.unit, sheet.top, sheet.base) == ("m", pytest.approx(2541), pytest.approx(2545.08))


@pytest.mark.parametrize("option", [{"depth_unit": "m"}, {"units": {"tops.MD": "m"}}])
def test_a_dlis_well_gets_its_datum_from_its_tops(data, option):
    files = {"tops": data / "volve/picks.dat", "survey": data / "volve/F15C_survey.txt"}
    well = pk.read(data / "binary/volve_F15C_cpi.dlis", **files, **option)
    assert well.survey.datum.m_as("m") == pytest.approx(54.9, abs=0.02)


@pytest.mark.parametrize(
    ("stored", "seen"),
    [
        ([-2970, -2980], [2970, 2980]),
        ([2970, 2980], [2970, 2980]),
        ([-500, -490], [-500, -490]),  # a land well, above sea level
        ([500, 490], [-500, -490]),  # the same as elevations
        ([-2970, -2969], [2970, 2969]),  # a level hole that climbs a little
    ],
)
def test_tvdss_grows_downwards_in_a_script(stored, seen):
    depth, subsea = pk.Q([3000, 3010], "m"), pk.Q(stored, "m")
    well = pk.Well("W", depth, {"TVDSS": subsea}, tables={"tests": pk.Table({"TVDSS": subsea}, depth)})
    run = pk.compile("Z = TVDSS\nreport T = mean(tests.TVDSS)").run(well)
    assert (run.well["Z"].values.tolist(), run["T"].m_as("m")) == (seen, np.mean(seen))
    assert run.well.curves["TVDSS"].values.tolist() == stored
    assert any("sign reversed" in note for note in run.notes) == (stored != seen)
    assert values("TVDSS", pk.Well("W", depth, {"ELEV": subsea}), mapping={"TVDSS": "ELEV"}) == seen


def test_a_files_tvdss_keeps_its_own_unit_beside_a_survey_with_no_datum():
    well = pk.Well("W", pk.Q([1000], "m"), {"TVDSS": pk.Q([-1000], "ft")}, survey=SLANT.with_datum(None))
    assert values("TVDSS", well) == [304.8]


@pytest.mark.parametrize(
    ("index", "stored", "tvd"),
    [
        ("TVDRKB.M :", "900 910", [900, 910]),
        ("DEPT.M : True vertical depth", "900 910", [900, 910]),
        ("TVDSS.M :", "870 880", [900, 910]),
        ("SSTVD.M :", "-870 -880", [900, 910]),
        ("DEPT.M : Measured depth, not TVD", "900 910", [450, 455]),
    ],
)
def test_a_vertical_index_does_not_go_through_the_survey(las, index, stored, tvd):
    well = pk.read(las("".join(f"{z} 50\n" for z in stored.split()), f"{index}\nGR.GAPI :"), survey=SLANT)
    assert_allclose(values("TVD", well), tvd)
    assert_allclose(values("TVDSS", well), np.subtract(tvd, 30))
    assert_allclose(well.sample_thickness(vertical=True).values, tvd[1] - tvd[0])
    assert ("MD" in well) == ("Measured" in index)


def test_tops_on_a_vertical_index_are_doubted_and_a_measured_depth_is_preferred(las, file):
    tops = file("t.csv", "name,top [m]\nA,900\n")
    well = pk.read(las("900 50\n910 60\n", "TVD.M :\nGR.GAPI :"), tops=tops)
    assert "indexed by TVD, not by measured depth, and the depths of the tops" in well.warnings[0]
    both = pk.read(las("900 1200\n910 1220\n", "TVD.M :\nMD.M :"))
    assert (both.depth.name, both["TVD"].values.tolist()) == ("MD", [900, 910])


def test_depth_is_not_a_time_index(las):
    assert values("DEPTH", pk.read(las("0 700\n5 700\n", "ETIM.S :\nTDEP.FT :"))) == [213.36, 213.36]
    with pytest.raises(pk.ScriptError, match="index is not a measured depth"):
        values("DEPTH", pk.read(las("0 50\n5 60\n", "ETIM.S :\nGR.GAPI :")))
