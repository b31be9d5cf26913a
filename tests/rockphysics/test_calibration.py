"""Calibration on wells whose truth is known, made by equations written out apart from the plugin's."""

import pickle

import numpy as np
import pytest

import petrokit as pk

Q, models = pk.Q, pk.models
BRINE = models.fluid_fixed(1.09, Q("2.8 GPa"))
MINERALS = {
    "sand_bulk_modulus": 36,
    "sand_shear_modulus": 28,
    "shale_bulk_modulus": 14,
    "shale_shear_modulus": 6,
    "sand_critical_porosity": 0.42,
    "shale_critical_porosity": 0.6,
}
TRUTH = MINERALS | {"e_bulk": 1.1, "pc_bulk": 9, "e_shear": 1.4, "pc_shear": 12}
PLUGS = models.sensitivity_macbeth(1.1, Q("9 MPa"), 1.4, Q("12 MPa"))
SHALE = ["shale_bulk_modulus", "shale_shear_modulus", "shale_critical_porosity"]


def synthetic(seed=0, pressures=(900, 1000), noise=0.01, rows=1500, clean_top=False, fluid=2.8):
    """Smooth logs with smooth noise. With `clean_top`, the upper half is a stiffer sand with no shale."""
    random = np.random.default_rng(seed)

    def smooth(width):
        return np.convolve(random.normal(size=rows + width - 1), np.ones(width) / width**0.5, "valid")

    top = (np.arange(rows) < rows // 2) & clean_top
    phi, vsh = np.clip(0.2 + 0.05 * smooth(9), 0.03, 0.33), np.clip(0.35 + 0.25 * smooth(9), 0, 1) * ~top
    pressure = np.linspace(*pressures, rows)

    def hill(sand, shale):
        return ((1 - vsh) * sand + vsh * shale + 1 / ((1 - vsh) / sand + vsh / shale)) / 2

    solid, frame = hill(36, 14), 1 - phi / (0.42 * (1 - vsh) + 0.6 * vsh)
    dry = solid * frame / (1 + 1.1 * np.exp(-pressure / 9))
    shear = hill(np.where(top, 35, 28), 6) * frame / (1 + 1.4 * np.exp(-pressure / 12))
    bulk = dry + (1 - dry / solid) ** 2 / (phi / fluid + (1 - phi) / solid - dry / solid**2)
    density = 2.65 * (1 - phi) + 1.09 * phi
    curves = {
        "VP": Q(np.sqrt((bulk + 4 / 3 * shear) / density) * (1 + noise * smooth(5)), "km/s"),
        "VS": Q(np.sqrt(shear / density) * (1 + 1.5 * noise * smooth(5)), "km/s"),
        "RHOB": Q(density, "g/cm3"),
        "PHIE": Q(phi, "v/v"),
        "VSH": Q(vsh, "v/v"),
        "PEFF": Q(pressure, "MPa"),
        "FACIES": np.where(top, "clean", "shaly"),
    }
    zones = [pk.Zone("Upper", "0 m", Q(rows // 2, "m")), pk.Zone("Lower", Q(rows // 2, "m"), Q(rows, "m"))]
    return pk.Well("synthetic", Q(np.arange(rows), "m"), curves, zones=zones)


def both_steps(well, **options):
    return well.models.calibrate_pressure(well.models.calibrate_gassmann(fluid=BRINE), "PEFF", **options)


def column(fit, name):
    return dict(zip(fit.parameters["PARAMETER"].values, fit.parameters[name].values, strict=True))


def test_clean_logs_give_the_truth_exactly():
    fit = both_steps(synthetic(pressures=(4, 40), noise=0))
    assert column(fit, "VALUE") == pytest.approx(TRUTH, rel=1e-4)
    assert fit.vp_r2 == pytest.approx(1) and fit.shear_modulus_r2 == pytest.approx(1)
    assert fit.unfixed == fit.sensitivity.unfixed == ""


def test_the_truth_lies_within_the_stated_errors_about_as_often_as_it_should():
    misses, relative = [], []
    for seed in range(30):
        fit = both_steps(synthetic(seed, (4, 40)))
        values, errors = column(fit, "VALUE"), column(fit, "ERROR")
        misses += [abs(values[name] - true) / errors[name] for name, true in TRUTH.items()]
        relative += [errors[name] / true for name, true in TRUTH.items()]
    assert np.mean(np.array(misses) < 2) > 0.9
    assert 0.58 < np.mean(np.array(misses) < 1) < 0.78  # so the errors are not merely large
    assert np.median(relative) < 0.03


def test_a_narrow_range_of_pressure_warns_and_the_doubt_follows_the_result():
    well = synthetic(pressures=(26, 28))
    with pytest.warns(pk.PetrokitWarning, match=r"26\.0 to 28\.0 MPa, too narrow a range"):
        fit = both_steps(well)
    assert fit.sensitivity.unfixed == "e_bulk, pc_bulk, e_shear, pc_shear"
    rock = well.models.rock_from_calibration(fit, fluid=BRINE, effective_pressure="PEFF")
    with pytest.warns(pk.PetrokitWarning, match="it is a guess"):
        rock.at(effective_pressure=Q("20 MPa"))


@pytest.mark.parametrize("argument", ["sensitivity", "fallback"])
def test_plugs_make_up_for_a_narrow_range(argument):
    fit = both_steps(synthetic(pressures=(26, 28), noise=0), **{argument: PLUGS})
    assert column(fit, "VALUE") == pytest.approx(TRUTH, rel=1e-4)
    assert column(fit, "STATUS")["e_bulk"] == "held"
    curves = fit.plot().axes[-1]
    assert curves.get_title() == "MacBeth curves: given, not fitted"
    assert [line.get_ydata()[0] for line in curves.lines] == pytest.approx([1 / 2.1, 1 / 2.4])


def test_the_fallback_is_not_used_where_the_logs_suffice():
    wrong = models.sensitivity_macbeth(3, Q("5 MPa"), 3, Q("5 MPa"))
    fit = both_steps(synthetic(pressures=(4, 40), noise=0), fallback=wrong)
    assert fit.sensitivity.e_bulk == pytest.approx(1.1, rel=1e-4)


def test_the_offset_method_keeps_the_first_step_and_improves_on_it():
    well = synthetic(pressures=(4, 40))
    first = well.models.calibrate_gassmann(fluid=BRINE)
    second = well.models.calibrate_pressure(first, "PEFF", method="offset")
    assert column(first, "VALUE").items() < column(second, "VALUE").items()
    assert second.bulk_offset.m_as("GPa") > 0
    assert second.vs_rmse < 0.6 * first.vs_rmse
    rock = well.models.rock_from_calibration(second, fluid=BRINE, effective_pressure="PEFF")
    assert rock.vp.m_as("m/s") == pytest.approx(second.vp.values)


def test_pore_pressure_recomputes_the_fluid_at_each_sample():
    gas, pore = pk.Fluid.gas(0.7).at(Q("30 MPa"), Q(80, "degC")), Q(np.linspace(60, 24, 1500), "MPa")
    well = synthetic(pressures=(4, 40), noise=0, fluid=gas.at(pore).bulk_modulus.m_as("GPa"))
    fit = well.models.calibrate_pressure(
        well.models.calibrate_gassmann(fluid=gas), "PEFF", pore_pressure=pore
    )
    assert column(fit, "VALUE") == pytest.approx(TRUTH, rel=1e-4)


def test_a_clean_facies_cannot_fix_shale_until_it_is_shared_or_held():
    well = synthetic(clean_top=True)
    with pytest.warns(pk.PetrokitWarning, match="cannot fix shale_bulk_modulus in clean"):
        alone = well.models.calibrate_gassmann(fluid=BRINE, by="FACIES")
    assert alone.unfixed == "; ".join(f"{name} in clean" for name in SHALE)
    with pytest.warns(pk.PetrokitWarning, match=r"did not fix \(shale_bulk_modulus in clean"):
        well.models.rock_from_calibration(alone, fluid=BRINE, by="FACIES")
    shared = well.models.calibrate_gassmann(fluid=BRINE, by="FACIES", share=SHALE)
    assert shared.unfixed == ""
    assert shared.facies["SAND_SHEAR_MODULUS"].values == pytest.approx([35, 28], rel=0.03)
    assert shared.facies["SHALE_BULK_MODULUS"].values == pytest.approx([14, 14], rel=0.03)
    held = well.models.calibrate_gassmann(fluid=BRINE, by="FACIES", shale_bulk_modulus=Q("14000 MPa"))
    assert list(held.facies["SHALE_BULK_MODULUS"].values) == [14, 14]
    assert "shale_bulk_modulus" not in held.unfixed


@pytest.mark.parametrize("grouping", [{"by": "FACIES"}, {"by_zone": True}])
def test_a_saved_calibration_predicts_another_well(grouping, tmp_path):
    well, other = (synthetic(seed, (4, 40), noise=0, clean_top=True) for seed in (1, 2))
    first = well.models.calibrate_gassmann(fluid=BRINE, share=SHALE, **grouping)
    well.models.calibrate_pressure(first, "PEFF").save(tmp_path / "fit.pk")
    assert "sand_bulk_modulus = {36 [GPa], 36 [GPa]}" in (tmp_path / "fit.pk").read_text(encoding="utf-8")
    rock = other.models.rock_from_calibration(
        pk.load(tmp_path / "fit.pk"), fluid=BRINE, by=grouping.get("by"), effective_pressure="PEFF"
    )
    assert rock.vp.m_as("km/s") == pytest.approx(other["VP"].values, rel=1e-4)
    assert rock.vs.m_as("km/s") == pytest.approx(other["VS"].values, rel=1e-4)


def test_bad_and_unpicked_samples_are_left_out():
    well = synthetic(noise=0, rows=200)
    vs = well["VS"].values.copy()
    vs[:3], vs[3], vs[100:] = 9, np.nan, 0.1
    with pytest.warns(pk.PetrokitWarning, match="Vs is above Vp.* at 3 samples"):
        fit = well.models.calibrate_gassmann(vs=Q(vs, "km/s"), fluid=BRINE, where=np.arange(200) < 100)
    assert fit.n == fit.vp.valid == 96
    assert column(fit, "VALUE") == pytest.approx(MINERALS, rel=1e-4)


def test_a_poor_fit_warns():
    with pytest.warns(pk.PetrokitWarning, match="explains little"):
        synthetic(rows=200).models.calibrate_gassmann(porosity=0.2, vsh=0.3, fluid=BRINE)


def test_mistakes_are_named():
    well = synthetic(rows=200, clean_top=True)
    fit = well.models.calibrate_gassmann(fluid=BRINE, by="FACIES")
    mistakes = {
        "needs 20 samples": lambda: well.models.calibrate_gassmann(fluid=BRINE, where=np.arange(200) < 5),
        "a few facies codes": lambda: well.models.calibrate_gassmann(fluid=BRINE, by="PHIE"),
        "Vs is above Vp": lambda: well.models.calibrate_gassmann("VS", "VP", fluid=BRINE),
        "differ in length": lambda: well.models.calibrate_gassmann(fluid=BRINE, by=[1, 2]),
        "Did you mean shale_bulk": lambda: well.models.calibrate_gassmann(fluid=BRINE, share="shale_bulk"),
        "Give by=": lambda: well.models.rock_from_calibration(fit, fluid=BRINE),
        "no facies 7": lambda: well.models.rock_from_calibration(fit, fluid=BRINE, by=np.full(200, 7)),
        "needs its unit": lambda: well.models.calibrate_pressure(fit, 25),
        "Give effective_pressure": lambda: well.models.rock_from_calibration(both_steps(well), fluid=BRINE),
    }
    for message, mistake in mistakes.items():
        with pytest.raises(pk.PetrokitError, match=message):
            mistake()


def test_an_unknown_facies_is_null_and_counted():
    well = synthetic(rows=200, clean_top=True)
    fit = well.models.calibrate_gassmann(fluid=BRINE, by="FACIES")
    with pytest.warns(pk.PetrokitWarning, match="no facies coal.* 10 samples"):
        rock = well.models.rock_from_calibration(fit, fluid=BRINE, by=["coal"] * 10 + ["shaly"] * 190)
    assert np.isnan(rock.vp.magnitude).sum() == 10


def test_a_fit_pickles_and_draws_measured_against_modelled():
    well = synthetic(rows=200)
    fit = pickle.loads(pickle.dumps(well.models.calibrate_gassmann(fluid=BRINE)))
    cross = next(axes for axes in fit.plot().axes if axes.get_xlabel() == "Measured Vs [m/s]")
    assert cross.lines[0].get_xydata() == pytest.approx(np.c_[1000 * well["VS"].values, fit.vs.values])


def dry_plugs(pressures, coefficients):
    pressure = np.tile(pressures, len(coefficients))
    e, pc = np.repeat(coefficients, len(pressures), axis=0).T
    bulk, shear = 16 / (1 + e * np.exp(-pressure / pc)), 14 / (1 + 0.5 * np.exp(-pressure / 12))
    vp, vs = Q(np.sqrt((bulk + 4 / 3 * shear) / 2.1), "km/s"), Q(np.sqrt(shear / 2.1), "km/s")
    return Q(pressure, "MPa"), vp, vs, 2.1


def test_plugs_give_their_own_coefficients_and_their_median():
    plugs = dry_plugs([5, 10, 20, 30, 40], [(1, 8), (1.1, 9), (1.3, 12)])
    fit = models.fit_macbeth(*plugs, by=np.repeat(["a", "b", "c"], 5))
    assert fit.plugs["PC_BULK"].values == pytest.approx([8, 9, 12], rel=1e-4)
    assert (fit.e_bulk, fit.e_shear, fit.pc_shear.m_as("MPa")) == pytest.approx((1.1, 0.5, 12), rel=1e-4)
    assert (fit.n, fit.unfixed) == (3, "")
    assert fit.plot().axes[0].lines[0].get_ydata()[0] == pytest.approx(1 / 2.1, rel=1e-4)
    with pytest.warns(pk.PetrokitWarning, match="all rows as one plug"):
        models.fit_macbeth(*plugs)
    with pytest.raises(pk.PetrokitError, match="4 or more pressures"):
        models.fit_macbeth(*dry_plugs([5, 10, 20], [(1, 8)]))


def soft_sand(seed=0):
    """Quartz grains in a frame that would be only 15 and 14 GPa with no pores: its well, and itself."""
    porosity, vsh = np.random.default_rng(seed).uniform((0.12, 0), (0.32, 0.6), (300, 2)).T

    def frame(sand, shale):
        hill = ((1 - vsh) * sand + vsh * shale + 1 / ((1 - vsh) / sand + vsh / shale)) / 2
        return Q(hill * (1 - porosity / (0.65 * (1 - vsh) + 0.5 * vsh)), "GPa")

    dry = {"frame": "frame_fixed", "dry_bulk_modulus": frame(15, 15), "dry_shear_modulus": frame(14, 5)}
    rock = pk.Rock({"clay": vsh, "quartz": "rest"}, porosity, BRINE, **dry)
    curves = {
        "VP": rock.vp,
        "VS": rock.vs,
        "RHOB": rock.density,
        "PHIE": Q(porosity, "v/v"),
        "VSH": Q(vsh, "v/v"),
    }
    return pk.Well("soft", Q(np.arange(300), "m"), curves), rock


def test_a_soft_sand_keeps_grains_of_quartz_and_so_predicts_gas(tmp_path, recwarn):
    fit = soft_sand()[0].models.calibrate_gassmann(fluid=BRINE)
    assert not recwarn.list
    assert column(fit, "STATUS")["sand_bulk_modulus"] == "held"
    found = [column(fit, "VALUE")[f"sand_{name}_modulus"] for name in ("bulk", "frame_bulk", "frame_shear")]
    assert found == pytest.approx([37, 15, 14], rel=0.03)
    fit.save(tmp_path / "fit.pk")
    other, truth = soft_sand(1)
    rock = other.models.rock_from_calibration(pk.load(tmp_path / "fit.pk"), fluid=BRINE)
    gas = models.fluid_fixed(0.2, Q("0.05 GPa"))
    assert rock.with_fluid(gas).vp.magnitude == pytest.approx(truth.with_fluid(gas).vp.magnitude, rel=0.005)


def test_grains_held_too_soft_fit_the_logs_but_are_found_to_disagree_with_them():
    with pytest.warns(
        pk.PetrokitWarning, match=r"gas changes Vp by -?\+?\d.\d % in the model and -\d+.\d % in the"
    ):
        fit = soft_sand()[0].models.calibrate_gassmann(fluid=BRINE, sand_bulk_modulus=Q("20 GPa"))
    assert fit.vp_r2 > 0.95 and "SAND_FRAME_BULK_MODULUS" not in fit.facies


@pytest.mark.parametrize("method", ["joint", "offset"])
def test_the_second_step_keeps_the_grains_and_draws_the_frame_against_pressure(method):
    well, truth = soft_sand()
    pressure = np.linspace(900, 1000, 300)
    first = well.models.calibrate_gassmann(fluid=BRINE)
    fit = well.models.calibrate_pressure(first, Q(pressure, "MPa"), sensitivity=PLUGS, method=method)
    assert fit.facies["SAND_FRAME_BULK_MODULUS"].values == pytest.approx(15, rel=0.03) and fit.vp_r2 > 0.999
    panels = {axes.get_ylabel(): axes.lines[0].get_xydata() for axes in fit.plot().axes}
    assert panels["Dry K [GPa]"] == pytest.approx(np.c_[pressure, truth.dry_bulk_modulus.magnitude], rel=0.03)
    for label, modulus in (("K", truth.bulk_modulus), ("μ", truth.shear_modulus)):
        assert panels[f"Modelled {label} [GPa]"] == pytest.approx(np.c_[modulus.m, modulus.m], rel=0.01)
