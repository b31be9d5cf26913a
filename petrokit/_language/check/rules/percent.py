"""Percent or a fraction? Porosities and saturations enter as fractions, whatever their files hold."""

import math
from collections.abc import Iterator

from petrokit._language.check.advice import as_pure, give_unit, input_line
from petrokit._language.check.context import Context
from petrokit._language.check.derivation.constants import (
    coefficient,
    constant,
    is_weighted_mix,
    peak,
)
from petrokit._language.check.derivation.fractions import hundreds, is_regression
from petrokit._language.check.derivation.number import (
    By,
    Number,
    Product,
    Reading,
    Step,
    like,
    stated,
)
from petrokit._language.check.derivation.quantities import (
    declared_by,
    is_fraction,
    multiplicands,
    sizes_in,
    written_unit,
)
from petrokit._language.check.rules.rule import (
    Distribution,
    Hiding,
    Kept,
    Meeting,
    Multiplied,
    Scaling,
    rule,
)
from petrokit._language.check.working_units import FRACTION, PERCENT
from petrokit._language.errors import Fault, Fix, Span
from petrokit._models.arguments import LARGEST_FRACTION
from petrokit._units.families import built_in_family
from petrokit._units.unit import PURE


def is_a_fraction(name: Span) -> str:
    return f"{name.brief} is a fraction here, whatever its file holds"


def in_percent(name: Span, words: str = "Or, for a formula in percent, start with:") -> Iterator[Fix]:
    if name.text.isidentifier():
        yield Fix(words, [[input_line(name, PERCENT)]])
    else:
        yield Fix("For a formula in percent, write:", [[as_pure(name, PERCENT)]])


@rule(Meeting, "refuses", "PAY = NPHI > 30")
def fraction_compared_with_percent(context: Context, place: Meeting) -> None:
    fraction = next((term for term in place.terms if is_fraction(term.number)), None)
    for number, span in place.terms if fraction and place.verb == "compare" else ():
        if fraction and number.is_bare and (size := peak(number)) > LARGEST_FRACTION:
            raise Fault(
                span,
                f"{is_a_fraction(fraction.span)}, and never near {size:g}.",
                f"Write {size / 100:g}, or {size:g} [%].",
                *in_percent(fraction.span),
            )


@rule(Kept, "refuses", "SW = sw_archie(RT, 20, 0.05)")
def argument_too_large_for_a_fraction(context: Context, place: Kept) -> None:
    (number, span), target = place
    is_wanted = target.asked_by == "argument" and target.unit.symbol in ("v/v", "w/w")
    if is_wanted and number.is_bare and (size := peak(number)) > LARGEST_FRACTION:
        message = f"{target.name} is a fraction, and {size:g} is too large for one."
        raise Fault(span, message, f"Write {size:g} [{'%' if size <= 100 else 'ppm'}].")


def _has_factor(product: Number, size: float, power: int) -> bool:
    assert isinstance(product.origin, Product)
    pairs = zip(product.origin.parts, product.origin.powers, strict=True)
    return any(part.equals(size) and own == power for (part, _), own in pairs)


@rule(Multiplied, "corrects", "input NPHI [%]; X = NPHI/100")
def percent_divided_by_100(context: Context, place: Multiplied) -> Number | None:
    """That makes it a fraction, which must not be converted again."""
    number = place.term.number
    if dict(number.unit.factors).get("%", 0) >= 1 and (
        _has_factor(number, 100, -1) or _has_factor(number, 0.01, 1)
    ):
        unit = number.unit / PERCENT
        return like(place.term, Step.OVER_100, unit=FRACTION if unit is PURE else unit)
    return None


@rule(Multiplied, "refuses", "X = NPHI/100")
def fraction_divided_by_100(context: Context, place: Multiplied) -> None:
    number = place.term.number
    if not isinstance(number.origin, Product) or number.unit.dimensions:
        return
    if _has_factor(number, 100, -1) and not _has_factor(number, 100, 1):
        for (part, span), power in zip(number.origin.parts, number.origin.powers, strict=True):
            if is_fraction(part) and power == 1:
                message = f"{is_a_fraction(span)}."
                raise Fault(span, message, "Leave out the /100.", *in_percent(span))


@rule(Multiplied, "warns", "BVW = PHIE*SW/10000")
def fractions_scaled_down(context: Context, place: Multiplied) -> None:
    """Two percentages need dividing by 10,000, and one multiplying by 0.01. Fractions need neither."""
    found = multiplicands(place.term)
    if found and all(is_fraction(term.number) and power == 1 for term, power in found):
        size = constant(place.term.number)
        is_written = sum(part.is_bare for part, _ in place.term.number.origin.parts) == 1
        if is_written and math.isclose(size, 0.01 ** len(found)):
            message = (
                f"The factor of {size:g} is for percent, but fractions enter as such, whatever a file holds."
            )
            context.doubt(
                place.term.span, message, "Leave it out. If it is a pure factor, write [v/v] after it"
            )


@rule(Meeting, "refuses", "P [%] = NPHI; X = P - 30*VSH")
def weighted_fraction_beside_percent(context: Context, place: Meeting) -> None:
    scaled = [term for term in place.terms if not term.number.is_pure]
    if not scaled or any(number.unit.dimensions for number, _ in scaled) or is_weighted_mix(place.terms):
        return
    lead = scaled[0]
    for term in place.terms if declared_by(lead.number) is not By.INPUT else ():
        number, factor = term.number, coefficient(term)
        if factor and number.is_pure and number.reading is Reading.PHYSICAL and not hundreds(number):
            message = f"{lead.span.brief} is in {lead.number.unit}, so this could be too, or be a fraction."
            raise Fault(term.span, message, give_unit("Write", factor.span, [lead.number.unit, FRACTION]))


@rule(Hiding, "refuses", "P [%] = NPHI; X = 1 - P")
def one_beside_percent(context: Context, place: Hiding) -> None:
    number, span = place.term
    if place.verb == "add" and number.unit == PERCENT and declared_by(number) is By.LEFT:
        for other in place.beside:
            if other.number.node.equals(1):
                message = f"{span.brief} is in %, so 1 could be 1 % or the whole."
                raise Fault(other.span, message, "Write 1 [%] or 100 [%].")


@rule(Scaling, "refuses", "P [%] = 24")
def bare_number_for_percent(context: Context, place: Scaling) -> None:
    (number, span), target = place
    if number.is_bare and target.asked_by != "in":
        message = (
            f"{target.name} is in {target.unit}, and {span.brief} could be in {target.unit} or a fraction."
        )
        raise Fault(span, message, give_unit("Write", span, [target.unit, FRACTION]))


@rule(Scaling, "refuses", "P [%] = 100*NPHI + NPHI")
def partly_multiplied_by_100(context: Context, place: Scaling) -> None:
    if place.target.unit == PERCENT and hundreds(place.term.number) not in (0, 1):
        raise Fault(
            place.term.span,
            "Only part of this is multiplied by 100, so it could be a fraction or a percentage.",
            give_unit("Say which it is:", place.term.span, [FRACTION, PERCENT]),
        )


@rule(Scaling, "corrects", "P [%] = 100*NPHI")
def multiplied_by_100(context: Context, place: Scaling) -> Number | None:
    """A fraction converts to a [%] on the left, unless the whole is multiplied by a written 100."""
    number = place.term.number
    is_bare = number.is_bare and place.target.asked_by != "in"
    if place.target.unit == PERCENT and hundreds(number) == 1 and not is_bare:
        return stated(place.term, number.node, PERCENT, By.HAND)
    return None


@rule(Scaling, "warns", "TOC [%] = 0.01*GR + 0.2")
def regression_for_percent(context: Context, place: Scaling) -> None:
    """A ratio gives a fraction, but a regression may give either. A family's range would show which."""
    (number, span), target = place
    family = built_in_family(target.name)
    is_watched = family is not None and family.unit == FRACTION.symbol
    is_converted = target.unit == PERCENT and not number.unit.same(PERCENT) and target.asked_by == "left"
    if is_converted and is_regression(number) and not is_watched:
        message = f"{span.brief} is taken for a fraction, and multiplied by 100 for {target.name} [%]."
        already = give_unit("If it gives percent already, write", span, [PERCENT])
        context.doubt(span, message, already, give_unit("If a fraction,", span, [FRACTION]))


@rule(Distribution, "warns", "param P = normal(10 [%], 1); X = P*GR")
def bare_number_in_a_distribution_of_percent(context: Context, place: Distribution) -> None:
    if any(written_unit(number) == PERCENT for number, _ in place.terms):
        for number, span in place.terms:
            if number.is_bare and not number.is_free:
                message = f"{span.brief} has no unit, so it is a fraction: {100 * constant(number):g} %."
                context.doubt(span, message, give_unit("Write", span, [PERCENT, FRACTION]))


@rule(Meeting, "warns", "VSH = CLIP((NPHI - 10)/28, 0, 1)")
def percent_added_to_a_fraction(context: Context, place: Meeting) -> None:
    """3.75 - PHIE is in a published formula, but NPHI - 10 and 100 - SW are written for percent."""
    signs = dict(zip(place.terms, place.signs, strict=False))
    fraction = next((term for term in signs if is_fraction(term.number)), None)
    for term, sign in signs.items() if fraction else ():
        size = max(map(abs, sizes_in(term)), default=0)
        is_taken_off = term.number.is_bare and sign < 0 and fraction is not None and signs[fraction] > 0
        factor = coefficient(term)
        is_fitted = sum(not is_fraction(other.number) for other in signs) > 1
        if fraction and factor and not is_fitted and (2 if is_taken_off else 6) <= size <= 100:
            message = f"{is_a_fraction(fraction.span)}, and {size:g} looks like percent."
            fixes = [give_unit("Write", factor.span, [PERCENT, FRACTION]), *in_percent(fraction.span)]
            context.doubt(factor.span, message, *fixes)
