from itertools import combinations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import petrokit as pk
from petrokit import Q, models
from petrokit_saturation_height.natural_breaks import natural_breaks


def plugs(indicators):
    random = np.random.default_rng(3)
    porosity = random.uniform(0.08, 0.3, 40 * len(indicators))
    indicator = np.repeat(indicators, 40) * random.lognormal(0, 0.1, len(porosity))
    return porosity, porosity * (indicator * porosity / (1 - porosity) / 0.0314) ** 2


@pytest.mark.parametrize("indicators", [[5, 1], [9, 3, 1], [16, 8, 4, 2, 1]])
def test_the_groups_are_found_and_their_permeability_fitted(indicators, tmp_path):
    porosity, permeability = plugs(indicators)
    fit = models.fit_rock_types(porosity, permeability)
    assert fit.count == len(indicators) and "groups" in fit.basis
    fit.save(tmp_path / "types.pk")
    types = pk.load(tmp_path / "types.pk")
    numbers = models.rock_type(types, porosity, permeability).magnitude
    assert np.mean(numbers == np.repeat(np.arange(len(indicators)) + 1, 40)) > 0.98
    predicted = models.perm_from_rock_type(types, porosity, numbers).m_as("mD")
    assert pk.rms(np.log10(predicted / permeability)) == pytest.approx(fit.rmse)
    assert fit.rmse < fit.cv_rmse < 0.11 < 0.5 < fit.rmse_untyped


def test_a_continuum_is_called_one():
    assert "continuum" in models.fit_rock_types(*plugs(np.geomspace(1, 10, 15))).basis


def test_given_boundaries_hold_even_where_a_type_is_empty():
    fit = models.fit_rock_types(*plugs([5, 1]), boundaries=Q([2000, 50_000], "nm"))
    assert np.bincount(fit.plugs["ROCK_TYPE"].values.astype(int)).tolist() == [0, 0, 40, 40]
    with pytest.warns(pk.PetrokitWarning, match="not one of 1 to 3"):
        assert np.isnan(models.perm_from_rock_type(fit, 0.2, 4).magnitude)
    with pytest.raises(pk.PetrokitError, match="Ask for fewer"):
        models.fit_rock_types(*(values[:20] for values in plugs([5])), count=4)


@given(st.lists(st.integers(0, 1000), min_size=6, max_size=11, unique=True))
def test_no_other_boundaries_are_tighter(numbers):
    values = np.sort(np.array(numbers, dtype=float))

    def scatter(cuts):
        return sum(group.var() * len(group) for group in np.split(values, cuts))

    found = np.searchsorted(values, natural_breaks(values, 3, 1)[0])
    assert scatter(found) == pytest.approx(min(map(scatter, combinations(range(1, len(values)), 2))))
