"""`fluid_pressure` on real wells, against Gassmann's equation written out here on their measured logs.

The calibration's rules were chosen on the two Norne wells. Volve and QSI were kept aside.
"""

from functools import cache

import numpy as np
import pytest

import petrokit as pk

Q = pk.Q
SCRIPT_FLUIDS = {"SALINITY": 110000, "RESERVOIR_TEMPERATURE": 89, "OIL_GRAVITY": 29, "GAS_OIL_RATIO": 80}
NORNE_FLUIDS = {"SALINITY": 50000, "RESERVOIR_TEMPERATURE": 98, "OIL_GRAVITY": 32.7, "GAS_OIL_RATIO": 100}
UNITS = {"SALINITY": "ppm", "RESERVOIR_TEMPERATURE": "degC", "OIL_GRAVITY": "degAPI", "GAS_OIL_RATIO": "L/L"}
PRESSURES = {"E-3H": 27.3, "F-1H": 27.3, "F-1 B": 33, "19 A": 33, "QSI": 22}  # MPa
NORNE = ["E-3H", "F-1H"]
CHANGES = ["DVP_GAS", "DVP_OIL", "DVP_BRINE"]


@cache
def read(data, name):
    if name in NORNE:
        return pk.read(data / f"norne/{name}.las")
    if name == "QSI":  # velocities, effective porosity, and no vertical depth
        return pk.read(data / "rockphysics/qsi_well2.csv", units={"DEPTH": "m"})
    logs, stem = {"F-1 B": ("F1B_logs.las", "F1B"), "19 A": ("19A_logs.csv", "19A")}[name]
    volve = data / "volve"
    return pk.read(volve / logs, merge=[volve / f"{stem}_cpi.las"], survey=volve / f"{stem}_survey.txt")


def changes(well, name, **parameters):
    run = pk.compile("fluid_pressure").run(well, {"PORE_PRESSURE": Q(PRESSURES[name], "MPa"), **parameters})
    return run, [run.value(change).m_as("%") for change in CHANGES]


def gassmann_on_the_logs(well, name, site=SCRIPT_FLUIDS):
    """The mean change of Vp in percent with gas, oil and brine, in the form of Mavko's handbook:

    K/(Kmin - K) - Kfl/(φ (Kmin - Kfl)) is the same with every fluid. Only the fluids are petrokit's.
    """
    fluids = (
        pk.Fluid.gas(0.75),
        pk.Fluid.oil(site["OIL_GRAVITY"], gas_oil_ratio=site["GAS_OIL_RATIO"], gas_gravity=0.75),
        pk.Fluid.brine(Q(site["SALINITY"], "ppm")),
    )
    fluids = [
        fluid.at(Q(PRESSURES[name], "MPa"), Q(site["RESERVOIR_TEMPERATURE"], "degC")) for fluid in fluids
    ]
    gas, oil, brine = ((fluid.bulk_modulus.m_as("GPa"), fluid.density.m_as("g/cm3")) for fluid in fluids)
    if name == "QSI":
        vp, vs, phi = well["VP"].values / 1000, well["VS"].values / 1000, well["PHI"].values
    else:
        vp, vs = (304.8 / well[log].to("us/ft").values for log in ("DT", "DTS"))
        phi = well["PHIT"].values
    rho, vsh, sw = (well[log].values for log in ("RHOB", "VSH", "SW"))
    with np.errstate(all="ignore"):
        k_min = (37 * (1 - vsh) + 15 * vsh + 1 / ((1 - vsh) / 37 + vsh / 15)) / 2
        k_fluid, rho_fluid = 1 / (sw / brine[0] + (1 - sw) / oil[0]), sw * brine[1] + (1 - sw) * oil[1]
        shear = rho * vs**2
        k = rho * vp**2 - 4 / 3 * shear
        frame = k / (k_min - k) - k_fluid / (phi * (k_min - k_fluid))
        used = (vsh < 0.3) & (phi > 0.1) & (frame > 0) & (vp > 0)
        means = []
        for k_new, rho_new in (gas, oil, brine):
            ratio = frame + k_new / (phi * (k_min - k_new))
            after = np.sqrt(
                (k_min * ratio / (1 + ratio) + 4 / 3 * shear) / (rho + phi * (rho_new - rho_fluid))
            )
            means.append(100 * np.mean(after[used] / vp[used] - 1))
    return means


@pytest.mark.parametrize("name", PRESSURES)
def test_given_only_a_pressure_the_script_agrees_with_gassmann_on_the_logs(data, name):
    well = read(data, name)
    run, found = changes(well, name)
    assert found == pytest.approx(gassmann_on_the_logs(well, name), abs=0.15)
    assert run.value("ON_MEASURED_LOGS") > 0.9 * run.value("SUBSTITUTED")
    assert min(run["CALIBRATION"].facies["SAND_BULK_MODULUS"].values) >= 33


@pytest.mark.parametrize(("name", "gas"), [("E-3H", -2.46), ("F-1H", -3.45)])
def test_norne_with_its_own_fluids_from_the_logs_and_from_the_calibration(data, name, gas):
    well, site = read(data, name), {key: Q(value, UNITS[key]) for key, value in NORNE_FLUIDS.items()}
    expected = gassmann_on_the_logs(well, name, NORNE_FLUIDS)
    assert expected[0] == pytest.approx(gas, abs=0.01)
    assert changes(well, name, **site)[1] == pytest.approx(expected, abs=0.15)
    run, calibrated = changes(well, name, METHOD="calibration", **site)
    assert calibrated == pytest.approx(expected, abs=0.5)
    assert not any("disagree" in warning for warning in run.warnings)


def test_the_thesis_holds_critical_porosity_and_is_told_that_the_logs_disagree(data):
    run, (gas, _, _) = changes(read(data, "E-3H"), "E-3H", METHOD="thesis")
    fit = run["CALIBRATION"]
    assert list(fit.facies["SAND_CRITICAL_POROSITY"].values) == [0.4, 0.4] and fit.bulk_offset is not None
    assert all(26 < modulus < 33 for modulus in fit.facies["SAND_BULK_MODULUS"].values)  # as fitted
    assert gas < 0 and run.value("ON_MEASURED_LOGS").magnitude == 0
    assert sum("disagree about a change of fluid" in warning for warning in run.warnings) == 1


@pytest.mark.parametrize("name", ["19 A", "QSI"])
def test_with_its_shear_log_hidden_a_well_comes_within_two_points_and_says_so(data, name):
    well = read(data, name)
    kept = [curve for curve in well.curves.values() if curve.name not in ("DTS", "DTS_LOG", "VS")]
    run, found = changes(pk.Well(name, well.depth, kept, survey=well.survey), name)
    assert found == pytest.approx(gassmann_on_the_logs(well, name), abs=2)
    assert any("Vs is predicted" in warning for warning in run.warnings)
    assert run.value("ON_MEASURED_LOGS").magnitude == 0
