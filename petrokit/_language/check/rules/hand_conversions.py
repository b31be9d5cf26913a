"""Conversions that the script's author wrote as constants. None may be applied twice."""

from collections.abc import Iterator

from petrokit._language.check.context import Context
from petrokit._language.check.derivation.constants import (
    constant,
    conversion_goals,
    converted_by_hand,
    converts,
    factors,
    is_modest,
    is_power_of_ten,
)
from petrokit._language.check.derivation.number import By, Number, Product, Term, stated
from petrokit._language.check.derivation.quantities import (
    authors_unit,
    uncustomary,
)
from petrokit._language.check.rules.rule import (
    Angle,
    Conversion,
    Kept,
    Multiplied,
    Untargeted,
    rule,
)
from petrokit._language.check.working_units import DEGREE, RADIAN
from petrokit._language.errors import Fault
from petrokit._units.spellings import parse_unit
from petrokit._units.unit import PURE, Unit

# What an author may believe a curve to be in, where its kind has no customary unit.
_SUPPOSED = [parse_unit(symbol) for symbol in ("m", "ft", "psi", "bar", "MPa", "kPa", "m/s", "ft/s")]


def _taken_as(context: Context, term: Term, unit: Unit) -> Number:
    context.note(term.span, _by_hand(term, unit))
    return stated(term, term.number.node, unit, By.HAND)


def _by_hand(term: Term, unit: Unit) -> str:
    return f"{term.span.brief} converts by hand, so it is taken to be in {unit.symbol or 'v/v'}."


@rule(Conversion, "corrects", "VP [m/s] = 304800/DT")
def constant_converts_already(context: Context, place: Conversion) -> Number | None:
    """A constant within 1 % of a conversion is taken for one."""
    unit = converted_by_hand(place.term.number, place.target.unit)
    return None if unit is None else _taken_as(context, place.term, unit)


@rule(Untargeted, "corrects", "X = 1000*RHOB")
def constant_names_the_unit(context: Context, place: Untargeted) -> Number | None:
    """With no unit on the left, 1000*RHOB is in kg/m3. But 0.001*PERM may be a share, so that one warns."""
    number, span = term = place.term
    unit = converted_by_hand(number)
    if unit is None or not unit.dimensions:
        return None
    if is_power_of_ten(constant(number)) and [power for _, power in number.unit.factors] == [1]:
        doubt = f"If it is a share, and still in {number.unit}, put that unit on the left."
        context.doubt(span, _by_hand(term, unit), doubt)
        return stated(term, number.node, unit, By.HAND)
    return _taken_as(context, term, unit)


@rule(Angle, "corrects", "X = COS(30 [deg]*PI/180)")
def angle_converted_by_hand(context: Context, place: Angle) -> Number | None:
    number = place.term.number
    unit = converted_by_hand(number) if number.unit.fits(DEGREE) else None
    return None if unit is None else _taken_as(context, place.term, unit)


def _twice(term: Term, size: float, other: Unit, goal: Unit) -> Fault:
    return Fault(
        term.span,
        f"A factor of {size:.5g} looks like a conversion from {other} to {goal.symbol or 'a pure number'}, "
        "and units convert by themselves.",
        "Leave it out, and put the unit that you want on the left.",
        "If it is a pure factor, write [v/v] after it.",
    )


@rule(Conversion, "refuses", "R [cm] = CALI*2.54/2")
def one_factor_converts(context: Context, place: Conversion) -> None:
    """The whole constant is no conversion, but one of its factors is."""
    number, target = place.term.number, place.target.unit
    for size in factors(number) if not number.unit.offset and not number.unit.is_temperature else ():
        for goal in conversion_goals(number, target):
            if converts(size, number.unit, goal, 0.003) and (goal == target or not is_power_of_ten(size)):
                raise _twice(place.term, size, number.unit, goal)


@rule(Untargeted, "refuses", "X = 0.3048*DEPTH")
@rule(Kept, "refuses", "X [m] = 0.3048*DEPTH")
@rule(Conversion, "refuses", "X [km] = 0.3048*DEPTH")
def converts_from_the_files_unit(context: Context, place: Untargeted | Kept | Conversion) -> None:
    """0.3048*DEPTH means to convert from feet, but no curve keeps its file's unit."""
    term, number = place.term, place.term.number
    target = None if isinstance(place, Untargeted) else place.target.unit
    if isinstance(place, Kept) and converted_by_hand(number) and uncustomary(term):
        return
    if number.unit == DEGREE and converts(constant(number), RADIAN, DEGREE, 0.001):
        raise _twice(term, constant(number), RADIAN, DEGREE)
    sizes = [size for size in (constant(number), *factors(number)) if not is_power_of_ten(size)]
    for other in _other_readings(number.unit) if sizes and uncustomary(term) else ():
        for goal in conversion_goals(number, target):
            for size in sizes if goal in _SUPPOSED or goal == target else ():
                if converts(size, other, goal, 0.002):
                    raise _twice(term, size, other, goal)


def _other_readings(unit: Unit) -> Iterator[Unit]:
    """The unit, with one of its depths, pressures or velocities in another of the trade's units."""
    for symbol, power in unit.factors:
        own = parse_unit(symbol)
        for other in _SUPPOSED if own in _SUPPOSED else ():
            if other.fits(own) and other != own:
                yield unit / own**power * other**power


@rule(Multiplied, "refuses", "X = (CALI - 1)/(2 [ft])")
def ratio_may_be_converted(context: Context, place: Multiplied) -> None:
    """Inches over feet becomes a pure number, unless the line's bare numbers may have seen to that."""
    number, span = place.term
    if number.unit.dimensions or not any(parse_unit(symbol).dimensions for symbol, _ in number.unit.factors):
        return
    is_doubtful = number.is_empirical or not 1e-3 <= abs(constant(number)) <= 1e3
    if is_doubtful and converted_by_hand(number, PURE) is None and not _cancels_for_author(number):
        raise Fault(
            span,
            f"This is a ratio in {number.unit}, and its bare numbers may or may not convert it.",
            "Give the numbers their units, or take each quantity as a pure number: (X in [unit]).",
        )


def _cancels_for_author(ratio: Number) -> bool:
    """Whether both sides of the ratio are in one unit to its author, though they are stored in two."""
    if not isinstance(ratio.origin, Product):
        return False
    unit = PURE
    for (part, _), power in zip(ratio.origin.parts, ratio.origin.powers, strict=True):
        if (own := authors_unit(part)) is None:
            return False
        unit = unit * own**power
    return unit.same(PURE)


@rule(Conversion, "refuses", "VP [m/s] = 50000/DT")
def constant_may_convert(context: Context, place: Conversion) -> None:
    """The line converts by itself, and a constant far from 1 may be meant as that conversion."""
    (number, span), target = place
    if target.asked_by != "sum" and number.unit_holds and not is_modest(constant(number)):
        raise Fault(
            span,
            f"This converts from {number.unit.symbol or 'a pure number'} to {target.unit} by itself, and its "
            f"constant, {constant(number):.6g}, is no conversion that petrokit knows.",
            "If the constant is a conversion, leave it out. If it is a pure factor, write [v/v] after it.",
            f"If the numbers are already in {target.unit}, take each quantity as a pure number: "
            "(X in [unit]).",
        )
