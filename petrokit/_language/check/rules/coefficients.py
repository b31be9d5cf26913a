"""Is a coefficient a pure factor, or does a unit hide in it?"""

from petrokit._language.check.advice import as_pure, give_unit, labelled, say_which_unit
from petrokit._language.check.context import Context
from petrokit._language.check.derivation.constants import (
    coefficient,
    constant,
    converted_by_hand,
    is_blend,
    is_modest,
)
from petrokit._language.check.derivation.fractions import hundreds
from petrokit._language.check.derivation.number import By, Number, Reading, Term, is_stated, stated
from petrokit._language.check.derivation.quantities import (
    authors_unit,
    declared_by,
    family_behind,
    multiplicands,
    script_sets_unit,
    uncustomary,
)
from petrokit._language.check.derivation.shares import (
    holds_element,
    is_share_of_uncustomary,
    measured_factors,
    size_of,
)
from petrokit._language.check.rules.rule import Conversion, Line, Scaling, Script, rule
from petrokit._language.check.working_units import FRACTION, PERCENT, PPM, has_customary_unit
from petrokit._language.errors import Fault, Fix
from petrokit._units.spellings import usual_units


def _as_pure_factors(term: Term) -> Fix:
    spans = dict.fromkeys(factor.span for factor, _ in measured_factors(term.number))
    return Fix("If it is a pure factor, write:", [[labelled(span, FRACTION) for span in spans]])


@rule(Scaling, "corrects", "TOC [%] = 0.45*URAN + 0.2")
@rule(Conversion, "corrects", "VCL = 0.25*POTA")
def element_gives_another_substance(context: Context, place: Conversion | Scaling) -> Number | None:
    """Uranium in ppm times a coefficient is not uranium in percent, nor is potassium a clay volume."""
    (number, span), target = place
    factor = coefficient(place.term)
    is_another = target.asked_by == "family" or (target.asked_by == "left" and number.unit == PPM)
    if not is_another or number.unit not in (PERCENT, PPM) or not holds_element(number):
        return None
    if factor is None or factor.power < 0:
        return None
    if target.unit not in (FRACTION, PERCENT) or hundreds(number) or converted_by_hand(number, target.unit):
        return None
    if isinstance(place, Conversion) and number.reading is Reading.OFFSET:
        return None
    context.note(span, f"{span.brief} is plain arithmetic on {number.unit}, taken to give {target.unit}.")
    return stated(place.term, number.node, target.unit, By.HAND)


@rule(Conversion, "refuses", "X [kg/m3] = RHOB + 0.02")
def empirical_line_converted(context: Context, place: Conversion) -> None:
    """An empirical line does not convert, unless the script has said what its bare numbers are in."""
    (number, span), target = place
    if not number.is_empirical or target.asked_by == "sum":
        return
    is_offset = number.reading is Reading.OFFSET
    is_certain = is_offset and (declared_by(number) is By.INPUT or not target.unit.dimensions)
    # VS = 0.86*VP - 1.17 is in the unit that the script gave VP, and its family only stores it.
    is_stored = (
        target.asked_by == "family" and not has_customary_unit(target.unit) and script_sets_unit(number)
    )
    if target.unit.is_temperature or not (is_certain or (is_stored and is_modest(constant(number)))):
        raise Fault(
            span,
            f"This works out in {number.unit} and {target.name} is in {target.unit}. "
            "Its bare numbers may or may not convert it.",
            "To have it converted, give the bare numbers their units.",
            f"If its numbers are already in {target.unit}, "
            "take each quantity as a pure number: (X in [unit]).",
        )


@rule(Conversion, "refuses", "VSH = POTA/4")
def coefficient_may_cancel_the_scale(context: Context, place: Conversion) -> None:
    (number, span), factor = place.term, coefficient(place.term)
    if factor is None or number.unit.dimensions or number.is_pure or place.target.asked_by == "sum":
        return
    if not is_modest(constant(number)) or (factor.power < 0 and not is_blend(number)):
        raise Fault(
            span,
            f"This is in {number.unit}, so {factor.span.brief} could be a pure factor, or cancel the unit.",
            give_unit("Write", factor.span, [FRACTION, number.unit ** (-1 / factor.power)]),
        )


@rule(Conversion, "warns", "E [GPa] = 25; UCS [MPa] = 4.242*E")
def coefficient_may_convert(context: Context, place: Conversion) -> None:
    """The author knows the quantity's unit, so the coefficient may already give the target's."""
    term, target = place
    own, found = authors_unit(term.number), multiplicands(term)
    if target.asked_by not in ("left", "family") or own is None or not measured_factors(term.number):
        return
    if not own.dimensions:
        is_doubtful = holds_element(term.number)
    else:
        # Unconverted, RHOB*DT^-2 is in no unit of the trade, and a log is out of all its range.
        is_trades = any(map(own.same, usual_units(own))) and not own.same(target.unit)
        is_doubtful = is_trades and len(found) == 1 and family_behind(found[0][0].number) is None
    if is_doubtful:
        factor = measured_factors(term.number)[0][0].span.brief
        message = f"{factor} is taken as a pure factor, and the result converted from {own} to {target.unit}."
        edits = [as_pure(quantity.span, own) for quantity, _ in found if not quantity.number.is_pure]
        already = Fix(f"If it gives {target.unit} already, write", [edits])
        fix = f"{already} and (...) [{target.unit}] round the whole" if not own.dimensions else already
        context.doubt(term.span, message, fix, _as_pure_factors(term))


def _is_doubtful(line: Line) -> bool:
    number = line.term.number
    if authors_unit(number) is not None or not uncustomary(line.term) or not measured_factors(number):
        return False
    if is_stated(line.result, By.LEFT, By.FAMILY):
        # The target's unit fits, so the factor is a share, unless it is far from one.
        is_share = 0.01 <= abs(size_of(number)) <= 2 or converted_by_hand(number, line.result.unit)
        return not is_share
    is_shown = line.statement.kind in ("output", "report") and not is_stated(line.result, By.HAND)
    return is_shown and not is_share_of_uncustomary(line.term)


@rule(Script, "warns", "P = 0.44*TVD")
def coefficient_on_depth_pressure_or_velocity(context: Context, place: Script) -> None:
    """TVD/2 is a depth in any unit, but 0.44*TVD may be a pressure, and then only for one of them."""
    seen = set()
    for line in filter(_is_doubtful, place.lines):
        factor = measured_factors(line.term.number)[0][0]
        if factor.span not in seen and not context.is_doubted(line.statement.span):
            quantities = {term.span.text.upper(): term for term in uncustomary(line.term)}.values()
            names = " and ".join(term.span.brief for term in quantities)
            message = (
                f"{line.statement.target.name} is wrong if {factor.span.brief} hides a unit, "
                f"since nothing says which unit of {names} it is for."
            )
            fixes = [say_which_unit(term) for term in quantities]
            context.doubt(line.term.span, message, *fixes, _as_pure_factors(line.term))
        seen.add(factor.span)
