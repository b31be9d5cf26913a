"""What the bare numbers in an expression are: its coefficient, its factors, and their size."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from petrokit._language.check.derivation.number import (
    By,
    Cancelled,
    Combination,
    Like,
    Literal,
    Number,
    Plain,
    Power,
    Product,
    Stated,
    Step,
    Term,
    trait,
)
from petrokit._language.errors import Span
from petrokit._units.spellings import usual_units
from petrokit._units.unit import PURE, Unit

MOST_FACTORS = 12
NULL_MARKERS = (-999, -999.25)


class Coefficient(NamedTuple):
    """A bare factor in which a unit could hide, and the power to which it stands."""

    span: Span
    power: float = 1.0


def coefficient(term: Term) -> Coefficient | None:
    if term.number.is_bare:
        return Coefficient(term.span) if _could_hide_a_unit(term.number) else None
    return _coefficient(term.number)


@trait
def _could_hide_a_unit(bare: Number) -> bool:
    """Any bare number could, but for a written 1 or PI: no one means 1/DT to be empirical."""
    found = [_could_hide_a_unit(part) for part, _ in bare.origin.parts]
    match bare.origin:
        case Literal(value=value, is_pi=is_pi):
            return abs(value) != 1 and not is_pi
        case Product(parts=parts, powers=powers):
            return any(found) or (-1 not in powers and any(part.equals(1) for part, _ in parts))
        case Combination(verb=verb):
            return verb == "add" or all(found)
        case Like(step=step):
            return step is Step.NAMED or found[0]
    return True


@trait
def _coefficient(number: Number) -> Coefficient | None:
    parts = number.origin.parts
    match number.origin:
        case Product(powers=powers):
            found = None
            for term, power in zip(parts, powers, strict=True):
                if (own := coefficient(term)) and (found is None or term.number.is_bare):
                    found = Coefficient(own.span, own.power * power)
            if found is None and number.unit is PURE and -1 not in powers:  # PHIE*1.0, for a fluid's density
                return next((Coefficient(span) for part, span in parts if part.equals(1)), None)
            return found
        case Power(exponent=exponent):
            inner = coefficient(parts[0])
            return Coefficient(inner.span, inner.power * exponent) if inner and exponent else None
        case Combination(lead=None):
            return next(coefficient(term) for term in parts if not term.number.is_pure)
        case Combination():
            return coefficient(parts[0]) if all(map(coefficient, parts)) else None
        case Stated(by=By.NOTHING):
            return coefficient(parts[0]) or Coefficient(parts[0].span)
        case Like(step=Step.INTEGRAND | Step.OVERRIDDEN):
            return None
        case Like() | Plain() | Cancelled():
            return coefficient(parts[0])
    return None


def _tame(size: float) -> float:
    return size if 1e-300 < abs(size) < 1e300 else 1e300


def raised(size: float, exponent: float) -> float:
    """The size of a power, kept from overflowing."""
    logarithm = exponent * math.log(abs(_tame(size)))
    return math.exp(logarithm) if abs(logarithm) < 690 else 1e300


@trait
def constant(number: Number) -> float:
    """The bare factors of an expression, folded into one: 304800 for 1e6/DT*0.3048."""
    if number.is_bare and number.node.is_constant:
        return float(number.node.value) if abs(number.node.value) > 0 else 1.0
    parts = [part for part, _ in number.origin.parts]
    match number.origin:
        case Product(powers=powers):
            size = 1.0
            for part, power in zip(parts, powers, strict=True):
                size = _tame(size * _tame(constant(part)) ** power)
            return size
        case Power(exponent=exponent):
            return raised(constant(parts[0]), exponent)
        case Combination(verb="choose") if number.is_bare:
            # A constant that converts by hand in any zone must not pass unseen.
            return max(map(constant, parts), key=_distance_from_one)
        case Combination(lead=None):
            varying = [part for part in parts if not part.is_bare]
            return constant(varying[0]) if len(varying) == 1 else 1.0
        case Combination(lead=Term(lead), joined=joined):
            sizes = [constant(n) for n, _ in joined if n.unit.same(lead.unit) and not n.is_bare]
            return min(sizes, key=_distance_from_one, default=1.0)
        case Like(step=Step.OVERRIDDEN) | Cancelled(by_hand=True):
            return 1.0
        case Like(step=Step.OVER_100):
            return constant(parts[0]) * 100
        case Like() | Cancelled():
            return constant(parts[-1])
    return 1.0


def _distance_from_one(size: float) -> float:
    return abs(math.log(abs(size)))


@trait
def factors(number: Number) -> tuple[float, ...]:
    """The bare factors one by one, as far as they are few: (2.54, 0.5) for CALI*2.54/2."""
    parts = [part for part, _ in number.origin.parts]
    match number.origin:
        case Product(powers=powers):
            each = [factors(part) or (constant(part),) for part in parts]
            found = [
                _tame(size) ** p for own, p in zip(each, powers, strict=True) for size in own if size != 1
            ]
            return tuple(found[:MOST_FACTORS])
        case Power(exponent=exponent):
            return tuple(raised(size, exponent) for size in factors(parts[0]))
        case Combination(lead=Term(lead), joined=joined):
            return factors(lead) if all(factors(part) == factors(lead) for part, _ in joined) else ()
        case Like(step=step) if step is not Step.OVER_100:
            return factors(parts[0])
    return ()


@trait
def peak(number: Number) -> float:
    """The largest that a bare number is in any zone."""
    if number.is_bare and number.node.is_constant:
        return float(number.node.value) if abs(number.node.value) > 0 else 0.0
    match number.origin:
        case Product() if number.is_bare:
            return abs(constant(number))
        case Combination(parts=parts):
            return max(peak(part) for part, _ in parts)
        case Like(parts=parts):
            return peak(parts[-1].number)
    return 0.0


@trait
def bare_values(number: Number) -> tuple[float, ...]:
    """Those that a bare number takes from zone to zone, or at the centre of its distribution."""
    if number.is_free or not number.is_bare:
        return ()
    match number.origin:
        case _ if number.node.is_constant:
            return (float(number.node.value),)
        case Combination(verb="choose" | "mix", parts=parts):
            return tuple(dict.fromkeys(size for part, _ in parts for size in bare_values(part)))[:50]
        case Like(step=Step.NAMED | Step.ASSIGNED | Step.DRAWN, parts=parts):
            return bare_values(parts[-1].number)
    return ()


@trait
def is_null_marker(number: Number) -> bool:
    """Whether it is -999, the trade's null, or a name that was given it."""
    match number.origin:
        case Literal(value=value):
            return value in NULL_MARKERS
        case Like(step=Step.NAMED | Step.ASSIGNED) | Stated(by=By.BRACKET):
            return is_null_marker(number.part)
    return False


@trait
def is_blend(number: Number) -> bool:
    """Whether it holds a sum of curves with no subtraction, as a mean does."""
    parts = [part for part, _ in number.origin.parts]
    match number.origin:
        case Combination(verb="add", signs=signs):
            return -1 not in signs and sum(not part.is_bare for part in parts) > 1
        case Product():
            return any(map(is_blend, parts))
        case Like():
            return is_blend(parts[0])
    return False


def is_weighted_mix(terms: Sequence[Term]) -> bool:
    """Whether curves in % and in ppm are added, each with a coefficient, as in 4*THOR + 16*POTA."""
    scales = {number.unit.scale for number, _ in terms if not number.is_pure}
    return len(scales) > 1 and all(coefficient(term) for term in terms if not term.number.is_bare)


def is_modest(size: float) -> bool:
    """Whether a factor is too near 1 to be a conversion between most units."""
    return 0.1 <= abs(size) <= 10


def is_power_of_ten(size: float) -> bool:
    return abs(math.log10(abs(size)) - round(math.log10(abs(size)))) < 0.01


def converts(size: float, source: Unit, goal: Unit, within: float = 0.01) -> bool:
    """Whether `size` is the factor from one unit to the other."""
    factor = source.conversion(goal)[0]
    return not math.isclose(factor, 1, rel_tol=0.02) and abs(abs(size) / factor - 1) <= within


def conversion_goals(number: Number, target: Unit | None) -> list[Unit]:
    """The units that an author might be converting this to."""
    known = usual_units(number.unit) if number.unit.dimensions else [] if number.is_pure else [PURE]
    return [target, *known] if target and target.fits(number.unit) and not target.offset else known


def converted_by_hand(number: Number, target: Unit | None = None) -> Unit | None:
    """The unit that the value's own constant has already converted it to, if there is one."""
    size = constant(number)
    if size == 1 or number.unit.offset or number.unit.is_temperature or number.is_bare:
        return None
    return next(
        (goal for goal in conversion_goals(number, target) if converts(size, number.unit, goal)), None
    )
