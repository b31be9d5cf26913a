"""Saturation-height models fitted to logs with a known function."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import petrokit as pk
from petrokit import Q, models

DEPTH = Q(np.arange(2000, 2080, 0.25), "m")
LEVEL = Q(2070, "m")
TERMS = {
    "leverett": {"a": 0.3, "b": 0.8, "swirr": 0.3, "swirr_slope": -0.08},
    "brooks_corey": {"entry_pressure": Q(1, "psi"), "b": 0.8, "permeability_exponent": -0.3, "swirr": 0.1},
    "thomeer": {"entry_pressure": Q(1, "psi"), "g": 0.3, "swirr": 0.1},
    "cuddy": {"a": 0.15, "b": -0.4},
}


def true_model(function):
    return models.saturation_height(
        function, models.saturation_function(**TERMS[function]), free_water_level=LEVEL
    )


def logs(function="leverett", noise=0.0, seed=0):
    random = np.random.default_rng(seed)

    def wander():
        return np.convolve(random.normal(size=len(DEPTH) + 7), np.ones(8), "valid") / np.sqrt(8)

    porosity = 0.22 + 0.03 * wander()
    rock = porosity, 10 ** (2 + 15 * (porosity - 0.22) + 0.2 * wander())
    return (
        models.sw_from_height(true_model(function), DEPTH, *rock).magnitude + noise * wander(),
        DEPTH,
        *rock,
    )


@pytest.mark.parametrize("function", TERMS)
def test_a_function_is_recovered_and_saved_for_another_well(function, tmp_path):
    fit = models.fit_saturation_height(*logs(function), function=function, free_water_level=LEVEL)
    assert fit.cv_rmse.magnitude < 0.002 and abs(fit.hcpt_error.m_as("%")) < 0.1
    fit.save(tmp_path / "model.pk")
    sw, *other = logs(function, seed=1)
    assert models.sw_from_height(pk.load(tmp_path / "model.pk"), *other).magnitude == pytest.approx(
        sw, abs=0.01
    )


@given(st.sampled_from(list(TERMS)), st.floats(0, 0.4), st.floats(0, 1e4))
def test_sw_is_a_fraction_that_never_rises_with_height(function, porosity, permeability):
    sw = models.sw_from_height(true_model(function), DEPTH, porosity, permeability).magnitude
    assert sw.min() >= 0 and sw[-1] == 1 and (np.diff(sw) >= 0).all()


@pytest.mark.parametrize("function", ["leverett", "cuddy"])
def test_the_level_is_found_within_its_error(function):
    fit = models.fit_saturation_height(*logs(function, 0.03), function=function)
    assert abs(fit.free_water_level - LEVEL) < fit.free_water_level_error < Q(8, "m")


def test_logs_with_no_transition_zone_give_no_level_and_are_not_saved(tmp_path):
    sw = 0.2 + np.random.default_rng(0).normal(0, 0.02, len(DEPTH))
    with pytest.warns(pk.PetrokitWarning, match="do not fix a free-water level"):
        fit = models.fit_saturation_height(sw, DEPTH, np.full(len(DEPTH), 0.2))
    assert np.isnan(fit.free_water_level.magnitude)
    with pytest.raises(pk.PetrokitError, match="no free-water level"):
        fit.save(tmp_path / "model.pk")


def test_a_well_left_out_shows_the_error_that_the_fit_hides():
    sw, _, porosity, _ = logs("cuddy")
    depth, wells = Q(np.tile(DEPTH.magnitude, 2), "m"), pk.Curve("WELL", ["A"] * len(sw) + ["B"] * len(sw))
    both = np.r_[sw, np.minimum(1.3 * sw, 1)], depth, np.tile(porosity, 2)
    fit = models.fit_saturation_height(*both, free_water_level=LEVEL, wells=wells)
    assert fit.left_out == "wells" and fit.cv_rmse > 1.8 * fit.rmse
    true = np.sum(0.25 * porosity * (1 - sw))
    assert fit.held_out["HCPT"].values[0] == pytest.approx(true)
    assert fit.held_out["HCPT_MODEL"].values[1] == pytest.approx(true, rel=1e-3)  # B is predicted from A

    by_well = models.fit_saturation_height(*both, free_water_level=LEVEL, by=wells)
    assert by_well.rmse.magnitude < 1e-3
    with pytest.raises(pk.PetrokitError, match="by facies"):
        models.sw_from_height(by_well, depth, 0.2)


def test_each_well_may_have_its_own_level():
    sw, _, porosity, _ = logs("cuddy")
    depth, levels = np.r_[DEPTH.magnitude, DEPTH.magnitude + 100], np.repeat([2070, 2170], len(sw))
    fit = models.fit_saturation_height(
        np.tile(sw, 2), Q(depth, "m"), np.tile(porosity, 2), free_water_level=Q(levels, "m")
    )
    assert fit.equation == "φ Sw = 0.15 H^-0.4" and np.isnan(fit.free_water_level.magnitude)


def test_rock_types_are_saved_inside_the_model(tmp_path):
    sw, depth, *rock = logs("cuddy")
    types = models.rock_types("winland", boundaries=Q([6], "um"))
    sw = np.where((models.rock_type(types, *rock).magnitude == 1) & (sw < 1), sw / 2, sw)
    fit = models.fit_saturation_height(
        sw, depth, *rock, function="cuddy", free_water_level=LEVEL, rock_types=types
    )
    fit.save(tmp_path / "model.pk")
    assert pk.rms(models.sw_from_height(pk.load(tmp_path / "model.pk"), depth, *rock).magnitude - sw) < 0.03


def test_misuse_is_named():
    sw, depth, porosity, permeability = logs()
    with pytest.raises(pk.PetrokitError, match="30 samples above free water"):
        models.fit_saturation_height(sw, depth, porosity, free_water_level=-LEVEL)
    with pytest.raises(pk.PetrokitError, match="needs a permeability"):
        models.sw_from_height(true_model("leverett"), depth, porosity)
    with pytest.warns(pk.PetrokitWarning, match="differ in sign"):
        models.sw_from_height(true_model("cuddy"), depth, porosity, free_water_level=-LEVEL)
    high = models.fit_saturation_height(
        sw, depth, porosity, free_water_level=LEVEL, where=depth < Q(2040, "m")
    )
    with pytest.warns(pk.PetrokitWarning, match="extrapolated"):
        models.sw_from_height(high, depth, porosity, permeability)


def test_with_no_level_even_tight_rock_is_null():
    model = models.saturation_height("cuddy", models.saturation_function(**TERMS["cuddy"]))
    with pytest.warns(pk.PetrokitWarning, match="no free-water level"):
        assert np.isnan(models.sw_from_height(model, LEVEL, [0, 0.2]).magnitude).all()
