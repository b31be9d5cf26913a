import pickle
import subprocess
import sys

import attrs
import numpy as np
import pytest

import petrokit as pk

Q = pk.Q
STATE = {"pressure": Q("21.14 MPa"), "temperature": Q(89, "degC")}
BRINE = pk.Fluid.brine(salinity=Q("110000 ppm"))
OIL = pk.Fluid.oil(29, gas_oil_ratio=80, gas_gravity=0.75)
WELL = pk.Well("A", Q([1, 2, 3], "m"), {"SW": Q([20, 60, 100], "%"), "PRES": Q([200, 250, np.nan], "bar")})


PLUGIN = """
from typing import Annotated
import petrokit as pk

@pk.model(on=pk.Fluid)
def gas_ideal(
    pressure: Annotated[pk.Array, "Pa"],
    temperature: Annotated[pk.Array, "K"],
    molar_mass: Annotated[pk.Array, "g"],
) -> pk.Fluid:
    density = pk.Q(pressure * molar_mass / 1000 / (8.314462 * temperature), "kg/m3")
    return pk.Fluid.fixed(density=density, bulk_modulus=pk.Q(1.4 * pressure, "Pa"))

@pk.model(on=pk.Fluid)
def salt_load(
    salinity: Annotated[pk.Array, "w/w"], density: Annotated[pk.Array, "kg/m3"]
) -> Annotated[pk.Array, "kg/m3"]:
    return salinity * density
"""
USER = """
import petrokit as pk
air = pk.Fluid("acme.gas_ideal", molar_mass="28.965 g").at("1 atm", "20 degC")
brine = pk.Fluid.brine("110000 ppm").at("21.14 MPa", "89 degC")
print(air.density.m_as("kg/m3"), air.velocity.m_as("m/s"))
print(pk.Rock("quartz", 0.2, air).bulk_modulus.m_as("GPa"))
print(brine.models.salt_load().m_as("kg/m3"))
"""


def test_an_installed_plugin_supplies_an_equation_of_state_and_a_model_of_fluids(tmp_path):
    files = {
        "acme_fluids.py": PLUGIN,
        "user.py": USER,
        "acme-1.0.dist-info/METADATA": "Metadata-Version: 2.1\nName: acme\nVersion: 1.0\n",
        "acme-1.0.dist-info/entry_points.txt": "[petrokit.models]\nacme = acme_fluids\n",
    }
    (tmp_path / "acme-1.0.dist-info").mkdir()
    for name, text in files.items():
        (tmp_path / name).write_text(text, encoding="utf-8")
    printed = subprocess.run([sys.executable, tmp_path / "user.py"], capture_output=True, check=True).stdout
    air_density, speed_of_sound, dry_rock, salt = 1.204, 343.2, 18.5, 0.11 * 1053.9
    assert list(map(float, printed.split())) == pytest.approx(
        [air_density, speed_of_sound, dry_rock, salt], rel=3e-4
    )


def test_units_do_not_change_the_answer():
    metric = OIL.at(**STATE)
    field = pk.Fluid.oil(Q("29 degAPI"), gas_oil_ratio=Q(449.1667, "scf/bbl"), gas_gravity=0.75)
    field = field.at("3066.098 psi", Q(192.2, "degF"))
    assert field.velocity.m_as("m/s") == pytest.approx(metric.velocity.m_as("m/s"), rel=1e-6)


def test_a_log_gives_what_its_samples_give_and_keeps_its_depths():
    mixed = pk.Fluid.mixture({BRINE: WELL["SW"], OIL: "rest"}).at(WELL["PRES"], STATE["temperature"])
    one = pk.Fluid.mixture({BRINE: 0.6, OIL: 0.4}).at(Q("25 MPa"), STATE["temperature"])
    frame = mixed.to_pandas()
    assert frame.loc[2, "bulk_modulus"] == pytest.approx(one.bulk_modulus.m_as("GPa"))
    assert np.isnan(frame.loc[3, "density"])
    assert frame.attrs["units"]["velocity"] == "m/s"
    assert len(one.to_pandas()) == 1


def test_at_changes_only_what_it_is_given():
    deeper = BRINE.at(**STATE).at(pressure=Q("30 MPa"))
    assert (deeper.pressure, deeper.temperature) == (Q("30 MPa"), Q(89, "degC"))
    assert BRINE.pressure is None
    assert pk.Fluid.brine(Q("110000 ppm"), **STATE).density == BRINE.at(**STATE).density


def test_a_mixture_takes_the_state_of_its_parts_and_refuses_two():
    assert pk.Fluid.mixture({BRINE.at(**STATE): 0.3, OIL: 0.7}).velocity.m_as("m/s") > 1000
    assert pk.Fluid.mixture({BRINE: 1}, **STATE).density == BRINE.at(**STATE).density
    with pytest.raises(pk.PetrokitError, match="one pressure"):
        pk.Fluid.mixture({BRINE.at(**STATE): 0.3, OIL.at(Q("30 MPa")): 0.7})


def test_it_is_frozen_and_keeps_its_own_copy():
    pressure = np.array([20.0, 30.0])
    brine = BRINE.at(Q(pressure, "MPa"), STATE["temperature"])
    pressure[:] = 1
    assert list(brine.pressure.magnitude) == [20, 30]
    with pytest.raises(attrs.exceptions.FrozenInstanceError):
        brine.name = "other"


def test_it_pickles():
    mixed = pk.Fluid.mixture({BRINE: 0.3, OIL: "rest"}, patchiness=0.5).at(**STATE)
    assert pickle.loads(pickle.dumps(mixed)).bulk_modulus == mixed.bulk_modulus


def test_views():
    assert (
        repr(BRINE.at(**STATE))
        == "<Fluid brine: salinity 110000 ppm, pressure 21.14 MPa, temperature 89 degC>"
    )
    assert "3.0018 GPa" in BRINE.at(**STATE)._repr_html_()
    assert "110000 ppm" in BRINE._repr_html_()
    assert "<b>" not in pk.Fluid.brine(0.03, name="<b>")._repr_html_()


@pytest.mark.parametrize(
    ("mistake", "message"),
    [
        (lambda: pk.Fluid.brine(salinity=110000), r"pk.Q\(110000, 'ppm'\)"),
        (lambda: pk.Fluid.brine(salinity=35), "too large for one"),
        (lambda: pk.Fluid.brine(salinity=Q("0.05 ohm.m")), "expected w/w"),
        (lambda: BRINE.at(pressure=21.14), r"Pore pressure needs its unit.*pk.Q\(21.14, 'MPa'\)"),
        (lambda: BRINE.at(temperature=89), "Temperature needs its unit"),
        (lambda: BRINE.at(Q(89, "degC"), Q("21 MPa")), "Pore pressure is in degC"),
        (lambda: BRINE.at(Q("-1 MPa")), "below 0 MPa"),
        (lambda: BRINE.density, "no pressure or temperature"),
        (lambda: pk.Fluid.mixture({BRINE: 0.3, OIL: 0.6}), r"do not sum to one \(0.9\)"),
        (lambda: pk.Fluid.mixture({BRINE: 30, OIL: 70}), "too large for a fraction"),
        (lambda: pk.Fluid.mixture({BRINE: 1.2, OIL: "rest"}), "outside 0 to 1"),
        (lambda: pk.Fluid.mixture({BRINE: "rest", OIL: "rest"}), "at most one"),
        (lambda: pk.Fluid.mixture([BRINE, OIL]), "fluids and saturations"),
        (lambda: pk.Fluid.mixture({BRINE: [0.1, 0.2], OIL: "rest"}).at(WELL["PRES"]), "differ in length"),
        (lambda: pk.Fluid.fixed(density=Q("1 g/cm3"), bulk_modulus=2.8), "needs its unit"),
        (lambda: pk.Fluid.fixed(density=Q("1090 g/cm3"), bulk_modulus=Q("2.8 GPa")), "Check its unit"),
        (lambda: pk.Fluid.oil(29, gas_oil_ratio=80).at(**STATE).density, "gas_gravity"),
        (lambda: pk.Fluid.oil(29, gor=80), "no argument 'gor'"),
        (lambda: pk.Fluid.brine(0.1, model="brine_batzle"), "Did you mean brine_batzle_wang"),
        (lambda: pk.Fluid("pressure_from_gradient", tvd="1 m", gradient="9 kPa/m").density, "does not fit"),
    ],
)
def test_mistakes_are_named(mistake, message):
    with pytest.raises(pk.PetrokitError, match=message):
        mistake()


def test_saturations_that_do_not_sum_to_one_in_a_log_are_counted_nulls():
    with pytest.warns(pk.PetrokitWarning, match="do not sum to one at 2 samples"):
        mixed = pk.Fluid.mixture({BRINE: WELL["SW"], OIL: 0.4}).at(**STATE)
    assert list(np.isnan(mixed.density.magnitude)) == [True, False, True]


def test_logs_from_different_depths_are_refused():
    other = pk.Well("B", Q([7, 8, 9], "m"), {"SW": Q([1, 1, 1], "v/v")})
    with pytest.raises(pk.PetrokitError, match="different depths"):
        pk.Fluid.mixture({BRINE: other["SW"], OIL: "rest"}).at(WELL["PRES"])
