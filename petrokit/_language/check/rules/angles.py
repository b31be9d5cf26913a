"""A bare angle is in degrees, as in IP. A formula from a spreadsheet or a notebook is for radians."""

import math

from petrokit._language.check.advice import give_unit
from petrokit._language.check.context import Context
from petrokit._language.check.derivation.constants import bare_values, constant, factors
from petrokit._language.check.derivation.number import By, Combination, Number, is_stated, stated
from petrokit._language.check.derivation.quantities import source
from petrokit._language.check.rules.rule import Angle, rule
from petrokit._language.check.working_units import DEGREE, RADIAN
from petrokit._language.errors import Fault


def _is_near(size: float, *others: float) -> bool:
    return any(abs(abs(size) / other - 1) < 1e-3 for other in others)


def _holds_pi(number: Number) -> bool:
    sizes = (constant(number), *factors(number))
    return any(_is_near(size, *(math.pi / part for part in (1, 2, 4, 180, 360))) for size in sizes)


@rule(Angle, "refuses", "X = COS(30*PI/180)")
def converted_to_radians(context: Context, place: Angle) -> None:
    number, span = place.term
    if number.is_pure and any(_is_near(size, math.pi, math.radians(1)) for size in factors(number)):
        raise Fault(
            span,
            "This looks like an angle in radians, but a bare angle is in degrees.",
            give_unit("Leave the conversion out, or write", span, [RADIAN]),
        )


@rule(Angle, "corrects", "FANG = 30; Q = TAN(PI/4 + FANG*PI/360)^2")
def sum_with_pi(context: Context, place: Angle) -> Number | None:
    """No one adds PI/4 degrees. A term that has an angle's unit keeps it, and the rest are radians."""
    number = source(place.term.number)
    origin = source(number.part).origin if is_stated(number, By.OFFSET, By.NOTHING) else number.origin
    is_sum = isinstance(origin, Combination) and origin.verb == "add"
    if not is_sum or not any(_holds_pi(part) for part, _ in origin.parts):
        return None
    assert isinstance(origin, Combination)
    if place.term.number.node is not number.node:  # it has been negated or smoothed since
        return None
    if not all(part.is_pure or part.unit.fits(DEGREE) for part, _ in origin.parts):
        return None
    total = context.program.constant(0)
    for (part, span), sign in zip(origin.parts, origin.signs, strict=True):
        node = (
            part.node if part.is_pure or _holds_pi(part) else context.converted(part.node, part.unit, RADIAN)
        )
        total = context.program.operation("add" if sign > 0 else "subtract", total, node)
        if any(abs(size) > 2 * math.pi for size in bare_values(part)):
            message = f"{span.brief} is added to a multiple of PI, and so is taken to be in radians."
            context.doubt(span, message, give_unit("If it is in degrees, write", span, [DEGREE]))
    context.note(place.term.span, f"{place.term.span.brief} holds PI, so it is taken to be in radians.")
    return stated(place.term, total, RADIAN, By.HAND)


@rule(Angle, "warns", "X = SIN(0.7854)")
def looks_like_radians(context: Context, place: Angle) -> None:
    number, span = place.term
    if number.is_pure and _holds_pi(number):
        message = "This looks like an angle in radians, but a bare angle is in degrees."
        context.doubt(span, message, give_unit("Write", span, [RADIAN, DEGREE]))
