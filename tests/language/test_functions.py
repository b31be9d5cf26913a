"""header, solve, lookup, the well's own geometry, and forms pasted from elsewhere."""

from typing import Annotated

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import brentq

import petrokit as pk
from petrokit._models.registry import REGISTRY
from small_wells import last_curve, uniform_well, values, well_of

LAS = """~V
VERS. 2.0 :
WRAP. NO :
~W
NULL. -999.25 :
WELL. A-1 :
~P
{}
~C
DEPT.M :
GR.GAPI :
~A
1000 50
1001 60
"""


@pytest.fixture
def with_header(tmp_path):
    def read(*lines):
        (tmp_path / "a.las").write_text(LAS.format("\n".join(f"{line} : item" for line in lines)))
        return pk.read(tmp_path / "a.las")

    return read


def test_header_value_has_its_unit_and_is_each_wells_own(with_header):
    script = pk.compile("T [degC] = header('bht')")
    for line, expected in [("BHT.DEGF 212", 100), ("BHT.DEGC 80", 80), ("BHT. 50 degC", 50)]:
        assert script.run(with_header(line)).well["T"].values[0] == pytest.approx(expected)
    with pytest.raises(pk.ScriptError, match="no customary unit"):
        pk.compile("X = header('BHT') + 6.77").run(with_header("BHT.DEGF 212"))


@pytest.mark.parametrize("line", ["RMC.OHMM 2", "RMF.OHMM ", "RMF.OHMM -999.25", "RMF.OHMM UNKNOWN"])
def test_missing_header_value_takes_the_default_or_is_refused(with_header, line):
    run = pk.compile("X = header('RMF', 0.3 [ohm.m])").run(with_header(line))
    assert run.well["X"].values[0] == 0.3 and "no value for RMF" in " ".join(run.notes)
    with pytest.raises(pk.ScriptError, match=r"no value for RMF[\s\S]*default = "):
        pk.compile("X = header('RMF')").run(with_header(line))


@pytest.mark.parametrize(
    ("line", "call", "message"),
    [
        ("BHT. 180", "header('BHT', 80 [degC])", "with no unit"),
        ("BHT.F 180", "header('BHT')", "ft or degF"),
        ("BHT.M 180", "header('BHT', 80 [degC])", "its default is in degC"),
        ("RMF.OHMM 0,35", "header('RMF')", "not a number"),
        ("RMF.OHMM 0.35 @ 75F", "header('RMF', 1 [ohm.m])", "not a number"),
        ("RMF.OHMM 1", "header(GR)", "single quotes"),
    ],
)
def test_doubtful_header_value_is_refused(with_header, line, call, message):
    with pytest.raises(pk.ScriptError, match=message):
        pk.compile(f"X = {call}").run(with_header(line))


def test_header_text_and_repeats(with_header):
    assert values("X = header('DFT') = 'kcl polymer'", with_header("DFT. KCl polymer")) == [1, 1]
    run = pk.compile("X = header('RMF')").run(with_header("RMF.OHMM 0.3", "RMF.OHMM 0.5"))
    assert run.well["X"].values[0] == 0.3 and "2 values for RMF" in run.warnings[0]


SIMANDOUX = "SW = solve(SW, 1/RT = PHIE^2*SW^N/0.05 + VSH*SW/2.5, 0, 1)"


@given(st.floats(5, 2000), st.floats(0.12, 0.35), st.floats(0, 0.5), st.floats(1.6, 2.6))
def test_solve_agrees_with_scipy(rt, porosity, shale, n):
    well = well_of(RT=[rt, np.nan], PHIE=[porosity] * 2, VSH=[shale] * 2)
    run = pk.compile(f"param N = {n}\n{SIMANDOUX}").run(well)
    expected = brentq(lambda sw: porosity**2 * sw**n / 0.05 + shale * sw / 2.5 - 1 / rt, 0, 1, xtol=1e-14)
    np.testing.assert_allclose(run.well["SW"].values, [expected, np.nan], rtol=1e-9)
    assert run.warnings == ()


@pytest.mark.parametrize(
    ("text", "expected", "warning"),
    [
        ("SW = solve(SW, RT = 0.05/(NPHI*SW)^2, 0, 1)", 0.05 / 0.24, ""),  # it fails on a limit itself
        ("X = solve(RW, sw_archie(RT, NPHI, RW) = 0.5, 0.01, 1)", 0.288, ""),
        ("X [bar] = solve(P, 2*P = PRES, 0 [psi], 100 [MPa])", 150, ""),
        ("X = solve(A, A = 1, 0, 1)", 1, ""),
        ("X = solve(A, A = solve(B, B^2 = A + 2, 0, 9), 0, 5)", 2, ""),
        ("X = solve(A, A^2 = 4, -3, 3.1)", -2, "several roots"),
        ("X = solve(A, A^2 = -GR/50, -3, 3)", np.nan, "no root between its limits at 3 samples"),
        ("X = solve(A, 1/A = 0, -2, 3)", np.nan, "no root"),  # a pole is none
    ],
)
def test_solve(text, expected, warning):
    run = pk.compile(text).run(uniform_well(other_units=True))
    assert run.well[run.outputs[0]].values[0] == pytest.approx(expected, nan_ok=True)
    assert warning in " ".join(run.warnings) and bool(warning) == bool(run.warnings)


def test_solve_by_zone_and_under_monte_carlo():
    well = well_of(GR=[1] * 4, zones=[("Upper", -0.5, 1.5), ("Lower", 1.5, 3.5)])
    run = pk.compile("param C = 4; zone Lower; param C = 9; end; report R = solve(A, A^2 = C, 0, 5)").run(
        well
    )
    assert [run.value("R", zone).magnitude for zone in ("Upper", "Lower")] == pytest.approx([2, 3])
    run = pk.compile("param C = uniform(0, 100); report R = solve(A, A^2 = C, 0, 20)").run(well, samples=100)
    assert run["R.P10"].magnitude == pytest.approx(10**0.5, rel=0.08)


CHART = pk.Table({"SPEED": pk.Q([200, 300, 400], "us/m"), "PHI": pk.Q([5, 25, 45], "%"), "N": [10, 20, 30]})


@pytest.mark.parametrize(
    ("text", "expected", "unit"),
    [
        ("X = lookup(GR, {0, 45, 100}, {0, 0.2, 1})", 0.6, ""),
        ("X = lookup(GR, {100, 45, 0}, {1, 0.2, 0})", 0.6, ""),
        ("X = lookup(TVD, {0 [km], 2 [km]}, {10 [degC], 70 [degC]})", 40, "degC"),
        ("X = lookup(GR, {0, 50}, {0, 7}, outside = 'ends')", 7, ""),
        ("X = lookup(DT, chart.SPEED, chart.PHI)", 0.05 + 0.002 * (80 / 0.3048 - 200), "v/v"),
        ("X = lookup(RT, chart.N, chart.PHI)", 0.25, "v/v"),
    ],
)
def test_lookup(text, expected, unit):
    for other_units in (False, True):
        curve = last_curve(text, uniform_well(other_units).with_tables(chart=CHART))
        assert (curve.values[0], curve.unit) == (pytest.approx(expected), unit)


def test_lookup_is_null_beyond_the_chart_and_says_so():
    run = pk.compile("X = lookup(GR, {0, 100}, {0, 1})").run(well_of(GR=[50, 150, np.nan]))
    np.testing.assert_equal(run.well["X"].values, [0.5, np.nan, np.nan])
    assert "does not reach 1 value" in run.warnings[0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("X = lookup(TVD, {0, 2000}, {10, 70})", "no customary unit"),
        ("X = lookup(NPHI, {0, 10, 30}, {1, 2, 3})", "NPHI is a fraction"),
        ("X = lookup(NPHI, chart.N, chart.PHI)", "If it is in percent"),
        ("X = lookup(GR, {0, 50, 20}, {1, 2, 3})", "only rise or only fall"),
        ("X = lookup(GR, {0, 50}, {1, 2, 3})", "2 values of x and 3 of y"),
        ("X = lookup(GR, RT, RHOB)", "a list"),
        ("X = solve(A, GR = 2, 0, 1)", "does not hold A"),
        ("X = solve(A, A + 1, 0, 1)", "an equation"),
        ("X = solve(A, A = 1, 2, 0)", "low must be below high"),
        ("X = solve(A, smooth(A*GR, 1 [m]) = 1, 0, 2)", "solved by itself"),
        ("X = solve(PRES, PRES = PC, 0, 100)", "could be in"),
        ("X = easting()", "--survey"),
        ("X = EASTING", r"easting\(\)"),
        ("X = √RT/GR", r"√\(RT/GR\)"),
        ("X = np.cos(0.5)", r"COS\(x \[rad\]\)"),
        ("X = GR /* clean */ + 1", "comment with #"),
        ("X = GR % 2", "only a number"),
        ("X = 10,000*NPHI", "10000 or 10.000"),
        ("X = MIN(RT, 10,000)", "10000 or 10.000"),
        ("X = IF(GR > 5, 10,000, 1)", "10000 or 10.000"),
    ],
)
def test_refusals(text, message):
    with pytest.raises(pk.ScriptError, match=message):
        pk.compile(text).run(uniform_well().with_tables(chart=CHART))


def test_thickness_and_position_of_each_sample():
    survey = pk.Survey(pk.Q([0, 500], "ft"), [30, 30], [60, 60])
    well = pk.Well("A", pk.Q([100, 102, 106], "ft"), survey=survey)
    run = pk.compile("H = sample_thickness(); E = easting(); N = northing(6000 [km])").run(well)
    assert (run.well["H"].values.tolist(), run.well["H"].unit) == (pytest.approx([2, 3, 4]), "ft")
    assert run.well["E"].to("ft").values[0] == pytest.approx(100 * 0.5 * 3**0.5 / 2)
    assert run.well["N"].to("m").values[0] == pytest.approx(6e6 + 25 * 0.3048, abs=1e-6)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("X = POWER(NPHI, 2) + pow(2, 3) + PI()", 0.24**2 + 8 + np.pi),
        ("X = NPHI > 10% and NPHI < 25 %", 1),
        ("X = –NPHI² – (1 – NPHI)³ + 10⁻¹", -(0.24**2) - 0.76**3 + 0.1),
        ("X = 2*√(RT/5) + √9*√NPHI", 4 + 3 * 0.24**0.5),
        ("R² = 0.9; R = 2; X = R²", 0.9),
        ("X = np.log(RT) + math.log10(100) + np.where(GR > 1, np.pi, np.nan)", np.log(20) + 2 + np.pi),
        ("function pow(a, b) = a + b; X = pow(2, 3)", 5),
    ],
)
def test_pasted_forms(text, expected):
    assert last_curve(text, uniform_well()).values[0] == pytest.approx(expected)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("IF GR > 50 THEN X = 1 ELSE X = 0", 1),
        ("X = IF GR > 90 THEN 1 ELSE 2", 2),
        ("LOG(R35) = 1 + NPHI", 10**1.24),
        ("LN(K) = 2*NPHI", np.exp(0.48)),
        ("S^2 = NPHI", 0.24**0.5),
        ("1/C = NPHI + 0.01", 4),
    ],
)
def test_what_is_refused_says_exactly_what_to_write(text, expected):
    with pytest.raises(pk.ScriptError) as error:
        pk.compile(text)
    assert last_curve(str(error.value).rpartition("Write ")[2], uniform_well()).values[0] == pytest.approx(
        expected
    )


def test_a_plugins_model_wins_over_a_newer_built_in():
    def lookup(gr: Annotated[pk.Array, ""]) -> Annotated[pk.Array, ""]:
        return gr + 1

    try:
        pk.model(lookup)
        run = pk.compile("X = lookup(2)").run(uniform_well())
        assert run.well["X"].values[0] == 3 and run.warnings == ()
    finally:
        REGISTRY.forget(__name__)
