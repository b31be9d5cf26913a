"""Runs formulas, as their authors wrote them, on one well that is stored twice: in oilfield units and in SI.

    python tests/formula_cases.py [FILE.jsonl ...]

A case has `text`, the `output` to read, and the value and unit that its author meant. `expected` is null for
a deliberate unit mistake. `released` is the verdict under version 0.1.0. The cases are model-labelled.
"""

import collections
import functools
import json
import math
import sys
import warnings
from pathlib import Path

import numpy as np

import petrokit as pk

FILES = sorted((Path(__file__).parent / "language").glob("*.jsonl"))
WORST_FIRST = ["silently wrong", "missed", "wrong label", "refused", "warned", "right, warned", "right"]
READINGS = [  # in the first unit. The SI well holds them in the second.
    ({"TVD": 8000, "TVDSS": 7900}, "ft", "m"),
    ({"GR": 60}, "gAPI", "gAPI"),
    ({"SP": -60}, "mV", "mV"),
    ({"PEF": 2.4}, "b/e", "b/e"),
    ({"CALI": 9.1, "BS": 8.5}, "in", "mm"),
    ({"RHOB": 2.32, "DRHO": 0.02}, "g/cm3", "kg/m3"),
    ({"NPHI": 0.24, "DPHI": 0.2, "PHIE": 0.19, "PHIT": 0.22, "VSH": 0.2}, "v/v", "%"),
    ({"SW": 0.35, "SWIRR": 0.22, "FFI": 0.15, "BVI": 0.07, "TCMR": 0.22}, "v/v", "%"),
    ({"DT": 85, "DTS": 145}, "us/ft", "us/m"),
    ({"VP": 1e6 / 85, "VS": 1e6 / 145}, "ft/s", "m/s"),
    ({"RT": 18, "RXO": 9}, "ohm.m", "ohm.m"),
    ({"CILD": 1000 / 18}, "mS/m", "S/m"),
    ({"PERM": 150}, "mD", "D"),
    ({"T2LM": 80}, "ms", "s"),
    ({"PRES": 3700, "OBP": 7800}, "psi", "MPa"),
    ({"POTA": 1.5}, "%", "%"),
    ({"THOR": 8, "URAN": 2.5}, "ppm", "ppm"),
    ({"DEVI": 30}, "deg", "rad"),
    ({"ROP": 40}, "ft/h", "m/h"),
    ({"WOB": 30}, "klbf", "kN"),
    ({"RPM": 120}, "rpm", "rpm"),
    ({"SAL": 60000}, "ppm", "ppk"),
    ({"TEMP": 190}, "degF", "degC"),
]


@functools.cache
def wells():
    """The oilfield well and the SI one. The third of their five samples has the readings above."""
    wobble, depth = 1 + 0.002 * np.arange(-2, 3), pk.Q(8200 + 0.5 * np.arange(-2, 3), "ft")
    curves = [
        (name, pk.Q(size * wobble, own), si) for sizes, own, si in READINGS for name, size in sizes.items()
    ]
    oilfield = pk.Well("OILFIELD", depth, {name: values for name, values, _ in curves})
    return oilfield, pk.Well("SI", depth.to("m"), {name: values.to(si) for name, values, si in curves})


def result(run, name=None):
    """The value and unit of a report or an output: of the last, if none is named."""
    rows = [row for row in run.report if name is None or row.name.upper() == name.upper()]
    if rows:
        return float(rows[-1].value), rows[-1].unit
    curve = run.well[name or run.outputs[-1]]
    return float(curve.values[2]), curve.unit


def verdict_on(case, well):
    try:
        run = pk.compile(case["text"] + "\n").run(well)
    except pk.PetrokitError:
        return "refused"
    if case["expected"] is None:
        return "warned" if run.warnings else "missed"
    value, unit = result(run, case["output"])
    try:  # a result with no unit is taken as the author's own number
        meant = pk.Q(value, unit).m_as(case["unit"] or "v/v") if unit else value
    except (TypeError, ValueError):
        meant = math.nan
    # An author's own conversion factor is good to a percent.
    if math.isclose(meant, case["expected"], rel_tol=0.01 if unit and unit != case["unit"] else 1e-4):
        return "right, warned" if run.warnings else "right"
    if run.warnings:
        return "warned"
    return "wrong label" if math.isclose(value, case["expected"], rel_tol=1e-4) else "silently wrong"


def cases(path):
    return [json.loads(line) for line in Path(path).read_text("utf-8").splitlines()]


@functools.cache
def judged(path):
    """The ids of a file's cases, by the worse of each one's two verdicts."""
    found = collections.defaultdict(list)
    for case in cases(path):
        verdict = min((verdict_on(case, well) for well in wells()), key=WORST_FIRST.index)
        if case["released"] == "right" and verdict != "right":
            verdict = "false alarm" if verdict == "right, warned" else "broken"
        found[verdict if case["expected"] is not None else f"mistake {verdict}"].append(case["id"])
    return found


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    for file in sys.argv[1:] or FILES:
        print(Path(file).name, {verdict: len(ids) for verdict, ids in sorted(judged(file).items())})
