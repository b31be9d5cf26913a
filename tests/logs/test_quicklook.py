"""quicklook on wells whose answer is known because they were built from it."""

from functools import cache

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import petrokit as pk
from petrokit_logs.evaluation.hole import Hole

UNITS = {"GR": "gAPI", "RHOB": "g/cm3", "NPHI": "v/v", "DT": "us/ft", "RT": "ohm.m"}
NOISE = {"GR": 0.02, "RHOB": 0.002, "NPHI": 0.02, "DT": 0.01, "RT": 0.02}
STEP = 0.25
SHALE = {"GR": 120, "RHOB": 2.48, "NPHI": 0.35, "DT": 100, "RT": 2}
COAL = {"GR": 30, "RHOB": 1.7, "NPHI": 0.5, "DT": 125, "RT": 50}
script = cache(pk.compile)


def sand(sw=1.0, rw=0.04, **others):
    """Clean quartz of 22 % porosity, by Archie."""
    return {"GR": 20, "RHOB": 2.287, "NPHI": 0.19, "DT": 85, "RT": rw / (0.22 * sw) ** 2} | others


def limestone(porosity, sw=1.0, rw=0.04):
    logs = {"RHOB": 2.71 - 1.71 * porosity, "NPHI": porosity, "DT": 47.5 + 141.5 * porosity}
    return logs | {"GR": 12, "RT": rw / (porosity * sw) ** 2}


def well_of(*beds, top=2000, header=(), without=()):
    """Each bed is its thickness in metres and its readings. They become the zones B0, B1 and so on."""
    counts = [round(thickness / STEP) for thickness, _ in beds]
    noise = np.random.default_rng(1)
    curves = {}
    for name, unit in UNITS.items():
        values = np.repeat([float(rock[name]) for _, rock in beds], counts)
        curves[name] = pk.Q(values * (1 + NOISE[name] * noise.standard_normal(len(values))), unit)
    depth = pk.Q(top + STEP * (np.arange(sum(counts)) + 0.5), "m")
    edges = top + STEP * np.cumsum([0, *counts])
    zones = [pk.Zone(f"B{i}", *pk.Q(edges[i : i + 2], "m")) for i in range(len(beds))]
    kept = {name: curve for name, curve in curves.items() if name not in without}
    return pk.Well("A", depth, kept, header=dict(header)).with_zones(zones)


def quicklook(well, **parameters):
    return script("quicklook").run(well, parameters)


def median(run, name, bed):
    return np.nanmedian(run.well.zones[f"B{bed}"][name].values)


def pay(run, zone="ALL"):
    return tuple(run.value(name, zone).m_as("m") for name in ("NET_PAY", "NET_POSSIBLE_PAY"))


OIL_ON_WATER = (20, SHALE), (20, sand(0.25)), (20, sand()), (20, SHALE)


def test_oil_on_water_is_recovered_without_a_warning():
    run = quicklook(well_of(*OIL_ON_WATER))
    assert median(run, "PHIT", 1) == pytest.approx(0.22, abs=0.005)
    assert median(run, "SW", 1) == pytest.approx(0.25, abs=0.015)
    assert pay(run) == pytest.approx((20, 0))
    assert not run.warnings
    assert not any("DPHI" in note or "BS" in note for note in run.notes)


def test_feet_and_an_upward_log_give_the_same_answer():
    well = well_of(*OIL_ON_WATER)
    upward = pk.Well("A", well.depth.quantity[::-1], {name: well[name].quantity[::-1] for name in UNITS})
    sw = quicklook(well).well["SW"].values
    assert_allclose(quicklook(well.to("ft")).well["SW"].values, sw, atol=0.005)
    assert_allclose(quicklook(upward).well["SW"].values[::-1], sw, atol=0.005)


def test_rw_follows_temperature_from_a_distant_water_zone():
    # 10 degC at the surface and 130 at 3,080 m put the oil at 50 degC and the water at 129.
    cool = 0.02 * (129 + 21.5) / (50 + 21.5)
    beds = (20, SHALE), (20, sand(0.2, cool)), (2000, SHALE), (40, sand(rw=0.02))
    run = quicklook(well_of(*beds, top=1000, header={"BHT": "266 degF"}))
    assert median(run, "SW", 1) == pytest.approx(0.2, abs=0.015)


def test_shallow_fresh_water_is_not_pay():
    beds = (20, SHALE), (30, sand(rw=1)), (1800, SHALE), *OIL_ON_WATER
    run = quicklook(well_of(*beds, top=300))
    assert pay(run, "B1")[0] == 0
    assert pay(run)[0] == pytest.approx(20)


def test_each_water_zone_sets_its_own_rw():
    run = quicklook(well_of((40, sand(rw=0.2)), (900, SHALE), *OIL_ON_WATER, top=1200))
    assert median(run, "SW", 0) > 0.95
    assert pay(run) == pytest.approx((20, 0))


def test_the_shale_line_follows_depth_so_cool_mudstone_is_no_reservoir():
    mudstone = {"GR": 55, "RHOB": 2.15, "NPHI": 0.5, "DT": 140, "RT": 3}
    run = quicklook(well_of((300, mudstone), (400, SHALE), *OIL_ON_WATER))
    assert median(run, "VSH", 0) > 0.8
    assert pay(run) == pytest.approx((20, 0))


def test_radioactive_sand_that_crosses_over_is_pay():
    run = quicklook(well_of((20, SHALE), (30, sand(0.25, GR=75)), (30, sand()), (20, SHALE)))
    assert pay(run)[0] > 26


def test_coal_has_no_porosity_and_is_not_pay():
    run = quicklook(well_of(*OIL_ON_WATER, (3, COAL), (10, SHALE)))
    assert (median(run, "COAL", 4), median(run, "PHIT", 4), pay(run, "B4")) == (1, 0, (0, 0))
    assert np.nansum(run.well["COAL"].values) * STEP == pytest.approx(3)


def test_chalk_keeps_its_porosity_and_tight_limestone_is_not_pay():
    run = quicklook(well_of(*OIL_ON_WATER, (20, limestone(0.3)), (20, limestone(0.03) | {"RT": 400})))
    assert [median(run, "CARBONATE", bed) for bed in range(6)] == [0, 0, 0, 0, 1, 1]
    assert [median(run, "PHIT", bed) for bed in (4, 5)] == pytest.approx([0.3, 0.03], abs=0.005)
    assert pay(run) == pytest.approx((20, 0))


def test_a_well_with_no_water_zone_says_so_until_rw_is_set():
    well = well_of((10, limestone(0.06)), (20, limestone(0.25, sw=0.2)), (10, limestone(0.06)))
    run = quicklook(well)
    assert any("no water zone" in warning for warning in run.warnings)
    assert median(run, "SW", 1) == pytest.approx(0.2, abs=0.03)
    assert pay(run) == pytest.approx((0, 20))
    rows = run["SUMMARY"].zones
    assert not rows["NET"].values[rows["ROCK"].values == "pay"].any()
    settled = quicklook(well, RW=0.04)
    assert pay(settled) == pytest.approx((20, 0))
    assert not settled.warnings
    assert pay(quicklook(well, DOUBTFUL=False)) == pytest.approx((20, 0))


def test_the_headers_rw_serves_where_there_is_no_water():
    # At 70.9 degC, by Arps, 0.0795 ohm.m at 25 degC is 0.04.
    well = well_of((20, SHALE), (20, sand(0.25)), header={"RW": "0.0795 ohm.m", "RWT": "77 degF"})
    run = quicklook(well)
    assert median(run, "SW", 1) == pytest.approx(0.25, abs=0.015)
    assert "header" in run["ASSUMED"].rw_note
    assert pay(run) == pytest.approx((20, 0))


@pytest.mark.parametrize("value", ["1.000 OHMM", "-999 OHMM", "0.05", "0.05 m", "n/a", ""])
def test_a_header_rw_that_means_nothing_is_ignored(value):
    run = quicklook(well_of((20, SHALE), (20, sand(0.25)), header={"RW": value, "BHT": value}))
    assert "header" not in run["ASSUMED"].rw_note


@pytest.mark.parametrize("name", ["GR", "RHOB", "RT"])
def test_a_dead_log_leaves_the_rock_unevaluated(name):
    well = well_of(*OIL_ON_WATER)
    values = well[name].values.copy()
    values[100:140] = values[100]
    run = quicklook(well.with_curves(pk.Curve(name, values, UNITS[name])))
    assert np.isnan(run.well["PAY"].values[101:140]).all()
    assert pay(run)[0] == pytest.approx(10, abs=0.3)


def test_pay_from_the_sonic_alone_is_only_possible():
    assert pay(quicklook(well_of(*OIL_ON_WATER, without=("RHOB", "NPHI")))) == pytest.approx((0, 20))


def test_lines_that_are_set_win_even_past_the_estimate_of_the_other():
    well = well_of((20, SHALE), (30, sand(0.25, GR=75)), (30, sand()), (20, SHALE))
    run = quicklook(well, GR_CLEAN=15, GR_SHALE=135)
    assert_allclose(run.well["VSH"].values, (well["GR"].values - 15) / 120)
    assert median(quicklook(well, GR_SHALE=60), "VSH", 1) == 1
    assert median(quicklook(well, GR_CLEAN=140), "VSH", 0) == 0


@settings(max_examples=30, deadline=None, derandomize=True)
@given(st.integers(1, 40), st.booleans(), st.sampled_from([1, -1]), st.floats(0.1, 30))
def test_a_running_mean_equals_the_mean_of_each_window(count, regular, direction, window):
    noise = np.random.default_rng(count)
    depth = 1000 + direction * np.cumsum(np.full(count, 0.5) if regular else noise.uniform(0.1, 2, count))
    values = np.where(noise.random(count) < 0.3, np.nan, noise.random(count))
    inside = [values[(np.abs(depth - at) <= window / 2 + 1e-6) & ~np.isnan(values)] for at in depth]
    assert_allclose(Hole(depth).mean(values, window), [v.mean() if len(v) else np.nan for v in inside])


def test_porous_dolomite_is_a_water_zone_and_not_shale():
    def dolomite(sw):
        return limestone(0.2, sw) | {"RHOB": 2.87 - 1.87 * 0.2, "NPHI": 0.26, "DT": 72}

    run = quicklook(well_of((20, SHALE), (20, dolomite(0.25)), (30, dolomite(1)), (20, SHALE)))
    assert median(run, "SW", 1) == pytest.approx(0.25, abs=0.02)
    assert pay(run)[0] > 18 and sum(pay(run)) == pytest.approx(20)  # the edge of the bed is in doubt
    assert not run.warnings


def test_a_doubtful_clean_line_is_warned_of_until_it_is_set():
    well = well_of(*((thickness, rock | {"GR": rock["GR"] + 70}) for thickness, rock in OIL_ON_WATER))
    [warning] = quicklook(well).warnings
    assert "The cleanest rock reads" in warning and "Set GR_CLEAN" in warning
    assert not quicklook(well, GR_CLEAN=90).warnings
