"""The quality checks, on faults planted in sound logs and on the faults of real wells."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import petrokit as pk
from petrokit._models.quality import inspect_well

DEPTH = 1000 + 0.1524 * np.arange(2000)
UNITS = {
    "GR": "gAPI",
    "RHOB": "g/cm3",
    "NPHI": "v/v",
    "DT": "us/ft",
    "RT": "ohm.m",
    "CALI": "in",
    "BS": "in",
    "DRHO": "g/cm3",
}


def sound(seed=0):
    """Beds about a metre thick, blurred as by a tool, with noise. All logs see the same beds."""
    random = np.random.default_rng(seed)
    beds = np.repeat(random.random(len(DEPTH)), random.integers(3, 14, len(DEPTH)))[: len(DEPTH) + 4]
    shale = np.convolve(beds, [1 / 9, 2 / 9, 3 / 9, 2 / 9, 1 / 9], "valid")

    def noisy(values, noise):
        return (values + random.normal(0, noise, len(DEPTH))).round(4)

    return {
        "GR": noisy(20 + 100 * shale, 3),
        "RHOB": noisy(2.2 + 0.3 * shale, 0.01),
        "NPHI": noisy(0.2 + 0.2 * shale, 0.01),
        "DT": noisy(80 + 25 * shale, 1),
        "RT": (10 ** noisy(1.5 - shale, 0.02)).round(4),
        "CALI": noisy(8.6, 0.05),
    }


def well_of(logs, depth=DEPTH, name="A", **more):
    return pk.Well(name, pk.Q(depth, "m"), {n: pk.Q(v, UNITS[n]) for n, v in logs.items()}, **more)


def found(well):
    """Each finding as its curve, its problem, its first row and the row after its last."""
    return [
        (f.curve, f.problem, *np.searchsorted(DEPTH, [f.top, f.base + 1e-3])) for f in pk.check_logs(well)
    ]


@pytest.mark.parametrize("seed", range(5))
def test_sound_logs_have_no_findings(seed):
    assert found(well_of(sound(seed))) == []


@pytest.mark.parametrize(
    ("curve", "rows", "values", "problems"),
    [
        ("GR", (500, 540), 75.0, ["flat"]),
        ("RT", (500, 540), 2000.0, ["flat"]),
        ("RHOB", (500, 541), np.linspace(2.2, 2.5, 41).round(4), None),
        ("GR", (500, 501), 300.0, ["spike"]),
        ("DT", (500, 502), 160.0, ["spike"]),
        ("RT", (500, 501), 0.05, ["spike"]),
        ("NPHI", (500, 501), 623.0, ["impossible", "spike"]),
        ("RHOB", (500, 504), -0.6, ["impossible"]),
        ("DT", (500, 520), np.nan, ["gap"]),
        ("CALI", (500, 530), np.linspace(3, 3.3, 30) ** 2 + 3, ["washout"]),
    ],
)
def test_a_planted_fault_is_found_where_it_is(curve, rows, values, problems):
    logs = sound()
    logs[curve][slice(*rows)] = values
    expected = [(curve, p, *rows) for p in problems] if problems else [(curve, "straight line", 501, 540)]
    assert sorted(found(well_of(logs))) == expected


def test_findings_do_not_depend_on_units_or_the_order_of_rows():
    logs = sound()
    logs["GR"][100:160], logs["RHOB"][700], logs["DT"][900:950] = 60, 1.2, np.nan
    logs["DT"][1200:1260] = np.linspace(70, 110, 60).round(4)
    well = well_of(logs)
    upwards = well_of({name: values[::-1] for name, values in logs.items()}, DEPTH[::-1])
    other = upwards.with_curves(
        upwards["RHOB"].to("kg/m3"), upwards["DT"].to("us/m"), upwards["CALI"].to("mm")
    ).to("ft")
    ours, theirs = pk.check_logs(well), pk.check_logs(other)
    assert (
        [f.problem for f in ours] == [f.problem for f in theirs] == ["flat", "spike", "gap", "straight line"]
    )
    assert [f.top for f in ours] == pytest.approx([f.top * 0.3048 for f in theirs], abs=1e-3)


def test_a_resistivity_joined_up_on_its_own_scale_is_straight():
    logs = sound()
    logs["RT"][500:541] = np.geomspace(2, 40, 41).round(4)
    assert found(well_of(logs)) == [("RT", "straight line", 501, 540)]


def test_a_coarsely_rounded_smooth_log_is_neither_flat_nor_straight():
    assert found(well_of({"RHOB": (2.4 + 0.05 * np.sin(DEPTH / 6)).round(2)})) == []


def test_a_resistivity_that_climbs_to_its_limit_is_kept_unless_it_stays_there():
    for width, count in ((12, 0), (40, 1)):
        rt = sound()["RT"] / 10 + 4000 * np.exp(-(((DEPTH - 1150) / width * 2) ** 2))
        assert len(found(well_of({"RT": np.minimum(rt, 2000)}))) == count


def test_a_thin_bed_has_shoulders_and_is_no_spike():
    logs = sound()
    logs["RHOB"][498:503] += 0.6 * np.array([1, 2, 3, 2, 1]) / 3
    assert found(well_of(logs)) == []


def test_rows_left_out_are_a_gap_but_the_ends_of_a_log_are_not():
    gr, keep = sound()["GR"], np.r_[0:800, 1000:2000]
    gr[:50] = gr[-50:] = np.nan
    (gap,) = pk.check_logs(well_of({"GR": gr[keep]}, DEPTH[keep]))
    assert (gap.problem, gap.top, gap.base) == (
        "gap",
        pytest.approx(DEPTH[799], abs=0.1),
        pytest.approx(DEPTH[1000], abs=0.1),
    )


def test_a_larger_bit_is_no_washout():
    depth = np.arange(0, 900, 0.2)
    caliper = np.where(depth < 400, 12.4, 8.6) + np.random.default_rng(0).normal(0, 0.05, len(depth))
    caliper[(depth > 600) & (depth < 640)] += 3
    for header in ({}, {"BS": "8.5"}, {"BS": "216 mm"}):
        (washout,) = pk.check_logs(well_of({"CALI": caliper}, depth, header=header))
        assert (washout.top, washout.base) == pytest.approx((600, 640), abs=0.3)


def test_a_stated_bit_size_shows_a_hole_that_is_washed_out_throughout():
    caliper = sound()["CALI"] + 3
    assert found(well_of({"CALI": caliper, "BS": np.full(2000, 8.5)})) == [("CALI", "washout", 0, 2000)]


def test_a_large_correction_flags_the_density():
    logs = sound() | {"DRHO": np.full(2000, 0.02)}
    logs["DRHO"][300:320] = 0.25
    assert found(well_of(logs)) == [("RHOB", "density correction", 300, 320)]


def test_casing_spoils_all_but_the_gamma_ray_and_tight_limestone_is_not_casing():
    logs = sound()
    logs["DT"][:100] = 57 + logs["CALI"][:100] - 8.6
    cased = [(name, "casing", 0, 100) for name in ("RHOB", "NPHI", "DT", "RT")]
    assert found(well_of(logs)) == cased
    assert found(well_of(sound(), header={"CBL": "1015.1"})) == cased
    logs["RHOB"][:100] += 0.3
    logs["NPHI"][:100] -= 0.25
    assert found(well_of(logs)) == []


def test_a_log_spliced_from_an_earlier_run_is_not_in_the_casing_of_a_later_one():
    logs = sound()
    logs["DT"][:1000], logs["DT"][1000:1100] = np.nan, 57 + logs["CALI"][:100] - 8.6
    assert found(well_of(logs)) == [("DT", "casing", 1000, 1100)]


@pytest.mark.parametrize("samples", [-20, 6])
def test_only_the_log_that_is_off_depth_is_flagged(samples):
    logs = sound()
    logs["RHOB"] = np.roll(logs["RHOB"], samples)
    assert found(well_of(logs)) == [("RHOB", "off depth", 0, 2000)]


def test_a_miscalibrated_well_stands_apart_in_its_zone_and_a_shalier_one_does_not():
    zones = [pk.Zone("Upper", *pk.Q([1000, 1150], "m")), pk.Zone("Lower", *pk.Q([1150, 1305], "m"))]
    field = [sound(seed) for seed in range(5)]
    field[1]["GR"][DEPTH >= 1150] += 30
    field[2]["GR"] = 20 + 100 * np.sqrt(np.abs(field[2]["GR"] - 20) / 100)
    wells = [well_of({"GR": logs["GR"]}, name=f"W{i}", zones=zones) for i, logs in enumerate(field)]
    apart = [f for f in pk.check_logs(wells) if f.problem == "apart from field"]
    assert [(f.well, f.curve, round(f.top), round(f.base)) for f in apart] == [("W1", "GR", 1150, 1305)]


@given(
    st.lists(st.sampled_from([np.nan, -1.0, 0.0, 2.0, 57.0, 1e5]), max_size=40), st.sampled_from([0, 0.1, 5])
)
def test_no_log_however_odd_stops_a_check(values, step):
    depth = 100 + step * np.arange(len(values))
    inspection = inspect_well(well_of(dict.fromkeys(UNITS, np.array(values)), depth))
    assert inspection.obstacles == ()
    assert all(depth[0] <= f.top <= f.base <= depth[-1] + 1e-9 for f in inspection.findings)


def test_an_index_with_no_unit_is_said_once_and_impossible_values_are_still_found():
    well = pk.Well("A", pk.Curve("DEPT", [1, 2, 3]), {"NPHI": pk.Q([0.2, 623, 0.2], "v/v")})
    with pytest.warns(pk.PetrokitWarning, match="Not checked for .*flat.*--unit DEPT=m") as said:
        assert [f.problem for f in pk.check_logs(well)] == ["impossible"]
    assert len(said) == 1


def test_scripts_use_the_flags_on_logs_that_the_well_may_lack():
    logs = sound()
    logs["GR"][10:50] = 60
    run = pk.compile(
        "A = flag_flat(GR)\nB = flag_spike(optional(PEF)) or flag_impossible(optional(PEF))"
    ).run(well_of(logs))
    assert run.well["A"].values.sum() == 40 and run.well["B"].valid == 0 and not run.warnings


VOLVE = {
    "volve/19A_logs.csv": "15/9-19 A",
    "volve/19SR_logs.las": "15/9-19 SR",
    "volve/F12_logs.las": "15/9-F-12",
    "volve/F1B_logs.las": "15/9-F-1 B",
    "binary/volve_F15C_logs.dlis": "15/9-F-15 C",
}


@pytest.mark.parametrize("file", VOLVE)
def test_volve_faults_are_found_and_hugin_is_left_alone(data, file):
    well = pk.read(data / file, name=VOLVE[file], tops=data / "volve/picks.dat", depth_unit="m")
    findings, depth = pk.check_logs(well), well.depth.values

    def flagged(wanted):
        return np.any([(depth >= f.top) & (depth <= f.base) for f in findings if wanted(f)], axis=0)

    assert flagged(lambda f: f.problem != "washout")[well.zones["Hugin"].mask].mean() < 0.02
    if "F12" in file:
        assert flagged(lambda f: (f.curve, f.problem) == ("GR", "flat"))[depth > 3510].all()
    if "19A" in file:
        assert np.array_equal(flagged(lambda f: f.problem == "impossible"), well["NPHI"].values > 1)


def test_real_casing_is_found_and_real_carbonate_is_not(data):
    density = [f for f in pk.check_logs(pk.read(data / "las_field/p135.las")) if f.curve == "RHOB"]
    assert [(f.problem, round(f.base)) for f in density] == [("casing", pytest.approx(268, abs=1))]
    assert [f for file in sorted(data.glob("costa/*.las")) for f in pk.check_logs(pk.read(file))] == []
