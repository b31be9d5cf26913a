import pickle

import numpy as np
import pytest

import petrokit as pk
from petrokit._plots.content.default_tracks import automatic_tracks
from petrokit._plots.content.layout import Layout
from plots.pictures import dots, is_coloured, label_faults, line, patch, track, well_of, words, zone

NAN = np.nan


def flat(value, unit, rows=20):
    return pk.Q(np.full(rows, value), unit)


def headings(figure):
    return [axes.get_label() for axes in figure.axes[1:]]


def test_tracks_are_chosen_by_family_on_the_customary_scales():
    well = well_of(
        KLOGH=flat(10, "mD"),
        NEU=flat(30, "%"),
        DEN=flat(2450, "kg/m3"),
        ILD=flat(20, "ohm.m"),
        RT=flat(2, "ohm.m"),
        CALI=flat(215.9, "mm"),
        GR=flat(30, "gAPI"),
        SW=flat(0.25, "v/v"),
    )
    figure = well.plot()
    assert headings(figure) == ["GR, CALI", "RT", "DEN, NEU", "SW", "KLOGH"]
    places = {"GR": 0.2, "CALI": 0.25, "RT": 0.25, "DEN": 0.5, "NEU": 0.25, "SW": 0.75, "KLOGH": 0.5}
    assert {name: line(figure, name)[0][0] for name in places} == pytest.approx(places)
    assert track(figure, "GR").get_ylim() == (1009.5, 1000)
    assert {"1.95", "g/cm3", "2.95", "0.45", "−0.15", "Not shown: ILD"} <= set(words(figure))


def test_density_and_neutron_stay_compatible_when_stretched():
    # Limestone of 60 % porosity is off both customary scales.
    figure = well_of(RHOB=flat(2.71 - 0.6 * 1.71, "g/cm3"), NPHI=flat(0.6, "v/v")).plot()
    assert line(figure, "RHOB")[0][0] == pytest.approx(line(figure, "NPHI")[0][0], abs=0.02)
    assert {"1.45", "0.75"} <= set(words(figure))


def test_only_crossover_is_yellow():
    neutron = np.r_[np.full(10, 0.05), np.full(10, 0.44)]
    figure = well_of(RHOB=flat(2.3, "g/cm3"), NPHI=pk.Q(neutron, "v/v")).plot()
    image, axes = dots(figure), track(figure, "RHOB")
    red, green, blue = np.median(patch(image, axes, 0.4, 0.6, 1001, 1004), axis=(0, 1))
    assert min(red, green) > 200 > 120 > blue
    assert not is_coloured(patch(image, axes, 0.08, 0.3, 1006, 1009))


@pytest.mark.parametrize("missing", ["values", "rows"])
def test_nothing_is_drawn_across_a_gap(missing):
    depth = np.arange(1000, 1100, 0.01)
    gap = (depth > 1040) & (depth < 1060)
    logs = {"RHOB": (2.1, "g/cm3"), "NPHI": (0.1, "v/v"), "SW": (0.3, "v/v"), "NET": (1, "")}
    kept = ~gap if missing == "rows" else slice(None)
    curves = {name: pk.Q(np.where(gap, NAN, value)[kept], unit) for name, (value, unit) in logs.items()}
    figure = well_of(depth[kept], **curves).plot()
    image = dots(figure)
    for name in logs:
        assert is_coloured(patch(image, track(figure, name), 0, 1, 1030, 1039))
        assert not is_coloured(patch(image, track(figure, name), 0, 1, 1040.5, 1059.5))


def test_one_sample_in_300_000_shows():
    depth = 1000 + 0.01 * np.arange(300_000)
    gr, lone, flag = np.full(len(depth), 30.0), np.full(len(depth), NAN), np.zeros(len(depth))
    gr[123_457], lone[123_457], flag[123_457] = 140, 90, 1
    figure = well_of(depth, GR=pk.Q(gr, "gAPI"), DT=pk.Q(lone, "us/ft"), COAL=flag).plot()
    image = dots(figure)
    for name, left, right in (("GR", 0.85, 0.92), ("DT", 0.45, 0.55), ("COAL", 0.3, 0.7)):
        assert is_coloured(patch(image, track(figure, name), left, right, 2228, 2241))
        assert not is_coloured(patch(image, track(figure, name), left, right, 2260, 3900))


def test_a_value_off_the_scale_runs_along_the_edge():
    figure = well_of(RT=pk.Q([*[5] * 30, 0, 1e5], "ohm.m")).plot()
    assert line(figure, "RT")[0][-2:] == pytest.approx([0, 1], abs=0.02)


def test_a_log_recorded_upwards_is_drawn_downwards():
    across, depth = line(well_of([1002, 1001, 1000], GR=pk.Q([30, 60, 90], "gAPI")).plot(), "GR")
    assert depth.tolist() == [1000, 1001, 1002]
    assert across == pytest.approx([0.6, 0.4, 0.2])


def test_a_second_tool_is_shown_where_it_logged_another_part_of_the_hole():
    upper, lower = (pk.Q(np.where(np.arange(20) // 10 == half, 5, NAN), "ohm.m") for half in (0, 1))
    assert headings(well_of(ILD=upper, LLD=lower).plot()) == ["LLD, ILD"]


def test_a_resampled_flag_is_still_a_flag():
    figure = well_of(SAND_FLAG=[0, 0.0065, 0.9948, 1]).plot()
    assert not track(figure, "SAND_FLAG").lines
    assert track(figure, "SAND_FLAG").patches[-1].get_path().vertices[:, 1].min() == 1000.75


def test_a_unit_in_doubt_is_shown_as_doubtful():
    figure = well_of(RHOB=pk.Curve("RHOB", [2300, 2500]), RT=pk.Curve("RT", [2, 20], "UNKNOWN?")).plot()
    assert {"unit?", "2300", "2500", "UNKNOWN?"} <= set(words(figure))


def test_core_points_join_their_tracks_in_the_units_of_the_logs():
    core = pk.Table({"CPOR": pk.Q([25, 10], "%"), "CKHL": pk.Q([1, 0.01], "D")}, pk.Q([3290, 3300], "ft"))
    figure = well_of(PHIE=flat(0.2, "v/v"), PERM=flat(10, "mD")).with_tables(core=core).plot()
    assert headings(figure) == ["PHIE, CPOR", "PERM, CKHL"]
    np.testing.assert_allclose(line(figure, "CPOR"), [[0.5, 0.8], [1002.792, 1005.84]])
    assert line(figure, "CKHL")[0] == pytest.approx([5 / 6, 0.5])
    assert track(figure, "CPOR").lines[-1].get_linestyle() == "None"


def test_the_t2_peak_lies_under_its_log_mean():
    times = np.geomspace(0.001, 10, 41)
    bins = np.tile(np.where(np.isclose(times, 1), 0.1, 0), (20, 1))
    distribution = pk.Curve("BINS", bins, "v/v", axis=pk.Q(times, "s"))
    figure = well_of(BINS=distribution, T2LM=flat(1000, "ms")).plot()
    row = track(figure, "BINS").images[0].get_array()[400]
    assert np.flatnonzero(row).mean() / (len(row) - 1) == pytest.approx(0.75, abs=0.01)
    assert line(figure, "T2LM")[0][0] == pytest.approx(0.75)


def test_a_zone_plots_its_own_depths_with_vertical_depth_beside_them():
    survey = pk.Survey(pk.Q([0, 2000], "m"), [60, 60], [0, 0], tie_in=pk.Q([0, 0, 0], "m"), datum="25 m")
    zones = [zone("Seal", 1000, 1002), zone("Sand", 1002, 1008)]
    figure = well_of(GR=flat(30, "gAPI"), zones=zones).with_survey(survey).zones["Sand"].plot()
    assert track(figure, "GR").get_ylim() == (1008, 1002)
    assert {"Sand", "TVDSS\nm", "1004.0", "477.0"} <= set(words(figure))
    assert "Seal" not in words(figure)


def test_traces_and_tracks_set_scales_in_any_unit():
    m = pk.models
    well = well_of(GR=flat(50, "gAPI"), RHOB=flat(2.25, "g/cm3"), RT=flat(10, "ohm.m"))
    layout = m.log_layout(
        m.track(m.trace("GR", right=200), m.trace(well["RHOB"], "2000 kg/m3", "3 g/cm3")),
        m.track("RT", left=0, right=40, log=False),
    )
    figure = well.plot(layout=pickle.loads(pickle.dumps(layout)), top="3290 ft", base=1008)
    assert [line(figure, name)[0][0] for name in ("GR", "RHOB", "RT")] == pytest.approx([0.25] * 3)
    assert {"kg/m3", "3000"} <= set(words(figure))
    assert track(figure, "GR").get_ylim() == pytest.approx((1008, 1002.792))


def test_a_layout_leaves_out_what_the_well_lacks():
    with pytest.warns(pk.PetrokitWarning, match="leaves out DTS, core.CPOR"):
        figure = well_of(GR=flat(50, "gAPI")).plot(layout=[["GR", "DTS"], "core.CPOR"])
    assert headings(figure) == ["GR"]


def test_outputs_join_their_kin_and_percentiles_make_a_band():
    fractions = ["PHIE", "PHIE_P10", "PHIE_P90", "SW_ARCHIE", "SW", "OTHER"]
    well = well_of(
        GR=flat(50, "gAPI"),
        DTS=flat(150, "us/ft"),
        K=flat(5, "mD"),
        PAY=flat(1, ""),
        **{name: flat(0.2, "v/v") for name in fractions},
    )
    layout = Layout(tuple(automatic_tracks(well, [*fractions, "K", "PAY"])))
    assert repr(layout) == "<Layout GR | PHIE | SW, SW_ARCHIE | K | OTHER | PAY>"
    assert "PHIE (P10–P90)" in words(well.plot(layout=layout))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"top": 5000}, "run from 1000 to 1009.5 m"),
        ({"top": 1008, "base": 1002}, "Swap them"),
        ({"top": "3 ms"}, "top of the plot"),
        ({"base": "deep"}, "base of the plot"),
        ({"layout": [["GRR"]]}, "Did you mean GR"),
        ({"layout": 3}, "A layout is"),
        ({"layout": [[3]]}, "A track holds"),
        ({"layout": ["GR"] * 41}, "up to 40 tracks"),
    ],
)
def test_mistakes_are_explained(options, message):
    with pytest.raises(pk.PetrokitError, match=message):
        well_of(GR=flat(50, "gAPI")).plot(**options)


@pytest.mark.parametrize(
    ("scale", "message"), [((0, 100), "logarithmic"), ((5, 5), "starts and ends"), (("1 m", "2 m"), "ohm.m")]
)
def test_an_impossible_scale_is_explained(scale, message):
    with pytest.raises(pk.PetrokitError, match=message):
        well_of(RT=flat(5, "ohm.m")).plot(layout=[pk.models.trace("RT", *scale)])


def test_a_well_without_values_has_no_plot():
    with pytest.raises(pk.PetrokitError, match="no curve with values"):
        well_of(GR=flat(NAN, "gAPI")).plot()


def test_no_label_is_clipped_or_overlaps_in_a_crowded_plot():
    long = "A_NAME_FAR_TOO_LONG_FOR_ANY_TRACK_" * 3
    random = np.random.default_rng(1)
    curves = [
        pk.Curve(long, random.normal(-1.234e-7, 1e-9, 200), "some-long-unit/per-another"),
        pk.Curve("HUGE", random.normal(123456, 5, 200), "kg/m3*m/s"),
        pk.Curve(f"{long}FLAG", random.random(200) > 0.5),
        pk.Curve("FACIES", random.choice(["sand", long, "W" * 30], 200)),
        pk.Curve("ECHOES", random.random((200, 50)), "v/v"),
        pk.Curve("PERM", 10 ** random.uniform(-9, 9, 200), "mD"),
    ]
    zones = [zone(f"Formation with a long name {at}", 1050 + at / 10, 1050.1 + at / 10) for at in range(60)]
    well = well_of(name=long, zones=[zone("Group", 1000, 1090), *zones], **{c.name: c for c in curves})
    assert label_faults(well.plot(layout=[[long, "HUGE"], *(curve.name for curve in curves)])) == []


def test_the_path_is_drawn_to_scale():
    radius = 2000 / np.pi
    figure = pk.Survey(pk.Q([0, 1000], "m"), [0, 90], [90, 90]).plot()
    offset, down = figure.axes[1].lines[0].get_data()
    assert np.hypot(offset - radius, down) == pytest.approx(radius)
    assert figure.axes[1].yaxis_inverted()
    assert "Section towards 90°" in words(figure)
    assert label_faults(figure) == []
