"""Panels, charts by well and the plan of paths."""

import attrs
import numpy as np
import pytest

import petrokit as pk
from petrokit._plots.content.well_paths import plan_of_paths
from petrokit._plots.results import chart_of_wells
from plots.pictures import label_faults, well_of, words, zone


def drilled(name, top, inclination=0, unit="m", sand=30):
    """A sand 40 m thick vertically, whose top lies `top` below the rig, with a spike 10 m under it."""
    stretch = 1 / np.cos(np.radians(inclination))
    vertical = np.arange(top - 50, top + 90, 0.5)
    gamma = np.where(vertical == top + 10, sand + 60.0, sand)
    tops = np.array([top - 50, top, top + 40, top + 90]) * stretch
    zones = [zone(own, *tops[at : at + 2]) for at, own in enumerate(["Seal", "Sand Fm.", "Floor"])]
    survey = pk.Survey(
        pk.Q([0, 9000], "m"), [inclination] * 2, [90, 90], tie_in=pk.Q([0, 0, 0], "m"), datum="20 m"
    )
    return well_of(vertical * stretch, name, zones, GR=pk.Q(gamma, "gAPI")).with_survey(survey).to(unit)


def spikes(figure):
    """The height of each well's spike on the page, in inches."""
    lines = (drawn for axes in figure.axes[1:] for drawn in axes.lines if drawn.get_label() == "GR")
    return [
        drawn.get_transform().transform(drawn.get_xydata())[drawn.get_xdata().argmax(), 1] / figure.dpi
        for drawn in lines
    ]


WELLS = [drilled("A", 2000), drilled("B", 2030, inclination=60, unit="ft")]


def test_flattening_levels_a_bed_in_wells_of_any_slant_and_unit():
    figure = pk.plot_wells(WELLS, flatten="sand")
    first, second = spikes(figure)
    assert first == pytest.approx(second, abs=1e-4)
    assert "TVDSS, flattened on the top of Sand Fm." in words(figure)
    assert label_faults(figure) == []


def test_hung_on_depth_the_wells_keep_their_true_offset_and_the_tops_are_joined():
    figure = pk.plot_wells(WELLS, scale=1000)
    first, second = spikes(figure)
    assert (first - second) * 25.4 == pytest.approx(30, abs=0.01)
    gap = next(axes for axes in figure.axes if axes.get_label() == "tops after A")
    ties = np.array(gap.collections[0].get_segments())[:, :, 1]
    np.testing.assert_allclose(ties, [[1930, 1960], [1980, 2010], [2020, 2050]], atol=1e-3)


def test_a_curve_has_one_scale_in_every_well():
    figure = pk.plot_wells([drilled("A", 2000), drilled("Hot", 2000, sand=200)])
    assert words(figure).count("225") == 2
    assert "150" not in words(figure)


def test_a_well_without_the_top_is_left_out_and_the_print_says_so():
    with pytest.warns(pk.PetrokitWarning, match="C is left out. It has no top of sand"):
        figure = pk.plot_wells([*WELLS, drilled("C", 2000).with_zones([])], flatten="sand")
    assert len(spikes(figure)) == 2
    assert any("C is left out" in text for text in words(figure))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"flatten": "Snad"}, "nearest name is 'Sand Fm.'"),
        ({"flatten": "Sand", "top": 1990}, "distances below the top"),
        ({"flatten": "Sand", "top": 1990, "base": 2050}, "distances below the top"),
        ({"layout": ["RHOB"]}, "There is no RHOB"),
    ],
)
def test_mistakes_are_explained(options, message):
    with pytest.raises(pk.PetrokitError, match=message):
        pk.plot_wells(WELLS, **options)


def test_a_histogram_by_well_has_each_wells_own_samples():
    wells = [drilled("A", 2000), drilled("B", 2000, sand=50), well_of(name="C", RT=pk.Q([1, 2], "ohm.m"))]
    with pytest.warns(pk.PetrokitWarning, match="C is left out"):
        chart = chart_of_wells(["GR"], wells, "Sand", "")
    assert [(name, len(values), np.median(values)) for name, _, values in chart._groups[:2]] == [
        ("A", 80, 30),
        ("B", 80, 50),
    ]


def test_a_histogram_has_a_row_for_each_value_of_a_text_curve():
    well = well_of(GR=pk.Q([20, 90, 30], "gAPI"), ROCK=["sand", "shale", "sand"])
    rows = {name: list(values) for name, _, values in well.models.histogram("GR", by="ROCK")._groups}
    assert rows == {"sand": [20, 30], "shale": [90], "All": [20, 90, 30]}


def test_a_pooled_script_draws_each_chart_once_for_the_field(tmp_path):
    script = (
        "report X = crossplot(GR, DEPTH, color = well_name())\nreport H = histogram(GR, by = well_name())"
    )
    pk.run_field(pk.compile(script), [drilled("A", 2000), drilled("B", 2050)], tmp_path, pool=True, jobs=1)
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert page.count('<img alt="X"') == page.count('<img alt="H"') == 1


def test_the_plan_is_a_map_only_where_every_wellhead_is_known():
    placed = [
        attrs.evolve(well, header={"XCOORD": x, "YCOORD": 700})
        for well, x in ((WELLS[0], 500), (WELLS[1].to("m"), 900))
    ]
    _, (_, east, north) = plan_of_paths(placed).paths
    assert (east[0], east[-1], north[-1]) == pytest.approx((900, 900 + 9000 * np.sin(np.radians(60)), 700))
    with pytest.warns(pk.PetrokitWarning, match="Not a map"):
        assert plan_of_paths([placed[0], WELLS[1]]).paths[0][1][0] == 0
