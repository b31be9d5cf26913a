"""Curves found by contractors' names, units and descriptions, and the scripts that must not notice."""

import tomllib

import pytest

import petrokit as pk
from petrokit._units.families import built_in_family
from petrokit._units.registry import unit_data


def well_of(*curves, **options):
    made = [pk.Curve(name, values, unit, description=" ".join(rest)) for name, values, unit, *rest in curves]
    return pk.Well("A-1", pk.Q([1000, 1001], "m"), made, **options)


def run(text, well, **options):
    return pk.compile(text).run(well, **options)


@pytest.mark.parametrize(
    ("name", "unit", "description", "family"),
    [
        *(
            (name, "API", "", "gamma ray")
            for name in ("GRAFM", "GRCFM", "ARC_GR_RT", "GAM(NAT)", "GK", "GR2")
        ),
        *((name, "G/CC", "", "bulk density") for name in ("DEN(CDL)", "GGKP", "RHOB_EDIT", "Bulk density")),
        *((name, "PU", "", "neutron porosity") for name in ("NEUT", "NPHISS", "HTNP", "CNPOR", "NPRL")),
        *((name, "OHMM", "", "deep resistivity") for name in ("A40H", "RTAO", "Deep Resistivity")),
        *((name, "MM", "", "caliper") for name in ("CALS", "C1", "Hole diameter")),
        ("BATC", "US/F", "", "compressional slowness"),
        ("X17", "K/M3", "12 Compensated Bulk Density", "bulk density"),
        ("X17", "US/M", "Delta-T Shear, upper dipole", "shear slowness"),
        ("DT1", "US/F", "", "shear slowness"),
        ("DT1", "US/F", "Compressional slowness, first pass", "compressional slowness"),
        ("X17", "V/V", "Density porosity, sandstone", "density porosity"),
        ("X17", "G/CC", "Bulk density correction", "density correction"),
        # The name or a word fits, but the rest of the evidence does not.
        ("C1", "ppm", "Methane", None),
        ("NEUT", "cps", "", None),
        ("GR_CLEAN", "gAPI", "", None),
        ("X17", "gAPI", "Gamma ray shale value", None),
        ("X17", "G/CC", "Equivalent circulating density", None),
        ("X17", "G/CC", "Matrix density", None),
        ("X17", "US/F", "Stoneley delta-T", None),
        ("X17", "V/V", "Neutron-density crossplot porosity", None),
        ("X17", "V/V", "X17 = porosity_neutron(NPHI, 'sandstone')", None),
        ("X17", "OHMM", "Mud resistivity, deep", None),
        ("VELS", "F", "", None),
        ("VS", "", "Vertical section", None),
        ("BIT", "m", "Bit depth", None),
    ],
)
def test_the_family_follows_from_name_unit_and_description(name, unit, description, family):
    found = pk.Curve(name, [1.0], unit, description=description).family
    assert (found and found.name) == family


def test_no_recognised_name_is_listed_twice_or_is_already_a_mnemonic():
    rules = tomllib.loads(unit_data("recognition.toml"))["families"].values()
    names = [name for rule in rules for name in rule.get("names", ())]
    assert len(names) == len(set(names))
    assert not [name for name in names if built_in_family(name)]


def test_a_recognised_curve_never_displaces_a_mnemonic():
    lwd = ("P40H", [5, 6], "ohm.m")
    assert well_of(("A40H", [1, 2], "ohm.m"), lwd)["RT"].name == "P40H"
    assert well_of(lwd, ("RACELM", [1, 2], "ohm.m"))["RT"].name == "RACELM"
    assert well_of(lwd, ("ILD_2", [1, 2], "ohm.m"))["RT"].name == "ILD_2"


def test_recognised_names_mean_nothing_to_a_script():
    well = well_of(("NPHI", [0.2, 0.3], "v/v"), ("CALD", [200, 250], "mm"), ("NEUT", [20, 30], ""))
    out = run(
        "C1 = 5 [ppm]\nGRMA = 2 [m]\nOWN = CALD\nHOLE = CALI\nPLAIN = NEUT\nX = optional(HTNP)", well
    ).well
    assert [(out[name].unit, out[name].values[0]) for name in ("C1", "GRMA", "OWN", "PLAIN")] == [
        ("ppm", 5),
        ("m", 2),
        ("m", 0.2),
        ("", 20),
    ]
    assert (out["HOLE"].unit, out["HOLE"].values[0]) == ("in", pytest.approx(200 / 25.4))
    assert not out["X"].valid


def test_each_well_settles_the_missing_unit_of_its_own_recognised_curve():
    script = pk.compile("N = NPHI")
    for values, unit in (([20, 30], "%"), ([0.2, 0.3], "v/v"), ([20, 30], "%")):
        result = script.run(well_of(("CNPOR", values, "")))
        assert result.well["N"].values.tolist() == [0.2, 0.3]
        assert f"CNPOR has no unit. Its values fit neutron porosity in {unit}" in result.warnings[0]


def test_stating_a_unit_lets_a_curve_be_recognised():
    assert pk.Curve("BDCM", [2.3]).with_unit("g/cc").family.name == "bulk density"


def test_likely_curves_are_named_when_one_is_missing():
    fast = pk.Table({"DTCO": pk.Q([80], "us/ft")}, pk.Q([1000], "m"))
    curves = ("ZZ", [2.3, 2.4], "g/cm3"), ("GAS", [0.001, 0.002], "g/cm3"), ("GAMM", [9, 12], "cps")
    well = well_of(*curves, tables={"FAST": fast})
    with pytest.raises(pk.ScriptError, match=r"Likely: ZZ \[g/cm3\]\. If one is right, give --map RHOB=ZZ"):
        run("X = RHOB", well)
    with pytest.raises(pk.NotFoundError, match=r"Likely: GAMM \[cps\]"):
        well["GR"]
    assert "DTCO in FAST" in run("X = optional(DT)", well).notes[0]


def test_the_thin_bed_wells_have_a_neutron(data):
    paths = sorted((data / "thinbed").glob("*.las"))
    assert [pk.read(path)["NPHI"].name for path in paths] == ["NEUT"] * 7
