import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import petrokit as pk

m = pk.models
CUTOFFS = {"porosity_cutoff": 0.1, "vsh_cutoff": 0.5, "sw_cutoff": 0.6}


def row(summary, zone="ALL", rock="pay", basis="measured"):
    table = summary.zones
    keys = list(zip(*(table[name].values for name in ("ZONE", "ROCK", "BASIS")), strict=True))
    return {name: table[name].values[keys.index((zone, rock, basis))] for name in table.columns}


def well_in(unit, depth, *zones, **options):
    edges = [pk.Zone(name, pk.Q(top, unit), pk.Q(base, unit)) for name, top, base in zones]
    return pk.Well("A", pk.Q(depth, unit), zones=edges, **options)


def test_a_sample_counts_by_its_overlap_with_the_zone():
    well = well_in("ft", np.arange(100, 104.1, 0.5), ("Z", 100, 104))
    summary = well.models.summarize_pay(0.2 * np.array([0, 0, 1, 1, 1, 1, 1, 1, 1]), 0, 0.2, **CUTOFFS)
    assert row(summary, "Z")["NET"] == pytest.approx(3.25)
    assert row(summary, "Z")["GROSS"] == pytest.approx(4)


def test_averages_have_their_own_weights_and_cutoffs_are_inclusive():
    well = well_in("m", [0, 1, 2, 3], ("Z", -0.5, 5.5))
    porosity, sw = pk.Q([10, 30, 20, np.nan], "%"), [0.6, 0.2, 0.9, 0.2]
    summary = well.models.summarize_pay(porosity, 0.5, sw, permeability=[10, 1000, np.nan, 5], **CUTOFFS)
    pay = row(summary, "Z")
    expected = {"NET": 2, "UNKNOWN": 3, "POROSITY": 0.2, "SW": 0.3, "HYDROCARBON_THICKNESS": 0.28}
    expected |= {"K_ARITHMETIC": 505, "K_GEOMETRIC": 100, "K_HARMONIC": 2 / 0.101}
    assert {name: pay[name] for name in expected} == pytest.approx(expected)
    reservoir = row(summary, "Z", "reservoir")
    assert (reservoir["NET"], reservoir["K_GEOMETRIC"]) == pytest.approx((3, 100))


def test_wells_are_added_before_dividing():
    first = well_in("ft", [0, 25]).models.summarize_pay(0.195, 0, 0.25, **CUTOFFS)
    second = well_in("m", [0, 3.048]).models.summarize_pay(0.165, 0, 0.30, **CUTOFFS)
    both = m.combine_pay(first, second)
    assert row(both)["PORE_THICKNESS"] == pytest.approx(13.05)
    assert row(both)["POROSITY"] == pytest.approx(0.1864, abs=5e-5)
    assert row(both)["SW"] == pytest.approx(0.263, abs=5e-4)
    assert both.sensitivity["NET"].values.max() == pytest.approx(70)


def test_vertical_thickness_follows_the_path_and_is_not_added_to_measured():
    survey = pk.Survey(pk.Q([0, 500, 2000], "m"), [0, 60, 60], [0, 0, 0])
    well = well_in("m", np.arange(1000, 1020.1, 0.5), ("Z", 1005, 1015), survey=survey)
    summary = well.models.summarize_pay(0.2, 0, 0.3, **CUTOFFS)
    assert (row(summary, "Z")["NET"], row(summary, "Z", basis="vertical")["NET"]) == pytest.approx((10, 5))
    mixed = m.combine_pay(summary, well_in("m", [0, 1]).models.summarize_pay(0.2, 0, 0.3, **CUTOFFS))
    assert set(mixed.zones["BASIS"].values) == {"measured"}
    assert len(mixed.plot().axes) == 6


def random_logs(seed):
    random = np.random.default_rng(seed)
    logs = random.uniform(0, [[0.3], [1], [1]], (3, 60)).round(2)
    logs[random.random(logs.shape) < 0.05] = np.nan
    return 1000 + np.cumsum(random.uniform(0.1, 0.3, 60)), logs


@given(st.integers(0, 10**6), st.floats(1001, 1008))
def test_feet_and_metres_agree_and_zones_add_up(seed, boundary):
    depth, logs = random_logs(seed)
    results = []
    for unit, scale in (("m", 1), ("ft", 1 / 0.3048)):
        zones = ("A", 990 * scale, boundary * scale), ("B", boundary * scale, 1030 * scale)
        results.append(well_in(unit, depth * scale, *zones).models.summarize_pay(*logs, **CUTOFFS))
    metric, imperial = (result.zones for result in results)
    for name in list(metric.columns)[3:]:
        np.testing.assert_allclose(
            imperial[name].to(metric[name].unit).values, metric[name].values, atol=1e-7
        )
    assert sum(row(results[0], zone)["NET"] for zone in "AB") == pytest.approx(row(results[0])["NET"])


@pytest.mark.parametrize(("cutoff", "value"), [("porosity", 0.17), ("vsh", 0.3), ("sw", 0.84)])
def test_sensitivity_is_the_summary_at_that_cutoff(cutoff, value):
    depth, logs = random_logs(3)
    summarize = well_in("m", depth).models.summarize_pay
    table = summarize(*logs, **CUTOFFS).sensitivity
    rerun = row(summarize(*logs, **CUTOFFS | {f"{cutoff}_cutoff": value}))
    at = (table["CUTOFF"].values == cutoff) & (table["VALUE"].values == value)
    for name in ("NET", "HYDROCARBON_THICKNESS"):
        assert table[name].values[at].item() == pytest.approx(rerun[name])


def test_a_failed_cutoff_decides_a_sample_that_has_a_null():
    flag = m.flag_pay([0.05, 0.2, 0.2], [np.nan, np.nan, 0.1], 0.3, **CUTOFFS)
    np.testing.assert_equal(flag.magnitude, [0, np.nan, 1])


def test_a_summary_follows_a_moved_top_and_a_new_path_on_the_same_depths():
    def pay(well):
        zones = well.models.summarize_pay(0.2, 0.1, 0.3, 0.1, 0.5, 0.6).zones
        return zones["NET"].values[(zones["ZONE"].values == "A") & (zones["ROCK"].values == "pay")].tolist()

    bare = pk.Well("A-1", pk.Q(np.arange(101.0), "m"))
    for base in (30, 50):
        well = bare.with_zones([pk.Zone("A", "10 m", f"{base} m")])
        for angle in (0, 60):
            expected = pytest.approx([base - 10, (base - 10) * np.cos(np.radians(angle))])
            tvd = well.depth.quantity * np.cos(np.radians(angle))
            assert pay(well.with_curves(TVD=tvd)) == expected
        for angle in (0, 60):
            survey = pk.Survey(pk.Q([0, 200], "m"), [angle] * 2, [0, 0])
            assert pay(well.with_survey(survey))[1] == pytest.approx((base - 10) * np.cos(np.radians(angle)))
