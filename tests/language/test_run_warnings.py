"""What a run says where a right-looking number could mislead."""

import numpy as np

import petrokit as pk
from small_wells import well_of

ZONES = [("Upper", -0.5, 3.5), ("Lower", 3.5, 7.5)]


def test_a_misspelt_parameter_in_a_zone_is_named():
    script = "param CUT = 50 [gAPI]\nzone Upper\n param CUTT = 60 [gAPI]\nend\nSAND = GR < CUT"
    (warning,) = pk.compile(script).run(well_of(GR=[55] * 8, zones=ZONES)).warnings
    assert "line 3" in warning and "CUTT. Did you mean CUT?" in warning


def test_an_arguments_name_is_no_use_of_a_parameter():
    run = pk.compile("param CLEAN = 30\nVSH = vsh_linear(GR, clean = 20, shale = 120)").run(well_of(GR=[70]))
    assert "No line uses the parameter CLEAN" in run.warnings[0]


def test_a_zone_that_is_mostly_unlogged_does_not_pass_for_dry():
    well = well_of(GR=[np.nan] * 3 + [90] + [30] * 4, zones=ZONES)
    run = pk.compile("report NET = thickness(GR < 50)").run(well)
    assert run.value("NET", "Upper").magnitude == 0
    assert run.warnings[0].endswith("which is 75 % of Upper by length.")
    assert not pk.compile("zone Lower; report NET = thickness(GR < 50); end").run(well).warnings


def test_draws_outside_a_models_range_are_counted():
    script = "param RW = uniform(-0.01, 0.09)\nreport NET = thickness(sw_archie(RT, PHIT, RW) < 0.5)"
    run = pk.compile(script).run(well_of(RT=[50, 50], PHIT=[0.2, 0.2]), samples=100)
    assert any(
        "in 10 of 100 iterations" in warning and "rw is outside" in warning for warning in run.warnings
    )


def test_a_zone_with_no_thickness_and_rock_in_no_zone_are_pointed_out():
    well = well_of(GR=[30] * 8, zones=[("Upper", -0.5, 3.5), ("Marker", 3.5, 3.5)])
    script = (
        "param CUT = 50 [gAPI]\nzone Marker; param CUT = 20 [gAPI]; end\nreport NET = thickness(GR < CUT)"
    )
    run = pk.compile(script).run(well)
    assert (
        "Marker has no thickness" in run.warnings[0]
        and "ALL includes rock that lies in no zone." in run.notes
    )
    assert not pk.compile("report NET = thickness(GR > 0)").run(well_of(GR=[30] * 8, zones=ZONES)).notes


def test_vertical_gross_beyond_the_survey_is_null_and_not_cut_short():
    survey = pk.Survey(pk.Q([0, 100], "m"), [0, 0], [0, 0])
    well = pk.Well("A", pk.Q(np.arange(50, 400, 10), "m"), survey=survey)
    run = pk.compile("report H = thickness_tvd(TRUE)").run(well)
    assert np.isnan(run["H"].magnitude) and any("does not cover" in warning for warning in run.warnings)
    table = well.models.summarize_pay(0.2, 0.1, 0.3, 0.1, 0.5, 0.6).zones
    assert np.isnan(table["GROSS"].values[table["BASIS"].values == "vertical"]).all()
