"""A porosity's matrix and a gamma ray's scale, and what quicklook makes of them."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import petrokit as pk


def well_of(header=(), **curves):
    count = max(np.size(values) for values, *_ in curves.values())
    made = [
        pk.Curve(name, np.broadcast_to(values, count), unit, description="".join(words))
        for name, (values, unit, *words) in curves.items()
    ]
    return pk.Well("W", pk.Q(1000 + 0.5 * np.arange(count), "m"), made, header=dict(header))


def quicklook(well, **options):
    return pk.compile("quicklook").run(well, **options)


@pytest.mark.parametrize(
    ("name", "description", "header", "matrix"),
    [
        ("NPHISS", "", {}, "sandstone"),
        ("NPRL", "", {"MATR": "SAND"}, "limestone"),
        ("NPHD", "", {}, "dolomite"),
        ("NPHI_DOL", "", {}, "dolomite"),
        ("CNC", "Neutron porosity (sandstone)", {}, "sandstone"),
        ("TNPH", "", {"MATR": "DOLO"}, "dolomite"),
        ("TNPS", "", {}, "limestone"),
    ],
)
def test_the_matrix_comes_from_the_curve_and_then_the_header(name, description, header, matrix):
    assert (
        well_of(header, **{name: (0.2, "v/v", description)}).models.recorded_matrix("NPHI").matrix == matrix
    )


def test_the_standards_coded_and_changing_matrices(data):
    coded, changing = (pk.read(data / f"las_standard/{name}.las") for name in ("v12", "v30_spec"))
    assert coded.models.recorded_matrix("NPHI").note == "limestone, from the header"
    with pytest.warns(pk.PetrokitWarning, match="several matrices"):
        changing.models.recorded_matrix("NPHI")


def test_clean_rock_logged_on_its_own_matrix_gives_its_porosity():
    logs = {"GR": ([20, 20], "gAPI"), "RHOB": (2.87 - 0.1 * 1.87, "g/cm3")}
    for well, options in (
        (well_of({"MATR": "DOLOMITE"}, **logs, NPOR=(10, "%")), {}),
        (well_of(**logs, NPOR=(10, "%")), {"parameters": {"NEUTRON_MATRIX": "dolomite"}}),
        (well_of(**logs, NPOR=(15, "%"), NPRD=(10, "%")), {"mapping": {"NPHI": "NPRD"}}),
    ):
        assert_allclose(quicklook(well, **options).well["PHIT"].values, 0.1)


@pytest.mark.parametrize(("name", "header", "grains"), [("DPHZ", {"MDEN": "2680"}, 2.68), ("DPSS", {}, 2.65)])
def test_density_porosity_serves_as_its_density_would(name, header, grains):
    logs, density = {"GR": ([20, 20], "gAPI")}, np.array([2.2, 2.4])
    direct = quicklook(well_of(**logs, RHOB=(density, "g/cm3")))
    recovered = quicklook(well_of(header, **logs, **{name: (100 * (grains - density) / (grains - 1), "%")}))
    assert_allclose(recovered.well["PHIT"].values, direct.well["PHIT"].values)


def test_a_well_with_no_porosity_has_no_figure_for_reservoir():
    assert np.isnan(quicklook(well_of(GR=([20, 120, 130], "gAPI")))["NET_RESERVOIR"].magnitude)


@pytest.mark.parametrize(("name", "unit", "factor"), [("GK", "мкР/ч", 0.09), ("GR", "cps", 7)])
def test_shale_volume_needs_no_api_scale(name, unit, factor):
    api = np.linspace(15, 130, 100)
    run = quicklook(well_of(**{name: (api * factor, unit)}))
    assert_allclose(
        run.well["VSH"].values, quicklook(well_of(GR=(api, "gAPI"))).well["VSH"].values, atol=1e-12
    )
    assert any("is scaled by" in warning for warning in run.warnings)
