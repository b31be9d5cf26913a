"""`fluid_pressure` on wells that have less than it could use, and what it says of rock left out."""

import numpy as np
import pytest

import petrokit as pk

Q = pk.Q
ROWS = 120
DEPTH = np.linspace(2500, 2619, ROWS)
PRESSURE = {"PORE_PRESSURE": "27 MPa"}


def logs():
    """Brine sand and shale on Nur's line, from the script's own brine."""
    porosity, vsh = np.random.default_rng(4).uniform((0.12, 0), (0.28, 0.6), (ROWS, 2)).T
    brine = pk.Fluid.brine(Q("110000 ppm")).at(Q("27 MPa"), Q(89, "degC"))
    rock = pk.Rock({"clay": vsh, "quartz": "rest"}, porosity, brine, critical_porosity=0.45)
    return {
        "TVD": Q(DEPTH, "m"),
        "DT": (1 / rock.vp).to("us/ft"),
        "DTS": (1 / rock.vs).to("us/ft"),
        "RHOB": rock.density,
        "PHIT": Q(porosity, "v/v"),
        "VSH": Q(vsh, "v/v"),
        "SW": Q(np.ones(ROWS), "v/v"),
    }


LOGS = logs()
SAND = LOGS["VSH"].magnitude < 0.3


def run(parameters=PRESSURE, tests=None, **changed):
    curves = {name: log for name, log in (LOGS | changed).items() if log is not None}
    well = pk.Well("A", Q(DEPTH, "m"), curves, tables={"pressures": tests} if tests else {})
    return pk.compile("fluid_pressure").run(well, parameters)


def with_values(name, rows, value):
    values = LOGS[name].magnitude.copy()
    values[rows] = value
    return Q(values, LOGS[name].unit)


def said(result, words):
    return [warning for warning in result.warnings if words in warning]


@pytest.fixture(scope="module")
def plain():
    return run()


def test_scenarios_start_from_the_measured_logs_and_sound_logs_raise_no_doubt(plain):
    curves = plain["SCENARIOS"].curves
    assert curves["VP_IN_PLACE"].values == pytest.approx((1 / LOGS["DT"]).m_as("m/s"))
    assert all(curve.description for curve in curves.columns.values())
    assert plain.value("DVP_BRINE").m_as("%") == pytest.approx(0, abs=1e-9)
    assert plain.value("SUBSTITUTED") == plain.value("ON_MEASURED_LOGS") > Q(SAND.sum() - 2, "m")
    assert plain.value("LEFT_OUT").magnitude == plain.value("TOO_TIGHT").magnitude == 0
    assert list(plain.warnings) == said(plain, "too narrow a range")  # which no one reservoir escapes


def test_velocities_a_constant_saturation_and_effective_porosity_give_the_same(plain):
    other = {"VP": (1 / LOGS["DT"]).to("km/s"), "VS": (1 / LOGS["DTS"]).to("ft/s"), "PHIE": LOGS["PHIT"]}
    result = run(PRESSURE | {"SW": 1}, DT=None, DTS=None, PHIT=None, SW=None, **other)
    for name in ("DVP_GAS", "DVP_OIL", "DVP_FLOOD", "DVP_DEPLETION"):
        assert result.value(name).magnitude == pytest.approx(plain.value(name).magnitude)


def test_a_gradient_starts_at_sea_level():
    result = run({"PORE_GRADIENT": "0.45 psi/ft", "AIR_GAP": "30 m"})
    assert result.well["P_PORE"].values == pytest.approx(0.101325 + 0.01017927 * (DEPTH - 30), rel=1e-6)


def test_a_well_with_no_vertical_depth_is_taken_to_be_vertical_with_a_warning(plain):
    result = run(TVD=None)
    assert result.well["P_EFFECTIVE"].values == pytest.approx(plain.well["P_EFFECTIVE"].values)
    assert said(result, "taken to be vertical")


def test_the_calibration_fills_gaps_in_the_logs_and_they_are_counted(plain):
    as_the_rock = PRESSURE | {"PLUGS": "sensitivity_macbeth(0, 9 [MPa], 0, 9 [MPa])"}
    gaps = {"DT": with_values("DT", slice(0, 10), np.nan), "DTS": with_values("DTS", slice(0, 25), np.nan)}
    result = run(as_the_rock, **gaps)
    found, expected = (r["SCENARIOS"].curves["VP_GAS"].values[SAND] for r in (result, plain))
    assert found == pytest.approx(expected, rel=1e-4)
    estimated = result.value("SUBSTITUTED") - result.value("ON_MEASURED_LOGS")
    assert estimated.m_as("m") == pytest.approx(SAND[:25].sum(), abs=0.5)


def test_the_calibration_is_not_stretched_to_a_cave_with_no_sonic():
    row = np.flatnonzero(SAND)[3]
    result = run(DT=with_values("DT", row, np.nan), PHIT=with_values("PHIT", row, 0.42))
    assert np.isnan(result.well["VP_DEPLETION"].values[row])
    assert result.value("LEFT_OUT").m_as("m") == pytest.approx(1)


def test_rock_far_from_a_test_is_left_out_and_said_to_be():
    tests = pk.Table({"PRES": Q([270], "bar")}, depth=Q([2500], "m"))
    result = run({"TEST_REACH": "60 m"}, tests)
    far = SAND & (DEPTH > 2560)
    assert (
        said(result, f"{far.sum()} samples that are too far from a pressure test")
        == said(result, "Left out")
        != []
    )
    assert result.value("LEFT_OUT").m_as("m") == pytest.approx(far.sum(), abs=0.5)
    assert np.isnan(result.well["VP_WATERFLOOD"].values[far]).all()


def test_tight_rock_is_left_out_and_said_to_be():
    rows = np.flatnonzero(SAND)[2:8]
    # Three have too few pores, and three are too slow for the pores that they have.
    changed = {"PHIT": with_values("PHIT", rows[:3], 0.03), "DT": with_values("DT", rows[3:], 150)}
    result = run(PRESSURE | {"RESERVOIR": "VSH < 0.3"}, DTS=with_values("DTS", rows[3:], 300), **changed)
    assert said(result, f"Left out: 6 of the reservoir's {SAND.sum()} samples, as too tight")
    assert result.value("TOO_TIGHT").m_as("m") == result.value("LEFT_OUT").m_as("m") == pytest.approx(6)


def test_rock_with_no_saturation_is_left_out_and_said_to_be():
    assert said(run(SW=with_values("SW", slice(0, 40), np.nan)), f"{SAND[:40].sum()} with no saturation")


def test_shallow_rock_outside_the_reservoir_raises_no_warning(plain):
    shallow = {"TVD": with_values("TVD", 0, 300), "PHIT": with_values("PHIT", 0, np.nan)}
    for pressure in (PRESSURE, {"PORE_GRADIENT": "10.5 kPa/m"}):
        result = run(pressure, **shallow)
        assert list(result.warnings) == said(result, "calibrate_pressure")


@pytest.mark.parametrize(
    ("parameters", "changed", "message"),
    [
        ({}, {}, "no pore pressure.*PORE_PRESSURE.*PORE_GRADIENT.*--table"),
        ({"PORE_PRESSURE": 273}, {}, "no unit"),
        ({"PORE_PRESSURE": "273 MPa"}, {}, "exceeds the overburden"),
        (PRESSURE, {"SW": None}, "--set SW=1"),
        (PRESSURE, {"DT": None}, "has no Vp"),
        (PRESSURE, {"PHIT": None}, "has no porosity"),
        (PRESSURE | {"RESERVOIR": "PHIT > 0.4"}, {}, "No sample is picked as reservoir"),
        (PRESSURE | {"METHOD": "log"}, {}, "Did you mean logs"),
    ],
)
def test_mistakes_are_named(parameters, changed, message):
    with pytest.raises(pk.PetrokitError, match=message):
        run(parameters, **changed)
