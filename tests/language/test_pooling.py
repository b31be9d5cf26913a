"""A pooled run against numpy on the wells' samples together, and against each well run alone."""

from typing import Annotated

import attrs
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import petrokit as pk
from petrokit._language.pool.pooled_run import run_pooled
from petrokit._language.script import Request
from petrokit._models.registry import REGISTRY
from small_wells import well_of


def named(name, well, **tables):
    return attrs.evolve(well, name=name, tables=tables)


def pooled(text, *wells, given=None):
    requests = given or [{}] * len(wells)
    return run_pooled(
        pk.compile(text), [(w, Request({}, own, {})) for w, own in zip(wells, requests, strict=True)]
    )


def rows(run, well="FIELD"):
    return {(row.zone, row.name): row.value for row in run.field.report if row.well == well}


A = named("A", well_of(GR=[10, 20, 30, 40], zones=[("Upper", -0.5, 1.5), ("Lower", 1.5, 3.5)]))
B = named("B", well_of(GR=[50, 60, 70, 80, 90, 100], zones=[("Lower", -0.5, 3.5), ("Base", 3.5, 5.5)]))


def test_figures_cover_the_field_by_zone_name():
    run = pooled(
        "report P = percentile(GR, 25); report M = mean(GR); report T = thickness(GR > 35); "
        "report H = highest(GR); report G = geometric_mean(GR)",
        A,
        B,
    )
    found, lower = rows(run), np.array([30, 40, 50, 60, 70, 80])
    assert [zone for zone, name in found if name == "P"] == ["Upper", "Lower", "Base", "ALL"]
    assert found["Lower", "P"] == pytest.approx(np.percentile(lower, 25))
    assert found["ALL", "P"] == pytest.approx(np.percentile(np.arange(10, 101, 10), 25))
    assert found["Lower", "G"] == pytest.approx(np.exp(np.log(lower).mean()))
    assert (found["ALL", "M"], found["Lower", "T"], found["Lower", "H"]) == pytest.approx((55, 5, 80))
    assert {row.well for row in run.field.report} == {"FIELD"}
    assert run.field.warnings == ()


def test_a_well_is_normalised_to_the_field():
    run = pooled("N = GR - mean(GR, over = 'well') + mean(GR, over = 'field')", A, B)
    assert run.wells[0].well["N"].values == pytest.approx([40, 50, 60, 70])
    assert run.wells[1].well["N"].values.mean() == pytest.approx(55)


def test_the_field_of_one_well_alone_is_warned_of():
    assert "--pool" in pk.compile("N = mean(GR, over = 'field')").run(A).warnings[0]


def test_a_figure_may_rest_on_another():
    run = pooled("let M = mean(GR, over = 'field'); report V = mean((GR - M)^2)", A, B)
    assert rows(run)["ALL", "V"] == pytest.approx(np.var(np.arange(10, 101, 10)))


def test_a_wells_own_figures_are_listed_by_well():
    run = pooled("report OWN = mean(GR, over = 'well')", A, B)
    assert (rows(run, "A"), rows(run, "B"), rows(run)) == ({("ALL", "OWN"): 25}, {("ALL", "OWN"): 75}, {})
    assert "OWN" in run.field.notes[0]


def test_each_well_keeps_its_units_and_parameters():
    feet = named("F", well_of(unit="ft", DEN=pk.Q([2300, 2500], "kg/m3")))
    metric = named("M", well_of(RHOB=[2.1, 2.2]))
    run = pooled(
        "param CUT = 2.15 [g/cm3]; report T = thickness(RHOB > CUT); report R = lowest(RHOB)",
        feet,
        metric,
        given=[{"CUT": "2400 kg/m3"}, {}],
    )
    assert run.field.value("T").m_as("m") == pytest.approx(1.3048)
    assert run.field.value("R").m_as("g/cm3") == pytest.approx(2.1)


def test_two_calls_that_are_alike_in_one_well_stay_apart():
    text = "param X = 1; param Y = 1; report P = mean(GR*X); report Q = mean(GR*Y)"
    found = rows(pooled(text, A, B, given=[{}, {"Y": 2}]))
    assert (found["ALL", "P"], found["ALL", "Q"]) == pytest.approx((55, 100))


ALONG_DEPTH = """
S = smooth(GR, 5 [m]); M = median(GR, 1e6 [m]); D = gradient(GR); C = cumulative(GR)
H = shift(GR, 2 [m]); F = fill_gaps(GR, 1e6 [m]); Z = DEPTH
report P = percentile(S, 50)
"""
LOG = st.lists(st.floats(0, 200) | st.just(np.nan), min_size=3, max_size=12)


@settings(max_examples=15, derandomize=True, deadline=None)
@given(st.lists(LOG, min_size=2, max_size=3))
def test_nothing_along_depth_crosses_between_wells(logs):
    wells = [named(f"W{number}", well_of(GR=pk.Q(log, "gAPI"))) for number, log in enumerate(logs)]
    run = pooled(ALONG_DEPTH, *wells)
    for number, well in enumerate(wells):
        alone = pk.compile(ALONG_DEPTH).run(well)
        for name in alone.outputs:
            np.testing.assert_array_equal(run.wells[number].well[name].values, alone.well[name].values)


def cored(name, seed, unit="m", offset=0.0, heading="CPERM"):
    """log10 k = -2 + 20 φ, with noise. Every well has the same depths, so mixing them up would show."""
    random = np.random.default_rng(seed)
    depth = pk.Q(1000 + 0.25 * np.arange(200), "m")
    porosity = np.convolve(random.uniform(0, 0.35, 202), np.ones(3) / 3, "valid")
    logged = 20 * porosity[20:180:4] - 2 + random.normal(0, 0.05, 40)
    core = pk.Table({heading: pk.Q(10**logged, "mD")}, (depth[20:180:4] - pk.Q(offset, "m")).to(unit))
    zones = [pk.Zone("Top", "990 m", "1025 m"), pk.Zone("Base", "1025 m", "1060 m")]
    well = pk.Well(name, depth.to(unit), {"PHIE": pk.Q(porosity, "v/v")}, zones=zones, tables={"core": core})
    return well, porosity[20:180:4], logged


FIT = "let F = fit_regression(core.CPERM, PHIE, logarithmic = TRUE{}); report FIT = F\n"


def test_a_fit_on_the_cored_wells_serves_them_all(tmp_path):
    (one, x1, y1), (two, x2, y2) = cored("One", 1), cored("Two", 2, "ft")
    bare = named("Bare", cored("", 3)[0])
    run = pooled(FIT.format("") + "K [mD] = apply_fit(F, PHIE); SAME [mD] = F.fitted", one, bare, two)
    slope, constant = np.polyfit(np.r_[x1, x2], np.r_[y1, y2], 1)
    fit = run.field["FIT"]
    assert (rows(run)["ALL", "FIT.n"], run.failures) == (80, {})
    assert run.field.notes == ("These wells have no core to add: Bare.",)
    for number, well in enumerate((one, bare, two)):
        expected = 10 ** (constant + slope * well["PHIE"].values)
        assert run.wells[number].well["K"].values == pytest.approx(expected)
        assert run.wells[number].well["SAME"].values == pytest.approx(expected)
    assert fit.points["WELL"].values.tolist() == ["One"] * 40 + ["Two"] * 40
    assert fit.points.depth.values == pytest.approx(np.tile(1005 + np.arange(40), 2))
    fit.save(tmp_path / "fit.pk")
    later = pk.compile(f"use '{tmp_path / 'fit.pk'}'; K [mD] = apply_fit(FIT, PHIE)".replace("'", '"'))
    assert later.run(bare).well["K"].values == pytest.approx(run.wells[1].well["K"].values)
    assert [text.get_text() for text in fit.plot().axes[0].get_legend().get_texts()] == ["One", "Two"]


@pytest.mark.parametrize(
    ("option", "groups"),
    [
        ("by = well_name()", ["One", "Two"]),
        ("by_zone = TRUE", ["Top", "Base"]),
        ("by = zone_name()", ["Top", "Base"]),
    ],
)
def test_a_fit_by_well_or_by_zone(option, groups):
    run = pooled(FIT.format(f", {option}"), cored("One", 1)[0], cored("Two", 2)[0])
    table = run.field["FIT"].coefficients
    assert table["GROUP"].values.tolist() == ["overall", *groups]
    assert table["N"].values.tolist() == [80, 40, 40]


def test_each_wells_core_has_its_own_shift():
    wells = cored("One", 1, offset=1)[0], cored("Two", 2, offset=-0.5)[0], named("Bare", cored("", 3)[0])
    found = "let FOUND = find_shift(core.CPERM, PHIE, logarithmic = TRUE); report MOVED = FOUND.shift\n"
    run = pooled(found + FIT.format("").replace("PHIE", "shift(PHIE, -FOUND.shift)"), *wells)
    assert [rows(run, name)["ALL", "MOVED"] for name in ("One", "Two")] == pytest.approx([1, -0.5], abs=0.03)
    assert run.field["FIT"].r2 > 0.99
    assert run.failures == {}
    with pytest.raises(pk.ScriptError, match="shift: it differs between One and Two"):
        pooled(found + FIT.format(", shift = FOUND.shift"), *wells)


def test_a_well_that_lacks_a_curve_is_left_out_and_named():
    run = pooled("report M = mean(GR)", A, named("C", well_of(RHOB=[2.2, 2.3])))
    assert rows(run)["ALL", "M"] == 25
    assert "no curve GR" in run.failures[1]


def test_a_well_that_fails_while_running_adds_nothing():
    negative = named("N", well_of(GR=[1, 1], X=[-1, -1]))
    run = pooled("report M = geometric_mean(X)", named("P", well_of(X=[2, 8])), negative)
    assert rows(run)["ALL", "M"] == pytest.approx(4)
    assert "negative" in run.failures[1]


def test_a_plugins_summary_is_pooled_unless_it_knows_depth(request):
    request.addfinalizer(lambda: REGISTRY.forget(__name__))

    @pk.model
    def pooled_spread(gr: Annotated[pk.Array, "gAPI"]) -> Annotated[float, "gAPI"]:
        """The standard deviation."""
        return float(np.std(gr))

    @pk.model
    def deepest_sample(log: pk.Curve) -> Annotated[float, "m"]:
        """The last depth."""
        return float(log.depth.values[-1])

    run = pooled("report S = pooled_spread(GR); report D = deepest_sample(GR)", A, B)
    assert rows(run) == {("ALL", "S"): pytest.approx(np.std(np.arange(10, 101, 10)))}
    assert (rows(run, "A"), rows(run, "B")) == ({("ALL", "D"): 3}, {("ALL", "D"): 5})


def test_names_of_wells_and_zones_are_text():
    run = pk.compile("W = well_name(); Z = zone_name(); X = IF(zone_name() = 'lower', 1, 0)").run(A)
    assert run.well["W"].values.tolist() == ["A"] * 4
    assert run.well["Z"].values.tolist() == ["Upper", "Upper", "Lower", "Lower"]
    assert run.well["X"].values.tolist() == [0, 0, 1, 1]


def _cored(name, porosity, factor=1.0):
    """A well whose plugs follow k = 2 φ^3 T2^1.5, times `factor`."""
    t2 = np.array([9.0, 80, 30, 200, 60, 40])
    depth = pk.Q(1000 + np.arange(6), "m")
    logs = {"PHIE": pk.Q(porosity, "v/v"), "T2LM": pk.Q(t2, "ms"), "RT": pk.Q(t2, "ohm.m")}
    logs |= {"NPHI": pk.Q(porosity, "v/v"), "RHOB": pk.Q(2.65 - 1.65 * porosity, "g/cm3")}
    core = pk.Table({"CPERM": pk.Q(factor * 2 * porosity**3 * t2**1.5, "mD")}, depth)
    return pk.Well(name, depth, logs, tables={"core": core})


POROSITY = np.array([0.1, 0.15, 0.2, 0.25, 0.3, 0.12])


def test_permeability_is_calibrated_on_all_the_core_and_given_to_a_well_with_none():
    uncored = attrs.evolve(_cored("C", POROSITY / 2), tables={})
    wells = _cored("A", POROSITY, 2), _cored("B", POROSITY, 0.5).to("ft"), uncored
    text = "let F = calibrate_permeability(core.CPERM, PHIE, t2lm = T2LM); report FIT = F; K = F.permeability"
    run = pooled(text, *wells)
    assert [rows(run)["ALL", f"FIT.{name}"] for name in "abcn"] == pytest.approx([2, 3, 1.5, 12])
    exact = _cored("C", POROSITY / 2).tables["core"]["CPERM"].values
    assert run.wells[2].well["K"].values == pytest.approx(exact)


@pytest.mark.parametrize(
    "call", ["neutron_density(NPHI, RHOB", "pickett(RT, PHIE", "porosity_permeability(PHIE, core.CPERM"]
)
def test_the_crossplots_of_the_trade_show_every_well(call):
    wells = _cored("A", POROSITY), _cored("B", POROSITY / 2).to("ft")
    run = pooled(f"report PLOT = crossplot_{call}, well_name())", *wells)
    figure = run.field["PLOT"].plot()
    assert sum(len(points.get_offsets()) for points in figure.axes[0].collections) == 12
    assert not run.field.warnings
