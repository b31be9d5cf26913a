"""The synthetic field's core: plugs, and a description of the beds."""

import numpy as np

import petrokit as pk
from petrokit_demo.truth import CORE_SHIFT, CORED, FINE_STEP, truth

_ROWS_DESCRIBED = round(0.05 / FINE_STEP)


def plugs() -> pk.Table:
    """Routine analysis of the cored well, at driller's depth."""
    rock, random = truth(CORED), np.random.default_rng(19)
    rows = rock.plugs
    solid = 1 - rock.porosity[rows]
    grain = 2.65 + (0.03 * rock.clay[rows] + 0.06 * rock.calcite[rows]) / solid
    columns = {
        "CPOR": pk.Q((100 * rock.porosity[rows] + random.normal(0, 0.5, len(rows))).round(1), "%"),
        "CPERM": pk.Q((rock.permeability[rows] * 10 ** random.normal(0, 0.08, len(rows))).round(3), "mD"),
        "CGD": pk.Q((grain + random.normal(0, 0.004, len(rows))).round(3), "g/cm3"),
    }
    return pk.Table(columns, pk.Q((rock.md[rows] - CORE_SHIFT).round(2), "m"))


def description(name: str) -> pk.Table:
    """Every 0.05 m: whether the rock is sandstone, and how much of it is cemented.

    For the cored well this is at driller's depth. For the other, it is a truth that no real well has.
    """
    rock = truth(name)
    rows = np.arange(_ROWS_DESCRIBED // 2, len(rock.md), _ROWS_DESCRIBED)
    columns = {"SAND": ~rock.shale[rows], "CEMENT": pk.Q(80 * rock.cemented[rows], "%")}
    shift = CORE_SHIFT if name == CORED else 0.0
    return pk.Table(columns, pk.Q((rock.md[rows] - shift).round(2), "m"))
