"""A regression on porosity in percent, fed a fraction, shows itself: the porosity barely moves it."""

import math

from petrokit._language.check.context import Context
from petrokit._language.check.derivation.constants import (
    bare_values,
    coefficient,
    constant,
)
from petrokit._language.check.derivation.number import (
    Combination,
    Product,
    Term,
)
from petrokit._language.check.derivation.quantities import (
    family_behind,
    is_fraction,
    multiplicands,
    source,
)
from petrokit._language.check.rules.percent import in_percent, is_a_fraction
from petrokit._language.check.rules.rule import (
    Exponent,
    Line,
    Meeting,
    rule,
)


def _porosity_slope(term: Term) -> tuple[Term, float] | None:
    """The porosity and its coefficient, where the term is just that product."""
    match multiplicands(term):
        case [(porosity, 1)] if is_fraction(porosity.number) and coefficient(term):
            family = family_behind(porosity.number)
            # A porosity's track ends at a half; a saturation or a shale volume runs to 1.
            if family is not None and max(family.scale) <= 0.5:
                return porosity, abs(constant(term.number))
    return None


def _warn_of_flat(context: Context, porosity: Term, what: str) -> None:
    message = f"{is_a_fraction(porosity.span)}, and {what}."
    fixes = in_percent(porosity.span, words="If the formula is for percent, start with:")
    context.doubt(
        porosity.span, message, *fixes, "If it is for a fraction, write [v/v] after its coefficient"
    )


@rule(Meeting, "warns", "FANG = 57.8 - 1.05*PHIE")
def porosity_barely_moves_a_sum(context: Context, place: Meeting) -> None:
    intercept = max((abs(size) for number, _ in place.terms for size in bare_values(number)), default=0)
    for term in place.terms if place.verb == "add" else ():
        if (found := _porosity_slope(term)) and found[1] < 0.06 * intercept:
            _warn_of_flat(context, found[0], f"{term.span.brief} is next to nothing beside {intercept:g}")


@rule(Exponent, "warns", "PERM = 0.0045*EXP(0.52*PHIE)")
def porosity_barely_moves_an_exponent(context: Context, place: Exponent) -> None:
    """From no porosity to the highest, the result would change by under a half."""
    origin = source(place.term.number).origin
    is_sum = isinstance(origin, Combination) and origin.verb == "add"
    for term in origin.parts if is_sum else [place.term]:
        if (found := _porosity_slope(term)) and found[1] * abs(math.log(place.base)) < 1.2:
            _warn_of_flat(context, found[0], f"an exponent of {term.span.brief} barely varies")


@rule(Line, "warns", "PERM = 0.0002*PHIE^4.5")
def porosity_to_a_power_is_tiny(context: Context, place: Line) -> None:
    """A high power of a fraction needs a large coefficient. A small one is for percent."""
    found, size = multiplicands(place.term), constant(place.term.number)
    if found and all(is_fraction(term.number) for term, _ in found) and 0 < size < 0.1:
        porosity, power = max(found, key=lambda pair: pair[1])
        if power >= 3 and isinstance(place.term.number.origin, Product):
            _warn_of_flat(context, porosity, f"{size:g} times its power of {power:g} is next to nothing")
