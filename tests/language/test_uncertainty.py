"""Distributions, against their exact percentiles."""

from statistics import NormalDist

import numpy as np
import pytest

import petrokit as pk
from petrokit._language.monte_carlo import percentiles as uncertainty
from petrokit._language.monte_carlo.percentiles import quantiles
from small_wells import well_of

WELL = well_of(RHOB=[2.2, 2.3, np.nan, 2.4], zones=[("Upper", -0.5, 1.5), ("Lower", 1.5, 3.5)])
Z = NormalDist().inv_cdf(0.9)


def spread(run, name, zone="ALL"):
    return [run.value(f"{name}.P{level}", zone).magnitude for level in (10, 50, 90)]


@pytest.mark.parametrize(
    ("text", "central", "expected"),
    [
        ("normal(2.65 [g/cm3], 20 [kg/m3])", 2.65, [2.65 - 0.02 * Z, 2.65, 2.65 + 0.02 * Z]),
        ("normal(90 [degC], 9 [delta_degF])", 90, [90 - 5 * Z, 90, 90 + 5 * Z]),
        ("uniform(10 [%], 0.3 [v/v])", 0.2, [0.12, 0.2, 0.28]),
        ("triangular(0, 1, 4)", 1, [0.4**0.5, 4 - 6**0.5, 4 - 1.2**0.5]),
        ("lognormal(100 [mD], 2)", 100, [100 / 2**Z, 100, 100 * 2**Z]),
    ],
)
def test_each_distribution(text, central, expected):
    script = pk.compile(f"param P = {text}; report X = P")
    assert [row.value for row in script.run(WELL).report] == [pytest.approx(central)]
    run = script.run(WELL, samples=2000, seed=5)
    assert run["X"].magnitude == pytest.approx(central)
    assert spread(run, "X") == pytest.approx(expected, abs=2e-3 * np.ptp(expected))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("normal(1, -1)", "cannot be negative"),
        ("uniform(2, 1)", "lowest to the highest"),
        ("triangular(0, 5, 4)", "lowest to the highest"),
        ("lognormal(100, 0.5)", "factor of 1 or more"),
        ("normal(2 [g/cm3], 1 [m])", "Cannot add"),
        ("normal(2.65, 1 [%])", "share of the mean"),
        ("normal(0.2 [v/v], 2 [%]) + normal(90 [degC], 5 [degC])", "delta_degC"),
    ],
)
def test_impossible_distribution_is_refused(text, message):
    with pytest.raises(pk.ScriptError, match=message):
        pk.compile(f"param P = {text}")


LINEAR = """
param BIAS = normal(0 [g/cm3], 0.033 [g/cm3])
param EXTRA = normal(0, 0.015)
PHID = porosity_density(RHOB + BIAS, 2.65, 1) + EXTRA
report MEAN = mean(PHID)
report FIXED = mean(RHOB)
"""


def test_independent_errors_add_in_quadrature_and_do_not_average_out_over_depth(monkeypatch):
    monkeypatch.setattr(uncertainty, "_IN_MEMORY", 70_000)  # through the temporary file, two rows at a time
    run = pk.compile(LINEAR).run(WELL, samples=4000, seed=1, curves="phid")
    sd = np.hypot(0.02, 0.015)
    assert spread(run, "MEAN") == pytest.approx(0.35 / 1.65 + sd * np.array([-Z, 0, Z]), abs=1.2e-3)
    assert spread(run, "FIXED") == pytest.approx([2.3] * 3)
    np.testing.assert_allclose(run.well["PHID_P10"].values, run.well["PHID"].values - Z * sd, atol=1.2e-3)


def test_tornado_moves_one_parameter_at_a_time():
    tornado = pk.compile(LINEAR).run(WELL, samples=10)["tornado"]
    swings = tornado.swings
    assert swings["PARAMETER"].values.tolist() == ["BIAS", "EXTRA"]
    assert swings["AT_P90"].values - swings["BASE"].values == pytest.approx([-0.02 * Z, 0.015 * Z])
    assert [label.get_text() for label in tornado.plot().axes[0].get_yticklabels()] == ["EXTRA", "BIAS"]


def test_draws_depend_on_the_seed_and_not_on_other_parameters():
    def figures(text, seed):
        return spread(
            pk.compile(f"{text}; param P = normal(0, 1); report X = P").run(WELL, samples=20, seed=seed), "X"
        )

    assert (
        figures("param A = 1", 1)
        == figures("param A = uniform(0, 1); report Y = A", 1)
        != figures("param A = 1", 2)
    )


def test_zones_draw_apart_and_a_field_shares_its_draws():
    script = pk.compile("""
        param P = 0
        zone Upper; param P = uniform(0, 1); end
        zone Lower; param P = uniform(0, 1); end
        report X = integral(P)
    """)
    run = script.run(WELL, samples=4000)
    assert spread(run, "X", "Upper") == pytest.approx([0.2, 1, 1.8], abs=0.01)
    assert spread(run, "X") == pytest.approx([2 * 0.2**0.5, 2, 4 - 2 * 0.2**0.5], abs=0.06)
    twins = pk.run_field(script, [WELL, WELL.with_curves()], samples=4000)
    assert spread(twins, "X") == pytest.approx(2 * np.array(spread(run, "X")))


def test_models_and_the_fields_of_their_results_get_percentiles():
    script = pk.compile("""
        param T = uniform(20 [degC], 120 [degC])
        let WATER = fluid_at(fluid_brine(0 [ppm]), 20 [MPa], T)
        report D = WATER.density
        report E = estimate_end_points(GR*(T in [degC])/70, PHIT, RT)
    """)
    well = well_of(GR=np.linspace(10, 120, 400), PHIT=[0.2] * 400, RT=[1.0] * 400)
    run = script.run(well, samples=100)
    hot = pk.Fluid.brine(salinity=pk.Q("0 ppm")).at(pressure=pk.Q("20 MPa"), temperature=pk.Q("110 degC"))
    assert spread(run, "D")[0] == pytest.approx(hot.density.m_as("g/cm3"), abs=1e-3)
    central = run["E"].gr_clean.magnitude
    assert spread(run, "E.gr_clean") == pytest.approx(central * np.array([30, 70, 110]) / 70, rel=0.03)


def test_null_iterations_and_scripts_with_no_distribution_are_warned_of():
    run = pk.compile("param P = uniform(-1, 3); report X = SQRT(P)").run(WELL, samples=1000)
    assert "null in some iterations" in run.warnings[0] and spread(run, "X")[1] == pytest.approx(
        1.5**0.5, abs=0.01
    )
    assert "Nothing reported depends" in pk.compile("report X = mean(RHOB)").run(WELL, samples=5).warnings[0]
    with pytest.raises(pk.PetrokitError, match="Did you mean PHID"):
        pk.compile(LINEAR).run(WELL, samples=5, curves=["PHI"])


def test_each_iteration_equals_a_plain_run_with_its_draws():
    """Through zone values, a step between two stages, and samples that fail in some iterations only."""
    script = pk.compile("""
        param B = 1; param A = 1
        zone Upper; param A = 2*B; end
        let ROOT = SQRT(GR/(1 [gAPI]) - 30*B)*A
        report TOTAL = integral(ROOT*B + highest(ROOT))
    """)
    well = well_of(GR=np.linspace(10, 120, 20), zones=[("Upper", -0.5, 9.5), ("Lower", 9.5, 19.5)])
    plain = [script.run(well, {"B": 1 + 2 * q})["TOTAL"].magnitude for q in quantiles("B", 11, 3)]
    run = script.run(well, {"B": "uniform(1, 3)"}, samples=11, seed=3)
    assert spread(run, "TOTAL") == pytest.approx(np.percentile(plain, [10, 50, 90]), rel=1e-12)


def test_percentiles_are_printed_beside_their_value():
    script = pk.compile("param A = uniform(0, 10)\nreport X = A\nreport NET = A*thickness(GR > 0)")
    run = script.run(well_of(GR=[50, 50], zones=[("Sand", -0.5, 1.5)]), samples=1000)
    lines = [line.split() for line in str(run).splitlines()]
    assert " ".join(lines[0]) == "zone NET [m] P10 (low) P50 P90 (high)"
    assert [float(cell) for cell in lines[1][1:]] == pytest.approx([10, 2, 10, 18], abs=0.03)
    assert [float(cell) for cell in lines[-1][1:]] == pytest.approx([5, 1, 5, 9], abs=0.02)
