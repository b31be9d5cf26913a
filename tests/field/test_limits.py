"""--zone, --top and --base, and --set aimed at a zone."""

import attrs
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import petrokit as pk

SCRIPT = """
param K = 1
zone Top; param K = 5; report ONLY_TOP = mean(GR); end
X = K*GR
report H = thickness(TRUE)
report NET = thickness(GR < 60)
report MEAN = mean(X)
"""
DEPTH = np.arange(1000, 1040.1, 0.5)


def well(
    name="A-1", tops=(1000, 1010.2, 1020.4, 1030), unit="m", names=("Top", "Hugin Fm.", "Shale", "Base")
):
    ends = pk.Q([*tops, 1041], "m")
    zones = [pk.Zone(zone, ends[at], ends[at + 1]) for at, zone in enumerate(names)]
    core = pk.Table({"CPOR": pk.Q([10, 20, 30], "%")}, pk.Q([1005, 1015, 1025], "m"))
    curves = {"GR": pk.Q(60 + 40 * np.sin(DEPTH), "gAPI")}
    return pk.Well(name, pk.Q(DEPTH, "m"), curves, zones=zones, tables={"core": core}).to(unit)


def figures(run, zone):
    return [run.value(name, zone).magnitude for name in ("H", "NET", "MEAN")]


@settings(max_examples=15, deadline=None, derandomize=True)
@given(st.floats(1005, 1012), st.floats(1014, 1025))
def test_a_zone_alone_has_the_figures_that_it_has_in_the_whole_well(top, base):
    one, script = well(tops=(1000, top, base, 1030)), pk.compile(SCRIPT)
    limited = pk.run_field(script, one, zone="hugin")
    whole = figures(script.run(one), "Hugin")
    assert figures(limited, "Hugin") == pytest.approx(whole)
    assert figures(limited, "ALL") == pytest.approx(whole)
    assert whole[0] == pytest.approx(base - top, abs=1e-3)
    assert {row.zone for row in limited.report} == {"Hugin Fm.", "ALL"}


def test_zones_that_lie_apart_and_the_file_that_is_written(tmp_path):
    run = pk.run_field(SCRIPT, well(), tmp_path, zone=["Hugin", "Base"], base=1035, html=False, strict=True)
    assert run.value("H").magnitude == pytest.approx(10.2 + 5)
    written = pk.read(tmp_path / "A-1.las")
    depth = written.depth.values
    assert depth.tolist() == np.arange(1010.5, 1035.1, 0.5).tolist()
    assert np.isnan(written["X"].values).tolist() == ((depth > 1020.4) & (depth < 1030)).tolist()


def test_depths_with_a_unit_serve_wells_in_any_unit_and_bare_ones_do_not():
    wells = [well(), well("B-2", unit="ft")]
    run = pk.run_field(SCRIPT, wells, top="1005.1 m", base=pk.Q(1015, "m").to("ft"))
    assert [run.value("H", zone).m_as("m") for zone in ("Top", "Hugin", "ALL")] == pytest.approx(
        [10.2, 9.6, 19.8]
    )
    with pytest.raises(pk.PetrokitError, match="need a unit here, since A-1 is in m and B-2 is in ft"):
        pk.run_field(SCRIPT, wells, top=1005)


def test_core_outside_the_limits_is_left_out():
    assert pk.run_field("report P [%] = mean(core.CPOR)", well(), top=1010).value(
        "P"
    ).magnitude == pytest.approx(25)


def test_well_without_the_zone_is_left_out_and_is_no_failure():
    other = well("B-2", names=("Top", "Ty", "Shale", "Base"))
    with pytest.warns(pk.PetrokitWarning, match="B-2: Left out. There is no zone 'Hugin'"):
        run = pk.run_field(SCRIPT, [well(), other], zone="Hugin")
    assert run.wells == ("A-1",) and not run.failures


@pytest.mark.parametrize(
    ("limits", "message"),
    [
        ({"zone": "Huggin"}, "No well has anything .* nearest name is 'Hugin Fm.'"),
        ({"top": 2000}, "no logs from 2000"),
        ({"top": 1020, "base": 1010}, "must lie above"),
        ({"top": "3 kg"}, "--top"),
        ({"base": "deep"}, "deep"),
    ],
)
def test_limits_that_leave_nothing_are_an_error(limits, message):
    with pytest.raises(pk.PetrokitError, match=message):
        pk.run_field(SCRIPT, [well(), well("B-2")], **limits)


def test_other_limits_are_not_resumed_over(tmp_path):
    well().write(tmp_path / "a.las")
    for top in (1010, 1020):
        run = pk.run_field(
            "report H = thickness(TRUE)", tmp_path / "a.las", tmp_path / "out", top=top, html=False
        )
        assert run.value("H").magnitude == pytest.approx(1040.25 - top)


@pytest.mark.parametrize(
    ("parameters", "expected"),
    [
        ({"hugin:k": 2}, [5, 2, 7, 1]),
        ({"Top:K": 2, "Shale: K": 3}, [2, 1, 3, 1]),
        ({"Hugin Fm.:K": 2, "K": 9}, [9, 2, 9, 9]),
    ],
)
def test_set_aimed_at_a_zone_wins_there_and_changes_nothing_else(parameters, expected):
    one = well()
    zones = [
        pk.Zone(z.name, z.top, z.base, {"K": 7} if z.name == "Shale" else {}) for z in one.zones.values()
    ]
    run = pk.compile(SCRIPT).run(attrs.evolve(one, zones=zones), parameters)
    assert (run.well["X"].values / run.well["GR"].values)[[10, 30, 50, 70]] == pytest.approx(expected)


def test_set_aimed_amiss_is_told():
    script = pk.compile(SCRIPT)
    with pytest.warns(pk.PetrokitWarning, match="has no effect.*nearest name is 'Hugin Fm.'"):
        script.run(well(), {"Huggin:K": 2})
    with pytest.raises(pk.PetrokitError, match="no parameter KK"):
        script.run(well(), {"Hugin:KK": 2})
    with pytest.raises(pk.PetrokitError, match="twice for Hugin"):
        script.run(well(), {"Hugin:K": 2, "Hugin Fm:K": 3})
    with pytest.raises(pk.PetrokitError, match="has no unit"):
        pk.compile("param R = 900 [kg/m3]; X = R*GR").run(well(), {"Hugin:R": 950})


def test_default_that_is_overridden_was_fed_nothing():
    run = pk.compile("param LINE = percentile(GR, 5); X = GR - LINE").run(well(), {"LINE": 30})
    assert not run.notes


def test_totals_are_in_the_first_wells_unit_though_it_lacks_the_top_zone():
    wells = [well(), well("B-2", tops=(1000, 1015, 1020.4, 1030), unit="ft")]
    total = pk.run_field(SCRIPT, wells, top="1012 m").value("H")
    assert (total.magnitude, total.unit) == (pytest.approx(2 * 28.25), "m")
