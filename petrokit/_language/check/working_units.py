"""The unit in which a value enters a script, whatever its file holds."""

from petrokit._units.spellings import customary_unit, parse_unit, takes_bare_numbers, usual_units
from petrokit._units.unit import Unit

METRE, DEGREE, RADIAN = parse_unit("m"), parse_unit("deg"), parse_unit("rad")
FRACTION, PERCENT, PPM = parse_unit("v/v"), parse_unit("%"), parse_unit("ppm")

# The kinds of quantity that have no customary unit, each by the unit that it enters in.
_KINDS = {"m": "depth or length", "MPa": "pressure or modulus", "m/s": "velocity", "degC": "temperature"}
_STANDARD = [parse_unit(symbol) for symbol in _KINDS]
_ABSOLUTE = {"psig": "psi", "barg": "bar"}


def kind_of(unit: Unit) -> str:
    return next((_KINDS[like.symbol] for like in _STANDARD if like.dimensions == unit.dimensions), "")


def nearby_customary(unit: Unit) -> Unit | None:
    """The customary unit of its kind. An area is not a permeability, nor a day a relaxation time."""
    customary = customary_unit(unit)
    return customary if customary and 0.99e-3 < unit.scale / customary.scale < 1.01e3 else None


def working_unit(unit: Unit) -> Unit:
    """The unit in which a written number or a model's result enters."""
    if not unit.dimensions:
        return {"ppm": PPM, "ppk": PPM, "%": FRACTION}.get(unit.symbol, unit)
    absolute = parse_unit(_ABSOLUTE.get(unit.symbol, unit.symbol)) if unit.offset else unit
    return nearby_customary(unit) or absolute


def has_customary_unit(unit: Unit) -> bool:
    """Whether bare numbers may stand beside a quantity of this kind."""
    if not unit.dimensions:
        return unit.symbol in ("ppm", "ppk", "%") or unit.scale == 1
    return nearby_customary(unit) is not None or takes_bare_numbers(unit)


def curve_unit(unit: Unit) -> Unit:
    """The unit in which a curve with no family enters: the same, whatever its file holds."""
    if has_customary_unit(unit):
        return working_unit(unit)
    options = (*_STANDARD, *usual_units(unit))
    return next((o for o in options if o.fits(unit) and customary_unit(o) is None), working_unit(unit))
