"""Editing logs from a script: repairs, splices, patches, normalization, depth shifts and proposed zones."""

import itertools
import re
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import petrokit as pk

NULL = np.nan
MANUAL = Path(__file__).parents[2] / "docs" / "quality-control.md"


def well_of(step=0.15, name="A", zones=(), **logs):
    length = len(next(iter(logs.values()))[0])
    depth = pk.Q(1000 + step * np.arange(length), "m")
    return pk.Well(name, depth, {key: pk.Q(*log) for key, log in logs.items()}, zones=zones)


def beds(length, seed=0):
    random = np.random.default_rng(seed)
    layers = np.repeat(random.random(length), random.integers(3, 14, length))[: length + 2]
    return np.convolve(layers, [0.25, 0.5, 0.25], "valid")


def test_an_edited_log_keeps_its_unit_and_family_and_says_how_it_was_made():
    well = well_of(NPHI=([20, 21, 22, 623, 24, 25, 26], "%"))
    script = "let CLEAN = despike(NPHI)\nHALF [%] = CLEAN / 2\nBAD = flag_impossible(CLEAN)"
    out = pk.compile(script).run(well).well
    assert out["HALF"].values == pytest.approx(np.arange(20, 27) / 2) and not out["BAD"].values.any()
    assert "despike(NPHI)" in str(out["HALF"].provenance) and "logs.despike" in out["HALF"].provenance.models
    assert well.models.despike("NPHI").provenance.inputs == {"log": "NPHI"}
    with pytest.raises(pk.ScriptError):
        pk.compile("X = despike(RHOB) + DT")


def test_null_flagged_takes_out_only_what_is_flagged():
    well = well_of(RHOB=([2.3, -0.6, 2.4, 2.5], "g/cm3"), DRHO=([0, 0, 0.3, NULL], "g/cm3"))
    out = pk.compile("A = null_flagged(RHOB)\nB = null_flagged(RHOB, DRHO > 0.2, RHOB < 0)").run(well).well
    np.testing.assert_array_equal(out["A"].values, [2.3, NULL, 2.4, 2.5])
    np.testing.assert_array_equal(out["B"].values, [2.3, NULL, NULL, 2.5])
    with pytest.raises(pk.PetrokitError, match="must be 1, 0 or null"):
        pk.models.null_flagged(well["RHOB"], [0, 0.3, 1, 0])


@pytest.mark.parametrize(
    ("rule", "expected"),
    [
        ("", [2, 2, 2, 2, 2.08]),
        (", overlap = 'lower'", [2, 2.08, 2.08, 2.08, 2.08]),
        (", overlap = 'mean'", [2, 2.04, 2.04, 2.04, 2.08]),
        (", overlap = 'blend'", [2, 2.02, 2.04, 2.06, 2.08]),
        (", at = 1002 [m]", [2, 2, 2.08, 2.08, 2.08]),
    ],
)
def test_splice_rules(rule, expected):
    well = well_of(1, DEN=([2, 2, 2, 2, NULL], "g/cm3"), RHOZ=([NULL, *[2080] * 4], "kg/m3"))
    assert pk.compile(f"RHOB = splice(DEN, RHOZ{rule})").run(well).well["RHOB"].values == pytest.approx(
        expected
    )


def test_a_blend_covers_only_the_true_overlap_of_runs_that_were_joined_on_reading():
    well = well_of(1, GR=([10, 10, 10, 13, 13], "gAPI"), GR_2=([NULL, 13, 13, 13, 13], "gAPI"))
    assert well.models.splice("GR", "GR_2", overlap="blend").values == pytest.approx([10, 11, 12, 13, 13])


def test_splice_speaks_of_runs_that_disagree_or_are_not_the_same_log():
    well = well_of(1, GR=([40, 40], "gAPI"), GR_2=([90, 90], "gAPI"), DT=([90, 90], "us/ft"))
    with pytest.warns(pk.PetrokitWarning, match="GR reads about 40 and GR_2 90"):
        well.models.splice("GR", "GR_2")
    with pytest.raises(pk.UnitError):
        well.models.splice("GR", "DT")
    with pytest.raises(pk.PetrokitError, match="outside the well"):
        well.models.splice("GR", "GR_2", at=pk.Q("1000 ft"))


def test_the_manuals_script_rebuilds_the_contractors_composite(data):
    (script,) = re.findall(r"```pk\n(# composite.*?)```", MANUAL.read_text(encoding="utf-8"), re.DOTALL)
    runs = pk.read(data / "runs/F7_run6_raw.json", splice=data / "runs/F7_run7_raw.json")
    ours, theirs = pk.compile(script).run(runs).well, pk.read(data / "runs/F7_composite.json")
    for name in ("GR", "RDEP", "RMED"):
        np.testing.assert_allclose(ours[name].values, theirs[name].values, atol=0.006)


def test_patch_follows_the_local_relation_and_changes_nothing_else():
    dt, rows = 70 + 40 * beds(4000), np.arange(4000)
    true = np.where(rows < 2000, 3.2 - dt / 100, 2.9 - dt / 200)
    bad = rows % 2000 // 50 == 20
    well = well_of(DT=(dt, "us/ft"), RHOB=(np.where(bad, 1.4, true), "g/cm3"), BAD=(bad * 1.0, ""))
    patched = pk.compile("RHOB = patch(RHOB, BAD, DT, optional(RT))").run(well).well["RHOB"].values
    assert patched == pytest.approx(true, abs=0.005) and np.array_equal(patched[~bad], true[~bad])


def test_patch_from_an_unrelated_log_is_null_and_says_so():
    well = well_of(GR=(100 * beds(1000, 1), "gAPI"), RHOB=(2 + beds(1000), "g/cm3"))
    bad = np.arange(1000) // 20 == 25
    with pytest.warns(pk.PetrokitWarning, match="20 of the 20 bad samples"):
        assert np.array_equal(np.isnan(pk.models.patch(well["RHOB"], bad, well["GR"]).values), bad)


ZONES = [pk.Zone("Upper", *pk.Q([1000, 1045], "m")), pk.Zone("Lower", *pk.Q([1045, 1090], "m"))]
TRUE_GR = 20 + 100 * beds(600)


@given(st.floats(0.6, 1.8), st.floats(0, 40))
def test_normalize_undoes_any_gain_and_offset_in_each_zone(gain, offset):
    key = well_of(zones=ZONES, GR=(TRUE_GR, "gAPI"))
    read = np.where(key.zones["Lower"].mask, gain * TRUE_GR + offset, TRUE_GR + 5)
    found = well_of(zones=ZONES, GR=(read, "gAPI")).models.normalize("GR", key.models.log_levels("GR"))
    assert found.values == pytest.approx(TRUE_GR, abs=1e-3)


def test_saved_levels_serve_a_well_in_other_units(tmp_path):
    well_of(zones=ZONES, RHOB=(2 + TRUE_GR / 200, "g/cm3")).models.log_levels("RHOB").save(
        tmp_path / "key.pk"
    )
    zones = [ZONES[0], pk.Zone("Other", *pk.Q([1045, 1090], "m"))]
    heavy = well_of(zones=zones, DEN=(2100 + TRUE_GR * 5, "kg/m3"))
    found = heavy.models.normalize("RHOB", pk.load(tmp_path / "key.pk"), "shift").values
    inside = heavy.zones["Upper"].mask
    assert (
        found[inside] == pytest.approx(2000 + TRUE_GR[inside] * 5, abs=0.01)
        and np.isnan(found[~inside]).all()
    )
    with pytest.raises(pk.PetrokitError, match="none of the reference's zones"):
        heavy.with_zones([]).models.normalize("RHOB", pk.load(tmp_path / "key.pk"))


def test_a_pooled_run_brings_the_odd_well_to_the_field_and_leaves_the_rest(tmp_path):
    wells = [
        well_of(name=f"W{i}", zones=ZONES, GR=(TRUE_GR * gain, "gAPI")) for i, gain in enumerate([1, 1.6, 1])
    ]
    script = pk.compile("GR_N = normalize(GR, log_levels(GR))")
    pk.run_field(script, wells, pool=True, output=tmp_path)
    for well in wells:
        assert pk.read(tmp_path / f"{well.name}.las")["GR_N"].values == pytest.approx(TRUE_GR, abs=2e-3)


def stretched(depth, values, period, amplitude):
    """The log with a smooth error in depth, and the shift at each depth that takes it out."""
    true = np.zeros(len(depth))
    for _ in range(10):
        true = amplitude * np.sin(2 * np.pi * (depth - true) / period)
    return np.interp(depth + amplitude * np.sin(2 * np.pi * depth / period), depth, values), true


def test_shift_by_depth_offset_takes_out_a_stretch_between_opposed_logs():
    shale, depth = beds(2000), 1000 + 0.15 * np.arange(2000)
    moved, true = stretched(depth, 0.4 - 0.3 * shale, 150, 1.2)
    well = well_of(RHOB=(2.1 + shale / 2, "g/cm3"), NPHI=(moved, "v/v"))
    script = "OFFSET = depth_offset(NPHI, RHOB, max_shift = 6 [ft])\nMATCHED = shift(NPHI, OFFSET)"
    out = pk.compile(script).run(well).well
    assert np.median(np.abs(out["OFFSET"].to("m").values - true)) < 0.08
    assert np.nanmedian(np.abs(out["MATCHED"].values - (0.4 - 0.3 * shale))) < 0.005


def test_unrelated_logs_are_unsure_and_have_no_offset():
    well = well_of(GR=(100 * beds(2000, 1), "gAPI"), NPHI=(beds(2000, 2) / 2, "v/v"))
    assert well.models.depth_offset_confidence("NPHI", "GR").values.max() < 0.8
    with pytest.warns(pk.PetrokitWarning, match="line up at no shift"):
        assert well.models.depth_offset("NPHI", "GR").valid == 0


@pytest.mark.parametrize(("number", "least_sure"), [(1, 0.7), (2, 0.25), (3, 0.5)])
def test_a_stretch_of_four_feet_in_a_real_neutron_is_recovered_or_marked_unsure(data, number, least_sure):
    well = pk.read(data / f"runs/aligned_{number}.csv", units={"DEPT": "ft"})
    moved, true = stretched(well.depth.values, well["NPHI"].values, 1000, 4)
    well, search = well.with_curves(NPHI=pk.Q(moved, "v/v")), pk.Q("6 ft")
    error = np.abs(well.models.depth_offset("NPHI", "RHOB", search).to("ft").values - true)
    sure = well.models.depth_offset_confidence("NPHI", "RHOB", search).values >= 0.8
    assert np.median(error[sure]) < 0.75 and sure.mean() > least_sure


def test_proposed_zones_find_planted_boundaries_to_the_sample_and_read_back_as_tops(tmp_path):
    random, lengths = np.random.default_rng(0), [3001, 1203, 2500, 2296]
    gr = np.repeat([110, 30, 30, 90], lengths) + random.normal(0, 8, 9000)
    rhob = np.repeat([2.4, 2.2, 2.65, 2.4], lengths) + random.normal(0, 0.03, 9000)
    well = well_of(GR=(gr, "gAPI"), RHOB=(rhob, "g/cm3"))
    found = well.models.propose_zones()
    assert np.bincount(found.number.values.astype(int))[1:].tolist() == lengths
    found.tops.write(tmp_path / "tops.csv")
    well.write(tmp_path / "A.las")
    zones = pk.read(tmp_path / "A.las", tops=tmp_path / "tops.csv").zones
    assert [zone.mask.sum() for zone in zones.values()] == lengths


@given(st.integers(0, 1000))
def test_proposed_zones_are_the_best_of_all_partitions(seed):
    gr = np.random.default_rng(seed).normal(80, 20, 12)
    number = well_of(1, GR=(gr, "gAPI")).models.propose_zones(count=3, thinnest=pk.Q("0 m")).number.values
    gr = np.clip(gr, *np.percentile(gr, [1, 99]))

    def misfit(cuts):
        return sum(part.var() * len(part) for part in np.split(gr, cuts))

    best = min(map(misfit, itertools.combinations(range(1, 12), 2)))
    assert misfit(np.flatnonzero(np.diff(number)) + 1) == pytest.approx(best)
