"""The parts of a script that a Pickett plot shows: resistivity, porosity, and the water line's parameters."""

from typing import NamedTuple

import numpy as np

from petrokit._language.check.derivation.number import Number
from petrokit._objects.curve import Curve
from petrokit._units.spellings import parse_unit
from petrokit._workbench.interpretation import Interpretation
from petrokit._workbench.parameter_lines import Meetings, Operand
from petrokit._workbench.parameters import Parameter, typical

_USUAL = {"a": 1.0, "m": 2.0, "n": 2.0}


class Term(NamedTuple):
    """One number of the water line. Only a parameter can be dragged."""

    value: float
    parameter: str = ""


class Pickett(NamedTuple):
    resistivity: Curve
    porosity: Curve
    terms: dict[str, Term]  # rw in ohm.m, a, m and n; empty if the script has no Rw


def pickett_of(
    result: Interpretation, meetings: Meetings, parameters: dict[str, Parameter], zone: str | None
) -> Pickett | None:
    """From the script's saturation model, or where it has its own formula, from the usual names."""
    well = result.run.well
    call = next((call for call in meetings.calls if {"rt", "porosity", "rw"} <= call.keys()), None)
    if call is None:
        porosity = next((name for name in ("PHIE", "PHIT", "PHI") if name in well), None)
        if porosity is None or "RT" not in well:
            return None
        curves = [well["RT"], well[porosity]]
        numbers = {key.lower(): own.number for key, own in parameters.items() if key in ("RW", "A", "M", "N")}
        call = {name: Operand(number, name.upper(), name) for name, number in numbers.items() if number}
    else:
        curves = [_curve(result, call["rt"], "ohm.m"), _curve(result, call["porosity"], "v/v")]
    terms = {name: Term(value) for name, value in _USUAL.items()}
    for name in call.keys() & {"rw", *_USUAL}:
        number, parameter = call[name].number, parameters.get(call[name].parameter)
        unit = "ohm.m" if name == "rw" else ""
        if parameter is None:
            terms[name] = Term(_median(result, number, zone, unit))
        else:
            value = parameter.amount(parameter.size(zone).value).in_unit(unit)
            terms[name] = Term(value, parameter.name)
    is_whole = "rw" in terms and all(term.value > 0 for term in terms.values())
    return Pickett(curves[0], curves[1], terms if is_whole else {})


def _in_unit(result: Interpretation, number: Number, unit: str) -> np.ndarray:
    values, wanted = result.log_of(number), parse_unit(unit)
    if values is None:
        return np.full(len(result.run.well), np.nan)
    return np.asarray(number.unit.convert(values, wanted)) if number.unit.fits(wanted) else values


def _curve(result: Interpretation, operand: Operand, unit: str) -> Curve:
    name = operand.name if operand.name.isidentifier() else "RT" if unit == "ohm.m" else "PHI"
    return Curve(name, _in_unit(result, operand.number, unit), unit, depth=result.run.well.depth)


def _median(result: Interpretation, number: Number, zone: str | None, unit: str) -> float:
    return typical(_in_unit(result, number, unit)[result.masks[zone]]).value
