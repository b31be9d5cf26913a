"""Each equation's check value, with its inputs in two or more unit systems."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import petrokit as pk

M, Q = pk.models, pk.Q

OTHER_UNITS = {
    "v/v": "%",
    "ms": "s",
    "s": "min",
    "ohm.m": "ohm*cm",
    "ohm.m/ft": "ohm.m/m",
    "g/cm3": "kg/m3",
    "psi": "kPa",
    "atm": "psi",
    "1/psi": "1/bar",
    "psi*h^0.5": "kPa*s^0.5",
    "bbl/d": "m3/h",
    "cP": "Pa.s",
    "ft": "m",
    "cm": "in",
    "cm2": "in2",
    "cm3": "L",
    "m2/s": "cm2/s",
    "G/cm": "T/m",
    "T": "gauss",
    "K": "degF",
    "dyn/cm": "N/m",
    "um/s": "cm/s",
    "1/um": "1/cm",
}
PHI, SWI = "0.2 v/v", "0.25 v/v"
CHECKS = [
    ("perm_timur_coates", [PHI, "0.15 v/v", "0.05 v/v"], {}, "144 mD"),
    ("perm_sdr", [PHI, "50 ms"], {}, "16 mD"),
    ("perm_sdr", [PHI, "50 ms"], {"a": 1}, "4 mD"),
    ("perm_timur", [PHI, SWI], {}, "115.396 mD"),
    ("perm_tixier", [PHI, SWI], {}, "64 mD"),
    ("perm_coates", [PHI, SWI], {}, "70.56 mD"),
    ("perm_coates_dumanoir", [PHI, "20 ohm.m", "0.05 ohm.m", "0.8 g/cm3"], {}, "326.798 mD"),
    ("perm_carothers", [25], {}, "358.4 mD"),
    ("perm_carothers", [25], {"preset": "carbonate"}, "3159.21 mD"),
    ("perm_formation_factor", [25, 7e8 ** (1 / 4.5), 1 / 4.5], {}, "358.4 mD"),
    ("perm_tixier_gradient", ["0.1 ohm.m/ft", "2 ohm.m", "1 g/cm3", "0.8 g/cm3"], {}, "6.6125 mD"),
    ("perm_kozeny_carman", [PHI, "0.06 1/um"], {}, f"{100**2 * 0.2**3 / 180 / 0.8**2} um2"),
    ("perm_wyllie_rose", [25, SWI, "3 psi", "30 dyn/cm"], {}, f"{2120 / 2.25 / 125 / 0.25} mD"),
    ("perm_wyllie_rose_swi", [25, f"{20 / 10 / 25**0.67 + 0.05} v/v", 20, "0.05 v/v"], {}, "100 mD"),
    ("perm_radial", ["40 psi", "500 bbl/d", "0.8 cP", "30 ft"], {"volume_factor": 1.2}, "65.04 mD"),
    (
        "perm_spherical",
        ["5 psi*h^0.5", "50 bbl/d", "0.8 cP", PHI, "1e-5 1/psi"],
        {"volume_factor": 1.2},
        "9.60917 mD",
    ),
    ("perm_permeameter", ["10 cm3", "100 s", "2 atm", "1 cP", "5 cm", "5 cm2"], {}, "50 mD"),
    ("pressure_spherical", [1], {}, "0.513935"),
    ("t2_diffusion", ["2.5e-9 m2/s", "20 G/cm", "1.2 ms"], {}, "1164.25 ms"),
    ("larmor_frequency", ["1 T"], {}, "42.58 MHz"),
    ("diffusivity_water", ["298 K", "1 cP"], {}, "2e-5 cm2/s"),
    ("diffusivity_water", ["298 K", "1 cP"], {"coefficient": 1.2}, "1.2e-5 cm2/s"),
    ("diffusivity_oil", ["298 K", "1 cP"], {}, "1.3e-5 cm2/s"),
    ("diffusivity_gas", ["400 K", "0.2 g/cm3"], {}, f"{0.085e-5 * 400**0.9 / 0.2} cm2/s"),
    ("t1_pore", ["2000 ms", "5 um/s", "0.3 1/um"], {}, "0.5 s"),
    ("t2_pore", ["2000 ms", "5 um/s", "0.3 1/um"], {"t2_diffusion": 500}, "0.25 s"),
    ("pore_radius_nmr", ["500 ms", "5 um/s"], {"t2_bulk": 2000}, "0.01 mm"),
    ("polarisation_nmr", ["1000 ms", "1000 ms"], {}, "63.2121 %"),
    ("swi_nmr", [PHI, "0.05 v/v"], {}, "25 %"),
    ("rt_coates_dumanoir", ["0.05 ohm.m", "2.7 g/cm3", 1], {}, "50 ohm.m"),
]


@pytest.mark.parametrize("other_units", [False, True])
@pytest.mark.parametrize(("name", "arguments", "options", "expected"), CHECKS, ids=[row[0] for row in CHECKS])
def test_check_value(name, arguments, options, expected, other_units):
    if other_units:
        arguments = [Q(a).to(OTHER_UNITS[a.split()[1]]) if isinstance(a, str) else a for a in arguments]
    expected = Q(expected)
    assert M[name](*arguments, **options).m_as(expected.unit) == pytest.approx(expected.magnitude, rel=5e-6)


def test_wyllie_rose_constant_is_the_conversion_of_units():
    exact = (Q("30 dyn/cm") / Q("3 psi")) ** 2 / (2.25 * 25**1.5 * 0.25)
    k = M.perm_wyllie_rose(25, 0.25, "3 psi", "30 dyn/cm")
    assert k.m_as("mD") == pytest.approx(exact.m_as("mD"), rel=0.01)


@pytest.mark.parametrize(("density", "correction"), [(0.2, 0.36192), (0.8, 0.91572)])
def test_coates_dumanoir_corrects_for_the_hydrocarbon_once(density, correction):
    """w is least at log10(Rw/Rt) = -2.2. Two Rt placed evenly about that have the same w, so the two
    forms must then agree, but for the rounding of their published coefficients."""
    rt = 0.05 * 10**2.2 / correction**0.5
    on_rt = M.perm_coates_dumanoir(0.2, rt, 0.05, density, correct_rt=True)
    assert on_rt.magnitude == pytest.approx(
        M.perm_coates_dumanoir(0.2, rt, 0.05, density).magnitude, rel=0.003
    )


@pytest.mark.parametrize(("celsius", "viscosity"), [(25, 0.890), (50, 0.547), (75, 0.378), (100, 0.282)])
def test_diffusivity_of_water_is_the_measured_one(celsius, viscosity):
    """Against the power law that Holz, Heil and Sacco (2000) fitted to their measurements."""
    measured = 1.635e-8 * ((celsius + 273.15) / 215.05 - 1) ** 2.063
    found = M.diffusivity_water(Q(celsius, "degC"), Q(viscosity, "cP"))
    assert found.m_as("m2/s") == pytest.approx(measured, rel=0.025)


def test_the_unconfirmed_equation_says_so():
    with pytest.warns(pk.PetrokitWarning, match="unconfirmed"):
        M.rt_coates_dumanoir(0.05, 2.65, 1)


def test_spherical_pressure_has_its_limits():
    early, late = M.pressure_spherical([1e-4, 1e6], skin=2).magnitude - 2
    assert (early, 1 - late) == pytest.approx((np.sqrt(1e-4 / np.pi), 1 / np.sqrt(np.pi * 1e6)), rel=1e-6)


@pytest.mark.parametrize(
    ("name", "arguments"),
    [
        ("perm_timur_coates", (0.2, 0.2, 0)),
        ("perm_timur_coates", (0.2, 0.2, 0, 1e4, 4, -1)),
        ("perm_timur_coates", (0.2, -0.01, 0.05)),
        ("perm_timur", (0.2, 0)),
        ("perm_tixier", (0.2, 0)),
        ("perm_coates", (0.2, 1.2)),
        ("perm_coates_dumanoir", (0.2, 0, 0.05)),
        ("perm_tixier_gradient", ("0.1 ohm.m/ft", 2, 0.8, 1)),
        ("perm_wyllie_rose_swi", (25, 0.04, 20, 0.05)),
        ("perm_radial", ("0 psi", "500 bbl/d", 0.8, "30 ft")),
        ("swi_nmr", (0.1, 0.2)),
        ("swi_nmr", (0, 0)),
    ],
)
def test_outside_the_domain_is_null_with_a_warning(name, arguments):
    with pytest.warns(pk.PetrokitWarning, match="null"):
        assert np.isnan(M[name](*arguments).magnitude)


def test_percent_with_no_unit_is_refused():
    with pytest.raises(pk.UnitError, match="too large"):
        M.perm_timur(20, 25)


@given(st.floats(0.02, 0.4), st.floats(0.05, 0.9))
def test_better_rock_is_more_permeable(porosity, swi):
    for model in (M.perm_timur, M.perm_tixier, M.perm_coates):
        assert model(porosity, swi + 0.05) < model(porosity, swi) < model(porosity + 0.01, swi)
    by_volumes = M.perm_timur_coates(porosity, porosity * (1 - swi), porosity * swi, a=4900)
    assert by_volumes.magnitude == pytest.approx(M.perm_coates(porosity, swi).magnitude)


def test_timur_coates_warns_where_next_to_no_fluid_is_bound():
    with pytest.warns(pk.PetrokitWarning, match="far too high"):
        pk.models.perm_timur_coates(0.2, 0.1999, 0.0001)
