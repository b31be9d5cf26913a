"""Curves made in Python say what they are and how they were made, and keep that in a file."""

import pickle

import numpy as np
import pytest

import petrokit as pk

Q = pk.Q
BRINE = pk.Fluid.brine(Q("50000 ppm"))
FLUID = pk.Fluid.mixture({BRINE: 0.3, pk.Fluid.oil(32): "rest"}).at(Q("27 MPa"), Q(98, "degC"))


@pytest.fixture(scope="module")
def well():
    porosity, vsh = np.random.default_rng(0).uniform(0.1, 0.3, (2, 30))
    rock = pk.Rock({"clay": vsh, "quartz": "rest"}, porosity, FLUID)
    logs = {
        "VP": rock.vp,
        "VS": rock.vs,
        "RHOB": rock.density,
        "PHIE": Q(porosity, "v/v"),
        "VSH": Q(vsh, "v/v"),
    }
    return pk.Well("A", Q(np.arange(30), "m"), logs)


def test_a_rocks_log_names_its_fluids_and_models(well):
    curve = well["VP"]
    assert curve.description == "Modelled Vp of clay + quartz with brine + oil"
    given = curve.provenance.parameters
    assert (given["fluid.brine.salinity"], given["fluid.pressure"]) == ("50000 ppm", "27 MPa")
    assert given["quartz.bulk_modulus"] == "37 GPa"
    assert {"rockphysics.frame_nur", "rockphysics.oil_batzle_wang"} <= set(curve.provenance.models)


def test_every_way_of_making_a_curve_gives_it_a_history_that_a_file_keeps(well, tmp_path):
    fit = well.models.calibrate_gassmann(fluid=FLUID)
    rock = well.models.rock_from_calibration(fit, fluid=FLUID)
    changed = well.models.substitute_scenarios(rock, [pk.models.scenario("wet", fluid=BRINE)])
    made = well.with_curves(
        fit.vp,
        changed.curves["VP_WET"],
        KDRY=rock.dry_bulk_modulus.to("MPa"),
        KFL=BRINE.at(Q(np.linspace(20, 21, 30), "MPa"), Q(90, "degC")).bulk_modulus,
        POISSON=well.models.elastic_from_velocities().poisson_ratio,
        BOUND=well.models.porosity_density(matrix=2.65, fluid=1),
        FREE=pk.models.porosity_density(well["RHOB"], 2.65, 1),
    )
    made.write(tmp_path / "made.las")
    again = pk.read(tmp_path / "made.las")
    equations = {
        "VP_MODEL": "calibrate_gassmann(",
        "VP_WET": ").curves.VP_WET",
        "KDRY": ").dry_bulk_modulus",
        "KFL": "Fluid(brine_batzle_wang).bulk_modulus",
        "POISSON": ").poisson_ratio",
        "BOUND": "porosity_density(",
        "FREE": "porosity_density(",
    }
    for name, part in equations.items():
        assert part in made[name].provenance.equations[0] and made[name].description
        assert (again[name].provenance, again[name].description) == (
            made[name].provenance,
            made[name].description,
        )
    assert made["FREE"].provenance.inputs == {"rhob": "RHOB"}
    assert made["KFL"].provenance.parameters["pressure"] == "20 to 21 MPa"
    assert pickle.loads(pickle.dumps(made))["KDRY"].provenance == made["KDRY"].provenance


def test_arithmetic_drops_the_history_and_the_users_own_words_stand(well):
    porosity = pk.models.porosity_density(well["RHOB"], 2.65, 1)
    assert not pk.Curve("X", 2 * porosity).provenance.equations
    assert pk.Curve("X", porosity, description="Mine").description == "Mine"


def test_a_description_does_not_pass_a_modelled_curve_off_as_a_log(well):
    predicted = pk.Curve("X", pk.models.vs_greenberg_castagna(well["VP"], well["VSH"]))
    assert "shear" in predicted.description.lower() and predicted.family is None
