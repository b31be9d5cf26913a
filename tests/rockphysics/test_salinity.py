"""Salinity in g/L, wherever a brine is made."""

import numpy as np
import pytest

import petrokit as pk

Q = pk.Q
STATE = Q("25 MPa"), Q(80, "degC")
WELL = pk.Well(
    "A", Q([1, 2], "m"), {"SALT": Q([107.07, np.nan], "g/L")}, zones=[pk.Zone("Z", "0 m", "1.5 m")]
)
TEN_PERCENT = pk.Fluid.brine(0.1).at(*STATE).bulk_modulus.m_as("GPa")


@pytest.mark.parametrize(("by_weight", "density"), [(0.05, 1.0340), (0.1, 1.0707), (0.2, 1.1478)])
def test_grams_per_litre_allow_for_the_weight_of_the_brine(by_weight, density):
    """The densities are handbook values for sodium chloride solutions at 20 degC."""
    brine = pk.models.fluid_brine(Q(1000 * by_weight * density, "g/L"))
    assert brine.salinity.m_as("w/w") == pytest.approx(by_weight, rel=0.005)


@pytest.mark.parametrize("salinity", ["107.07 g/L", "107070 mg/L", "107.07 kg/m3"])
def test_a_fluid_takes_it(salinity):
    assert pk.Fluid.brine(Q(salinity)).at(*STATE).bulk_modulus.m_as("GPa") == pytest.approx(
        TEN_PERCENT, rel=1e-3
    )


@pytest.mark.parametrize("salinity", ["107.07 g/L", "107070 [mg/L]", "SALT", "100000 ppm"])
@pytest.mark.parametrize(
    "brine", ["fluid_at(fluid_brine(S), 25 [MPa], 80 [degC])", "brine_batzle_wang(25 [MPa], 80 [degC], S)"]
)
def test_a_script_takes_it_in_place_of_ppm(brine, salinity):
    script = pk.compile(f"param S = 35000 [ppm]\nlet BRINE = {brine}\nK [GPa] = BRINE.bulk_modulus")
    assert script.run(WELL, {"S": salinity}).well["K"].values[0] == pytest.approx(TEN_PERCENT, rel=1e-3)


def test_milligrams_given_as_grams_are_refused_and_so_is_a_use_that_cannot_convert():
    with pytest.raises(pk.PetrokitError, match="above 100 %"):
        pk.models.fluid_brine(Q("107070 g/L"))
    with pytest.raises(pk.PetrokitError, match=r"g/L|g/cm3"):
        pk.compile("param S = 5 [ppm]\nX [ppm] = S").run(WELL, {"S": "107 g/L"})
