"""Data for saturation against height: mercury injection, a permeability log, and many formation tests."""

from pathlib import Path

import numpy as np

import petrokit as pk
from petrokit_demo.labelling import label, write_labelled
from petrokit_demo.truth import (
    BRINE_DENSITY,
    CORE_SHIFT,
    CORED,
    DATUM,
    LABEL,
    OIL_DENSITY,
    UNCORED,
    Truth,
    truth,
    water_saturation,
)

DENSITY_DIFFERENCE = round(1000 * (BRINE_DENSITY - OIL_DENSITY))  # kg/m3
CLOSURE = 0.03  # of the pores, that mercury seems to fill before it enters a plug
_MERCURY_STEPS = np.geomspace(0.5, 3000, 45).round(2)  # psi
_PLUGS, _TESTS, _TIGHT_TESTS = 12, 16, 2

STUDY = "interpreted.toml"
_STUDY_TEXT = f"""# {LABEL}.
# The wells with their porosity, permeability and saturation. Try: petrokit run {STUDY} --pool -o out
format = 1
name = "Synthetic turbidite field, interpreted"
script = "saturation_height"
tops = "tops.csv"
datum = "{DATUM:g} m"

[wells."{CORED}"]
logs = ["{CORED}_elastic.las", "{CORED}_permeability.las"]
survey = "{CORED}_survey.csv"
tables = {{ pressures = "formation_tests.csv", capillary = "{CORED}_capillary.csv" }}

[wells."{UNCORED}"]
logs = ["{UNCORED}_elastic.las", "{UNCORED}_permeability.las"]
survey = "{UNCORED}_survey.csv"
tables = {{ pressures = "formation_tests.csv" }}
"""


def _write_capillary(path: Path, random: np.random.Generator) -> None:
    """A column a plug, as a laboratory delivers it, with the closure still in it."""
    rock = truth(CORED)
    sands = rock.plugs[rock.sand[rock.plugs]]
    ranked = sands[np.argsort(rock.permeability[sands], kind="stable")]
    rows = np.sort(ranked[np.linspace(0, len(ranked) - 1, _PLUGS).astype(int)])
    reservoir = pk.models.capillary_pressure_reservoir(
        pk.Q(_MERCURY_STEPS, "psi"), pk.models.adhesion_tension("air-mercury")
    )
    height = pk.models.height_above_free_water(reservoir, pk.Q(DENSITY_DIFFERENCE, "kg/m3")).m_as("m")[
        :, None
    ]
    sw = water_saturation(height, rock.porosity[rows], rock.permeability[rows], rock.swirr[rows])
    closure = CLOSURE * (1 - np.exp(-_MERCURY_STEPS[:, None] / 0.8))
    mercury = np.maximum.accumulate(1 - sw + closure + random.normal(0, 0.001, sw.shape))
    porosity = 100 * rock.porosity[rows] + random.normal(0, 0.3, _PLUGS)
    permeability = rock.permeability[rows] * 10 ** random.normal(0, 0.05, _PLUGS)
    lines = {
        "Plug": [f"synthetic {number + 1}" for number in range(_PLUGS)],
        "Depth (m)": [f"{depth:.2f}" for depth in rock.md[rows] - CORE_SHIFT],
        "Porosity (%)": [f"{value:.1f}" for value in porosity],
        "Permeability (mD)": [f"{value:.1f}" for value in permeability],
        "Pc (psi)": ["Mercury saturation (%)"] * _PLUGS,
    }
    lines |= {
        f"{step:g}": [f"{100 * x:.1f}" for x in own]
        for step, own in zip(_MERCURY_STEPS, mercury, strict=True)
    }
    path.write_bytes("".join(",".join([first, *cells]) + "\n" for first, cells in lines.items()).encode())
    label(path)


def _permeability_log(rock: Truth, random: np.random.Generator) -> pk.Well:
    values = rock.blur(rock.permeability) * 10 ** random.normal(0, 0.04, len(rock.depth))
    curve = pk.Curve("PERM", values.round(3), "mD", description="Permeability (synthetic)")
    return pk.Well(rock.name, pk.Q(rock.depth, "m"), [curve], header={"COMP": LABEL})


def _formation_tests(random: np.random.Generator) -> pk.Table:
    """Both wells' tests. Those in cemented beds are tight, and supercharged by the mud."""
    names, columns = [], []
    for rock in map(truth, (CORED, UNCORED)):
        sands, tight = np.flatnonzero(rock.sand), np.flatnonzero(rock.cemented)
        rows = sands[np.linspace(50, len(sands) - 50, _TESTS).astype(int)]
        rows = np.sort(np.r_[rows, tight[np.linspace(5, len(tight) - 5, _TIGHT_TESTS).astype(int)]])
        mobility = rock.permeability[rows] / 0.8 * random.lognormal(0, 0.3, len(rows))
        bars = 10 * rock.pressure[rows] + random.normal(0, 0.02, len(rows)) + 0.3 / mobility
        names += [rock.name] * len(rows)
        columns.append([rock.md[rows], rock.tvdss[rows], bars, mobility])
    md, tvdss, bars, mobility = np.concatenate(columns, axis=1).round(2)
    return pk.Table(
        {
            "WELL": names,
            "TVDSS": pk.Q(tvdss, "m"),
            "PRES": pk.Q(bars, "bar"),
            "MOBILITY": pk.Q(mobility, "mD/cP"),
        },
        pk.Q(md, "m"),
    )


def write(folder: Path) -> list[list[str]]:
    """Write the files, and return the arguments of `petrokit run`."""
    random = np.random.default_rng(1941)
    _write_capillary(folder / f"{CORED}_capillary.csv", random)
    for name in (CORED, UNCORED):
        _permeability_log(truth(name), random).write(folder / f"{name}_permeability.las")
    write_labelled(_formation_tests(random), folder / "formation_tests.csv")
    (folder / STUDY).write_bytes(_STUDY_TEXT.encode())
    return [
        ["fluid_contacts", "--table", "pressures=formation_tests.csv"],
        [
            *("saturation_height", f"{CORED}_elastic.las", "--with", f"{CORED}_permeability.las"),
            *("--tops", "tops.csv", "--survey", f"{CORED}_survey.csv", "--datum", "25 m"),
            *("--table", f"capillary={CORED}_capillary.csv"),
            *("--set", f"DENSITY_DIFFERENCE={DENSITY_DIFFERENCE} kg/m3"),
        ],
    ]
