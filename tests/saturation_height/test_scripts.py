"""The two scripts on the demo field, against its truth."""

import csv

import numpy as np
import pytest

import petrokit as pk
from petrokit import Q, models
from petrokit_demo import write_field
from petrokit_demo.saturation_height import CLOSURE
from petrokit_demo.truth import BRINE_DENSITY, FREE_WATER_LEVEL, OIL_DENSITY, truth

WITH_LOGS = ("--with", "{stem}_elastic.las", "--with", "{stem}_permeability.las")
WITH_PATHS = ("--survey", "{stem}_survey.csv", "--datum", "25 m")


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    write_field(path := tmp_path_factory.mktemp("field"))
    return path


@pytest.fixture
def report(petrokit, folder, tmp_path):
    def run(*arguments):
        petrokit("run", *arguments, "-o", tmp_path, "--no-html", "--jobs", "1", cwd=folder)
        with (tmp_path / "report.csv").open(encoding="utf-8-sig") as file:
            return {row["name"]: row["value"] for row in csv.DictReader(file) if row["zone"] == "ALL"}

    return run


@pytest.mark.parametrize(
    "arguments",
    [
        ("--table", "pressures=formation_tests.csv"),
        ("SYN-1.las", "SYN-2.las", *WITH_PATHS, "--table", "pressures={stem}_pressures.csv", "--pool"),
    ],
)
def test_pressures_give_the_true_level(report, arguments):
    found = report("fluid_contacts", *arguments)
    assert (
        abs(float(found["FREE_WATER_LEVEL"]) - FREE_WATER_LEVEL) < float(found["FREE_WATER_LEVEL_ERROR"]) < 4
    )
    densities = [float(found[f"CONTACTS.{fluid}_density"]) for fluid in ("oil", "water")]
    assert densities == pytest.approx([OIL_DENSITY, BRINE_DENSITY], abs=0.02)


def test_plugs_give_the_true_saturation_of_the_other_well(folder):
    files = {"merge": folder / "SYN-1_permeability.las", "survey": folder / "SYN-1_survey.csv"}
    well = pk.read(
        folder / "SYN-1_elastic.las",
        **files,
        datum=Q(25, "m"),
        tables={"capillary": folder / "SYN-1_capillary.csv"},
    )
    assert well.models.capillary_curves().plugs["CLOSURE"].values == pytest.approx(CLOSURE, abs=0.004)
    run = pk.compile("saturation_height").run(well, {"DENSITY_DIFFERENCE": Q(280, "kg/m3")})
    model = run["MODEL"]
    assert abs(run["FREE_WATER_LEVEL"].m_as("m") - FREE_WATER_LEVEL) < min(
        model.free_water_level_error.m_as("m"), 1
    )
    assert not run.warnings

    rock = truth("SYN-2")
    sw = models.sw_from_height(model, Q(rock.tvdss, "m"), rock.porosity, rock.permeability).magnitude
    assert pk.rms((sw - rock.sw)[rock.sand]) < 0.04
    true, found = (np.sum((rock.porosity * (1 - own))[rock.sand]) for own in (rock.sw, sw))
    assert found == pytest.approx(true, rel=0.02)


def test_a_pooled_fit_leaves_out_wells_and_serves_another_run(report, tmp_path):
    wells = "SYN-1.las", "SYN-2.las", *WITH_LOGS, *WITH_PATHS
    found = report("saturation_height", *wells, "--pool", "--set", "FREE_WATER_LEVEL=2471 m")
    assert found["MODEL.left_out"] == "wells" and float(found["MODEL.cv_hcpt_error"]) < 5
    (saved := tmp_path.parent / "field_model.pk").write_bytes((tmp_path / "FIELD.MODEL.pk").read_bytes())
    again = report("saturation_height", *wells[1:], "--set", f"MODEL={saved}")
    assert float(again["COMPARISON.hcpt_model"]) == pytest.approx(
        float(again["COMPARISON.hcpt_log"]), rel=0.03
    )
