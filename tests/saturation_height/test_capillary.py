"""Laboratories' tables in their several layouts, the closure correction, and fits to single plugs."""

import numpy as np
import pytest

import petrokit as pk
from petrokit import Q, models

PRESSURE = np.geomspace(1, 20_000, 80)
STEPS, FIRST, SECOND = [2, 5, 10, 20, 50, 100], [100, 80, 50, 30, 21, 20], [100, 100, 90, 60, 42, 40]


def rows(template):
    return "".join(
        template.format(p, a, b, 100 - a, 100 - b) + "\n"
        for p, a, b in zip(STEPS, FIRST, SECOND, strict=True)
    )


PROPERTIES = "Porosity (%),20,15\nPermeability (mD),100,10\n"
LAYOUTS = {
    "properties on top": f"A report\nSample,A,B\nDepth (ft),2508.8,2508.8r\n{PROPERTIES}Pc (psia),,\n"
    + rows("{0},{1},{2}"),
    "names beside the pressure": f"Pressure (psi),A,B\n{PROPERTIES}" + rows("{0},{3},{4}"),
    "semicolons": (f"Plug,A,B\n{PROPERTIES}Pc (psi),%,%\n" + rows("{0},{1},{2}")).replace(",", ";"),
    "a row a point": "Sample,Phi (frac),K mD,Pc_psi,Sw\n"
    + rows("A,0.2,100,{0},{1}")
    + rows("B,0.15,10,{0},{2}"),
    "named once": "Plug,Porosity [%],Kair [mD],Pc [psig],Snw [%]\nA,20,100,0,0\n"
    + rows(",,,{0},{3}")
    + ",,,50,79\n,,,5,60\nB,15,10,0,0\n"
    + rows(",,,{0},{4}"),
    "a column a plug": "Pc (psi),A,B\n" + rows("{0},{1},{2}"),
    "two columns a plug": "Pc (psi),A,Pc (psi),B\n" + rows("{0},{1},{0},{2}"),
}


def mercury_curves(filled, **options):
    table = pk.Table(
        {"PC": Q(PRESSURE, "psi"), "SHG": Q(filled, "v/v"), "POROSITY": Q(0.2 + 0 * filled, "v/v")}
    )
    return models.capillary_curves(table, **options)


def hyperbolas(systems):
    return sum(s * np.exp(-g / np.log10(np.maximum(PRESSURE / entry, 1 + 1e-9))) for s, entry, g in systems)


@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout_gives_the_same_plugs(layout, tmp_path):
    (path := tmp_path / "plugs.csv").write_text(LAYOUTS[layout])
    listed = pk.Table({"PLUG": ["B", "A"], "CPOR": Q([15, 20], "%"), "CPERM": Q([10, 100], "mD")})
    curves = models.capillary_curves(
        pk.read_table(path), fluids="air-brine", plugs=listed if "a plug" in layout else None
    )
    assert list(curves.plugs["PLUG"].values) == ["A", "B"]
    assert curves.plugs["POROSITY"].values == pytest.approx([0.2, 0.15])
    assert curves.plugs["PERMEABILITY"].values == pytest.approx([100, 10])
    assert curves.points["SW"].to("%").values == pytest.approx(FIRST + SECOND)
    assert curves.points["HEIGHT"].values[2] == pytest.approx(23.4357 * 26 / 72, rel=1e-5)


def test_a_table_of_plugs_with_a_lettered_first_row_is_not_turned_over(tmp_path):
    (path := tmp_path / "core.csv").write_text("Sample,CPOR,CPERM\nV1,20,5\n2,21,6\n3,22,7\n4,23,8\n5,24,9\n")
    assert pk.read_table(path)["CPERM"].values.tolist() == [5, 6, 7, 8, 9]


@pytest.mark.parametrize(
    ("columns", "fault"),
    [
        ({"PC": Q(STEPS, "psi"), "SW": Q(FIRST, "%")}, "which fluids"),
        ({"PC": STEPS, "SHG": Q(FIRST, "%")}, "PC has no unit"),
        ({"STEP": STEPS, "SHG": Q(FIRST, "%")}, "no column of capillary pressure"),
        ({"PC": Q(STEPS, "psi"), "SHG": Q([10, 80, 20, 70, 30, 20], "%")}, "No plug can be used"),
    ],
)
def test_a_doubtful_table_is_refused(columns, fault):
    with pytest.raises(pk.PetrokitError, match=fault):
        models.capillary_curves(pk.Table(columns))


def test_plugs_run_together_with_no_names_are_warned_of():
    table = pk.Table({"PC": Q(STEPS * 2, "psi"), "SW": Q(FIRST + SECOND, "%")})
    with pytest.warns(pk.PetrokitWarning, match="starts again"):
        models.capillary_curves(table, fluids="air-brine")


@pytest.mark.parametrize("closure", [0, 0.02, 0.08])
@pytest.mark.parametrize(("entry", "g"), [(15, 0.15), (60, 0.6), (400, 0.3)])
def test_closure_is_taken_off_and_nothing_more(closure, entry, g):
    curves = mercury_curves(hyperbolas([(0.9, entry, g)]) + closure * (1 - np.exp(-PRESSURE / 2)))
    assert curves.plugs["CLOSURE"].values[0] == pytest.approx(closure, abs=0.003)
    plugs = models.fit_capillary_curves(curves).plugs
    assert [plugs[name].values[0] for name in ("BV1", "PD1", "G1")] == pytest.approx(
        [0.18, entry, g], rel=0.06
    )


def test_closure_by_hand():
    filled = hyperbolas([(0.9, 50, 0.3)]) + np.minimum(0.005 * PRESSURE, 0.1)
    assert mercury_curves(filled, closure="none").plugs["CLOSURE"].values[0] == 0
    assert mercury_curves(filled, closure_pressure=Q(30, "psi")).plugs["CLOSURE"].values[0] == pytest.approx(
        0.1
    )


@pytest.mark.parametrize(
    "systems", [[(0.6, 5, 0.3), (0.35, 400, 0.2)], [(0.3, 3, 0.2), (0.35, 60, 0.2), (0.3, 1500, 0.15)]]
)
def test_the_pore_systems_are_counted(systems):
    noise = np.random.default_rng(0).normal(0, 0.001, len(PRESSURE))
    plugs = models.fit_capillary_curves(mercury_curves(hyperbolas(systems) + noise)).plugs
    assert plugs["PORE_SYSTEMS"].values[0] == len(systems)
    for n, system in enumerate(systems, 1):
        assert [plugs[f"{name}{n}"].values[0] for name in ("SHARE", "PD", "G")] == pytest.approx(
            system, rel=0.1
        )


def test_brooks_corey_and_leverett_are_one_curve():
    columns = {"PC": Q(PRESSURE, "psi"), "SW": 0.2 + 0.8 * np.minimum(10 / PRESSURE, 1) ** 0.7}
    table = pk.Table({**columns, "PHI": Q([0.2] * 80, "v/v"), "PERM": Q([100] * 80, "mD")})
    curves = models.capillary_curves(table, closure="none")
    plugs = models.fit_capillary_curves(curves, "brooks_corey").plugs
    assert [plugs[name].values[0] for name in ("PE", "LAMBDA", "SWIRR")] == pytest.approx(
        [10, 0.7, 0.2], rel=1e-4
    )
    a = models.fit_capillary_curves(curves, "leverett").plugs["A"].values[0]
    assert a == pytest.approx((1.86283 * 26 / 367) ** 0.7, rel=1e-4)


def test_a_plug_that_never_levels_off_has_no_irreducible_saturation():
    columns = {"PC": Q(STEPS, "psi"), "SW": Q([100, 100, 92, 78, 58, 45], "%")}
    table = pk.Table({**columns, "PHI": Q([0.1] * 6, "v/v"), "PERM": Q([1] * 6, "mD")})
    curves = models.capillary_curves(table, fluids="air-brine")
    with pytest.warns(pk.PetrokitWarning, match="never reach an irreducible"):
        fits = models.fit_capillary_curves(curves, "brooks_corey")
    assert np.isnan([curves.plugs["SWIRR"].values, fits.plugs["SWIRR"].values]).all()
    with pytest.warns(pk.PetrokitWarning, match="never reach an irreducible"):
        assert "no measurement" in models.fit_saturation_height(curves=curves).basis
