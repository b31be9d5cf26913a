"""Shading, volumes, intervals and wrapping, checked by the areas that they cover."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import petrokit as pk
from petrokit._plots.content.layout import as_tracks
from petrokit._plots.content.log_sheet import plan_sheet
from petrokit._plots.content.outlines import areas_of
from petrokit._plots.content.patterns import rock_named
from plots.pictures import dots, label_faults, line, patch, track, well_of, words

m = pk.models


def volume(value):
    return pk.Q(np.full(11, value) if np.isscalar(value) else value, "v/v")


def columns(well, layout):
    return plan_sheet(as_tracks(layout), well).columns


def covered(area):
    """Its area by the shoelace formula, in track widths times metres."""
    parts = (part.T for part in np.split(area.corners, area.starts[1:]))
    return sum(abs(x @ np.roll(y - y[0], 1) - (y - y[0]) @ np.roll(x, 1)) / 2 for x, y in parts)


def shares(well, layout):
    (column,) = columns(well, layout)
    return {area.look.label: covered(area) / 5 for area in areas_of(column)}  # the wells are 5 m long


@pytest.mark.parametrize(
    ("shading", "share"),
    [
        (m.shading("PHIE", "right"), 0.4),
        (m.shading("PHIE", "left"), 0.6),
        (m.shading("PHIE", "BVW"), 0.3),
        (m.shading("PHIE", value=0.1), 0.2),
        (m.shading("PHIE", value="10 %", side="left"), 0.2),
        (m.shading("PHIE", value=0.1, side="right"), 0),
    ],
)
def test_shading_reaches_an_edge_a_value_or_a_curve(shading, share):
    well = well_of(PHIE=volume(0.2), BVW=volume(0.05))
    assert list(shares(well, m.track(shading)).values()) == pytest.approx([share])


def test_a_script_shades_between_its_own_curves():
    script = (
        "WET = PHIE/4\nreport LOGS = log_plot(track(PHIE, WET, shading(PHIE, WET), left = 0.5, right = 0))"
    )
    (column,) = pk.compile(script).run(well_of(PHIE=volume(0.2)))["LOGS"]._sheet.columns
    assert column.name == "PHIE, WET"
    assert covered(*areas_of(column)) == pytest.approx(1.5)


def test_volumes_are_drawn_as_they_are():
    well = well_of(VSH=volume(0.3), VCALCITE=pk.Q([10] * 11, "%"), PHIE=volume(0.2), SW=volume(0.25))
    layout = m.volume_track("VSH", "VCALCITE", porosity="PHIE", saturation="SW", rest="sandstone")
    expected = {"shale": 0.3, "limestone": 0.1, "sandstone": 0.4, "hydrocarbon": 0.15, "water": 0.05}
    assert shares(well, layout) == pytest.approx(expected)
    assert [fill.look.pattern for fill in columns(well, layout)[0].fills] == [
        "dashes",
        "bricks",
        "dots",
        "",
        "",
    ]


@settings(max_examples=30, deadline=None, derandomize=True)
@given(st.floats(0, 1), st.floats(0, 0.5), st.floats(0, 1))
def test_volumes_fill_the_track_and_the_fluids_stay_true(shale, porosity, saturation):
    well = well_of(VSH=volume(shale), PHIT=volume(porosity), SW=volume(saturation))
    drawn = shares(well, m.volume_track("VSH", porosity="PHIT", saturation="SW"))
    assert sum(drawn.values()) == pytest.approx(1, abs=0.005)
    assert drawn["hydrocarbon"] == pytest.approx(porosity * (1 - saturation), abs=1e-9)


def test_pores_of_unknown_saturation_are_left_blank():
    well = well_of(PHIE=volume(0.4), SW=volume([0.5] * 5 + [np.nan] * 6))
    figure = well.plot(layout=m.volume_track(porosity="PHIE", saturation="SW"))
    image, axes = dots(figure), track(figure, "PHIE")
    assert patch(image, axes, 0.65, 0.95, 1003, 1004.5).min() == 255
    assert patch(image, axes, 0.65, 0.75, 1000.5, 1001.5).max() < 150


def test_cpi_pairs_a_saturation_with_the_porosity_that_it_was_made_for(recwarn):
    well = well_of(PHIE=volume(0.15), PHIF=volume(0.2), SW=volume(0.5), BVW=volume(0.1), PAY=[1] * 11)
    assert [column.name for column in columns(well, m.log_template("cpi"))] == [
        "PHIF",
        "SW",
        "PHIF, SW",
        "PAY",
    ]
    assert not recwarn.list


def test_a_scripts_saturation_is_not_paired_with_an_operators_porosity():
    operators = well_of(PHIF=volume(0.2), BVW=volume(0.1))
    well = pk.compile("PHIE = 0.9*PHIF\nSW = 0.09/PHIE").run(operators).well
    assert columns(well, ["SW.porosity"])[0].name == "PHIE"


def test_a_curve_that_wraps_comes_back_at_the_other_edge():
    figure = well_of(GR=pk.Q([30, 30, 30, 180, 30], "gAPI")).plot(layout=[m.trace("GR", wrap=True)])
    assert line(figure, "GR")[0][0] == pytest.approx(0.2)
    across, depth = track(figure, "GR").lines[-1].get_data()
    assert (across.max(), depth[across.argmax()]) == pytest.approx((0.2, 1001.5))


def described(**table):
    return well_of(GR=pk.Q([30] * 21, "gAPI")).with_tables(core=pk.Table(table))


def test_intervals_are_drawn_from_top_to_base_in_their_own_unit():
    ends = pk.Q(np.array([1001, 1003, 1004, 1008]) / 0.3048, "ft")
    well = described(TOP=ends[:-1], BASE=ends[1:], LITHOLOGY=["Sandstone", "sandy mudstone", "Sandstone"])
    _, column = columns(well, ["GR", m.interval_track()])
    drawn = {(area.look.label, area.look.pattern): covered(area) for area in areas_of(column)}
    assert drawn == pytest.approx({("Sandstone", "dots"): 6, ("sandy mudstone", "dashes"): 1})


def test_two_descriptions_in_one_table_get_a_column_each():
    kinds, classes = ["facies", "facies", "rock"], ["channel", "levee", "limestone"]
    well = described(TOP=[1000, 1005, 1000], BASE=[1005, 1010, 1010], KIND=kinds, CLASS=classes)
    assert [(c.kind, c.name) for c in columns(well, m.interval_track("core.CLASS"))] == [
        ("intervals", "facies"),
        ("lithology", "rock"),
    ]
    figure = well.plot(layout=["GR", m.interval_track(only="facies")])
    assert {"channel", "levee"} <= set(words(figure))
    assert "limestone" not in words(figure)
    assert label_faults(figure) == []


@pytest.mark.parametrize(
    ("text", "rock"),
    [
        ("SH.SLTY-X-X", "shale"),
        ("SST", "sandstone"),
        ("oil-stained sandstone", "sandstone"),
        ("sand and shale", None),
    ],
)
def test_rocks_are_known_by_their_descriptions(text, rock):
    assert getattr(rock_named(text), "label", None) == rock


@pytest.mark.parametrize(
    ("layout", "message"),
    [
        (lambda: m.shading("GR"), "Shade to one thing"),
        (lambda: m.track(m.shading("GR", value="3 m")), "The shading of GR"),
        (lambda: m.volume_track("VSH", saturation="SW"), "Give the porosity too"),
        (lambda: m.volume_track(porosity="GR"), "gAPI"),
        (lambda: m.interval_track("core.FACIES"), "needs columns called TOP and BASE"),
    ],
)
def test_mistakes_are_explained(layout, message):
    with pytest.raises(pk.PetrokitError, match=message):
        columns(described(FACIES=["bar"]), layout())
