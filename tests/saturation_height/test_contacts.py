"""The contact finder on tests with a known truth, and the tables that it reads."""

import numpy as np
import pytest

import petrokit as pk
import pressure_cases
from petrokit import Q, models

DEPTH = np.arange(2000.0, 2160, 8)
NOISE = np.random.default_rng(0).normal(0, 0.02, len(DEPTH))


def oil_over_water(depth=DEPTH, level=2100):
    return 220 + np.maximum(0.07 * (depth - level), 0.102 * (depth - level)) + NOISE[: len(depth)]


def find(pressure, depth=DEPTH, options=None, **columns):
    table = pk.Table({"TVDSS": Q(depth, "m"), "PRESSURE": Q(pressure, "bar"), **columns})
    return models.find_fluid_contacts(table, **(options or {}))


def holds(found, level, name="free_water_level", within=4):
    return abs(getattr(found, name).m_as("m") - level) < getattr(found, f"{name}_error").m_as("m") < within


def test_three_fluids():
    found = find(oil_over_water() + 0.05 * np.maximum(2043 - DEPTH, 0))
    assert holds(found, 2100) and holds(found, 2043, "gas_oil_contact") and not len(found.barriers)
    densities = [found.gas_density.magnitude, found.oil_density.magnitude, found.water_density.magnitude]
    assert densities == pytest.approx(np.array([0.02, 0.07, 0.102]) / 0.0980665, abs=0.015)


def test_supercharged_and_wild_tests_are_left_out():
    mobility, pressure, bad = np.full(len(DEPTH), 100.0), oil_over_water(), [3, 4, 10, 15, 16, 18]
    mobility[bad[:-1]] = 0.3
    pressure[bad] += [1.0, 0.8, 2, 0.4, 0.5, 35]
    found = find(pressure, MOBILITY=Q(mobility, "mD/cP"))
    assert holds(found, 2100) and not len(found.barriers)
    assert np.flatnonzero(found.tests["STATUS"].values == "too high").tolist() == bad


@pytest.mark.parametrize(("gradient", "fluid"), [(0.02, "gas"), (0.07, "oil"), (0.102, "water")])
def test_one_fluid_gives_no_level(gradient, fluid):
    with pytest.warns(pk.PetrokitWarning, match=f"all in one fluid, {fluid}"):
        found = find(220 + gradient * (DEPTH - 2000) + NOISE)
    assert np.isnan(found.free_water_level.magnitude) and not len(found.contacts)


def test_water_at_another_pressure_is_a_barrier_and_no_contact():
    with pytest.warns(pk.PetrokitWarning, match="not connected"):
        found = find(oil_over_water() - 5 * (DEPTH > 2100))
    assert np.isnan(found.free_water_level.magnitude)
    assert found.barriers["STEP"].values == pytest.approx([-5], abs=0.1)


def test_a_sealed_sand_in_the_middle_of_a_column():
    found = find(220 + 0.07 * (DEPTH - 2000) + NOISE + 3 * ((DEPTH > 2060) & (DEPTH < 2090)))
    assert found.barriers["STEP"].values == pytest.approx([3, -3], abs=0.1)


def test_stacked_reservoirs_have_a_level_each():
    depth, pressure = np.r_[DEPTH, DEPTH[4:] + 300], np.r_[oil_over_water(), oil_over_water()[4:] + 40]
    with pytest.warns(pk.PetrokitWarning, match="more than one free-water level"):
        found = find(pressure, depth)
    assert holds(found, 2100) and found.contacts["LEVEL"].values == pytest.approx([2100, 2400], abs=1.5)
    assert holds(find(pressure, depth, {"top": Q(2200, "m")}), 2400)


def test_oil_in_one_well_and_water_in_another_meet_less_surely():
    depth = np.r_[DEPTH[:10], DEPTH[10:] + 40]
    one, two = (
        find(oil_over_water(depth), depth),
        find(oil_over_water(depth), depth, WELL=["A"] * 10 + ["B"] * 10),
    )
    assert holds(two, 2100, within=20) and two.free_water_level_error > 2 * one.free_water_level_error


def test_pressures_that_no_fluid_gives_are_warned_of():
    with pytest.warns(pk.PetrokitWarning, match="do not lie on lines of reservoir fluids"):
        find(0.16 * DEPTH + NOISE)


def test_random_wells():
    counts, _ = pressure_cases.record("contact", range(500, 506))
    assert counts["level given"] >= 5 and counts["within its error"] >= counts["level given"] - 1
    counts, _ = pressure_cases.record("one fluid", range(500, 506))
    assert counts["level given"] == 0 and counts["false barrier"] <= 1


@pytest.mark.parametrize(
    ("headings", "depth", "per_bar"),
    [
        ("Depth (m TVDSS),Formation Pressure (bara),Hydrostatic Before (bar)", DEPTH, 1),
        ("tvdss_m,pressure_bar,mud_pressure_bar", -DEPTH, 1),
        ("TVD SS [ft],Pf [psia],Other", DEPTH / 0.3048, 14.5037738),
        ("Subsea depth (m),PRES_FORM (kPa),Mud (kPa)", DEPTH, 100),
        ("TVDSS,Pressure,Other", DEPTH / 0.3048, 14.5037738),
    ],
)
def test_headings_and_units(headings, depth, per_bar, tmp_path):
    lines = [f"{z:.4f},{p:.4f},{1.2 * p:.1f}" for z, p in zip(depth, oil_over_water() * per_bar, strict=True)]
    (path := tmp_path / "tests.csv").write_text("\n".join([headings, *reversed(lines)]))
    tests = models.formation_tests(pk.read_table(path))
    assert tests["TVDSS"].to("m").values[::-1] == pytest.approx(DEPTH)
    assert tests["PRESSURE"].to("bar").values[::-1] == pytest.approx(oil_over_water())


def test_measured_depth_needs_a_survey_or_a_word():
    table = pk.Table({"PRES": Q(oil_over_water(), "bar")}, Q(2 * DEPTH, "m"))
    with pytest.raises(pk.PetrokitError, match="no column of vertical depth"):
        models.find_fluid_contacts(table)
    assert models.formation_tests(table, vertical=True, datum=Q(10, "m"))["TVDSS"].values[0] == 3990
    logs = pk.Well("A", Q([3900, 4400], "m"), {"TVDSS": Q([1950, 2200], "m")})
    assert models.formation_tests(table, well=logs)["TVDSS"].values == pytest.approx(DEPTH)
    with pytest.raises(pk.PetrokitError, match="tests at 3 depths"):
        find([200, 201], [2000, 2010])


@pytest.mark.parametrize("sign", [1, -1])
def test_a_reservoir_above_sea_level(sign):
    assert holds(find(oil_over_water() - 150, sign * (DEPTH - 2400)), -300)
