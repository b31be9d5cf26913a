"""Against other people's answers. Each bound is what plain least squares gives, or better."""

import numpy as np
import pytest

import petrokit as pk
from petrokit import Q, models


def test_clerkes_two_pore_systems(data):
    table = pk.read_table(data / "capillary/clerke_sample1_thomeer.xlsx", units={"Pc": "psi"})
    corrected = models.capillary_curves(table, saturation="%BVoccCORR", closure="none")
    assert corrected.plugs["PERM_SWANSON"].values[0] == pytest.approx(123.24, rel=0.002)  # the author's
    raw = models.capillary_curves(table)
    assert raw.plugs["CLOSURE"].values[0] * 26.23 == pytest.approx(1.6, abs=0.45)  # % of bulk volume
    for curves, tolerance in ((corrected, 0.009), (raw, 0.03)):
        plug = {
            name: column.values[0]
            for name, column in models.fit_capillary_curves(curves).plugs.columns.items()
        }
        assert plug["PORE_SYSTEMS"] == 2 and 100 * plug["RMSE"] * plug["POROSITY"] < 0.216
        assert plug["PD1"] == pytest.approx(8.26, rel=tolerance)
        assert [plug["G1"], plug["BV1"]] == pytest.approx([0.30, 0.217], rel=0.03)


def test_costa_against_published_fits(data):
    table = pk.read_table(data / "capillary/costa_micp.csv")
    theirs = pk.read_table(data / "capillary/costa_thomeer_fits.xlsx")
    single = theirs["NO_PORE_SYS"].values == 1
    curves = models.capillary_curves(table, laboratory_tension=Q(367 / 12.24, "dyn/cm"))  # as they converted
    ours = models.fit_capillary_curves(curves, pore_systems=1).plugs
    rows = [list(ours["PLUG"].values).index(f"{number:.0f}") for number in theirs["SAMPLE_NO"].values[single]]
    assert 1 < np.median(ours["PD1"].values[rows] / theirs["PD1"].values[single]) < 1.17
    assert np.median(np.abs(ours["G1"].values[rows] - theirs["G1"].values[single])) < 0.025

    # The file's plugs are converted to several pairs of fluids, as its own throat radii show.
    points = models.capillary_curves(table).points
    first_radius = [points["THROAT_RADIUS"].values[points["PLUG"].values == plug][20] for plug in ("1", "22")]
    stated = [table["Pore Throat Rad."].values[table["Sample"].values == plug][20] for plug in (1, 22)]
    assert first_radius == pytest.approx(stated, rel=0.02)


def test_hugoton_plugs(data):
    curves = models.capillary_curves(pk.read_table(data / "capillary/kgs_hugoton_micp.xlsx"))
    plugs = curves.plugs
    permeability = plugs["PERMEABILITY"].values
    assert curves.n == 35 and np.isnan(plugs["SWIRR"].values).all()  # mercury fills them all
    assert pk.rms(np.log10(plugs["PERM_SWANSON"].values / permeability)) < 0.33
    winland = models.throat_radius_winland(plugs["POROSITY"], permeability).m_as("um")
    assert pk.rms(np.log10(winland / plugs["R35"].values)) / 0.588 < 0.36  # as decades of permeability
    with pytest.warns(pk.PetrokitWarning, match="never reach an irreducible"):
        assert models.fit_saturation_height(curves=curves).cv_rmse.magnitude < 0.09


def test_thomeers_permeability_in_the_arab_d(data):
    plugs = pk.read_table(data / "capillary/arabd_rosetta_thomeer.xlsx")
    predicted = models.perm_thomeer(plugs["BV1"].values, Q(plugs["PD1"].values, "psi"), plugs["G1"].values)
    rows = (plugs["PERMEABILITY"].values > 0.1) & (predicted.magnitude > 0)
    assert pk.rms(np.log10(predicted.magnitude[rows] / plugs["PERMEABILITY"].values[rows])) < 0.615


def test_volve_saturation(data):
    well = pk.read(data / "volve/19A_cpi.las", survey=data / "volve/19A_survey.txt", datum=Q(25, "m"))
    sand = (well.depth.values >= 3821) & (well.depth.values <= 3919) & (well["SAND_FLAG"].values == 1)
    sw, *logs = (well[name] for name in ("SW", "TVDSS", "PHIF", "KLOGH"))

    def compared(model):
        return models.compare_saturation(models.sw_from_height(model, *logs), sw, *logs[:2], where=sand)

    level, fluids = Q(3120, "m"), {"density_difference": Q(345, "kg/m3"), "tension": Q(2, "dyn/cm")}
    terms = models.saturation_function(a=2.222, b=1.111, swirr=0.45, swirr_slope=-0.105)
    operators = compared(models.saturation_height("leverett", terms, free_water_level=level, **fluids))
    assert operators.n == 564 and operators.mean_error.magnitude == pytest.approx(0.061, abs=0.0005)
    fit = models.fit_saturation_height(sw, *logs, where=sand, free_water_level=level)
    assert compared(fit).mean_error.magnitude < 0.045 and fit.cv_rmse < operators.rmse
    # The sand ends 19 m above the operator's level, and shows no transition zone.
    assert np.isnan(models.fit_saturation_height(sw, *logs, where=sand).free_water_level.magnitude)


@pytest.mark.parametrize(("well", "step", "top"), [("C", 2.9, 2993.1), ("B", 0.5, 3057.1), ("", 2.9, 2993.1)])
def test_volve_pressure_levels(data, well, step, top):
    table = pk.read_table(data / "pressure/volve_F1.csv")
    rows = np.array([name.endswith(well) for name in table["well"].values])
    found = models.find_fluid_contacts(pk.Table({name: c.values[rows] for name, c in table.columns.items()}))
    assert np.isnan(found.free_water_level.magnitude) and len(found.barriers) == (1 if well else 2)
    assert found.lines["GRADIENT"].values == pytest.approx(0.0704, rel=0.03 if well == "B" else 0.0114)
    assert found.barriers["STEP"].values[0] == pytest.approx(step, abs=0.11)
    assert found.barriers["TOP"].values[0] == top


def test_gas_oil_and_water(data):
    table = pk.read_table(data / "pressure/gas_oil_water.csv")
    found = models.find_fluid_contacts(table)
    assert found.lines["GRADIENT"].to("psi/ft").values == pytest.approx([0.085, 0.302, 0.411], abs=0.006)
    assert 4942 < found.gas_oil_contact.m_as("ft") < 4947 and 4965 < found.free_water_level.m_as("ft") < 4989
    # The four oil tests are within the scatter of the other two lines, so only their labels show them.
    blind = models.find_fluid_contacts(table, use_labels=False)
    assert list(blind.lines["FLUID"].values) == ["gas", "water"]
    assert 4939 < blind.free_water_level.m_as("ft") < 4960


def test_norne_level_is_at_the_base_of_its_transition_zone(data):
    # The operator's Sw reaches 1 at 2695 m TVDSS. Far below lie stray samples with a low Sw.
    run = pk.compile("saturation_height").run(pk.read(data / "norne/E-3H.las"), {"FUNCTION_NAME": "cuddy"})
    assert run["FREE_WATER_LEVEL"].m_as("m") == pytest.approx(2695, abs=5)
