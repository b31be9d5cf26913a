"""Values whose numbers the author has moved to another unit by hand, while the checker's unit stayed."""

from petrokit._language.check.derivation.constants import bare_values, converted_by_hand
from petrokit._language.check.derivation.fractions import hundreds
from petrokit._language.check.derivation.number import By, Combination, Number, Plain, is_stated
from petrokit._language.check.derivation.quantities import source
from petrokit._language.check.working_units import FRACTION, PERCENT
from petrokit._units.spellings import parse_unit
from petrokit._units.unit import Unit

_ABSOLUTE_ZEROS = {273.15: parse_unit("K"), 459.67: parse_unit("degR")}


def rescaled_under_a_family_name(number: Number) -> Unit | None:
    """DENS = 1000*RHOB is labelled g/cm3, and holds kg/m3. The warning of its range says so already."""
    named = source(number)
    if not is_stated(named, By.FAMILY) or not named.unit.same(named.part.unit):
        return None
    if named.unit == FRACTION:
        return PERCENT if hundreds(named.part) == 1 else None
    return converted_by_hand(named.part)


def moved_to_absolute_zero(number: Number) -> Unit | None:
    """TEMP + 460 is in degrees Rankine, and no longer in Fahrenheit."""
    behind = source(number)
    while isinstance(behind.origin, Plain) or is_stated(behind, By.OFFSET):
        behind = source(behind.part)
    if (
        not behind.unit.is_temperature
        or not isinstance(behind.origin, Combination)
        or behind.origin.verb != "add"
    ):
        return None
    sizes = [abs(size) for part, _ in behind.origin.parts for size in bare_values(part)]
    return next(
        (unit for zero, unit in _ABSOLUTE_ZEROS.items() if any(abs(s - zero) < 1 for s in sizes)), None
    )
