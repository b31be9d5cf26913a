"""Depth, pressure, velocity and temperature: no bare number can be read beside one until its unit is said."""

from collections.abc import Iterator

from petrokit._language.check.advice import candidates, give_unit, say_which_unit, take_as_pure, units_of_kind
from petrokit._language.check.context import Context
from petrokit._language.check.derivation.number import Number, Step, Term, like
from petrokit._language.check.derivation.quantities import mixes_units, uncustomary
from petrokit._language.check.rules.rule import Factor, Hiding, Relabelling, rule
from petrokit._language.check.working_units import kind_of, nearby_customary
from petrokit._language.errors import Edit, Fault, Fix, one_of
from petrokit._units.spellings import customary_unit, difference_of, takes_bare_numbers


@rule(Hiding, "refuses", "input DTS [us/m]; X = LOG(DT + DTS)")
def curves_in_different_units(context: Context, place: Hiding) -> None:
    """The sum has converted one of its curves, and its author's calculator would not have."""
    if mixes_units(place.term.number):
        raise Fault(
            place.term.span,
            "This adds curves that are in different units, in a line whose bare numbers hide units.",
            "Give the numbers their units, or take each curve as a pure number: (X in [unit]).",
        )


@rule(Hiding, "refuses", "X = PRES - 100")
def bare_number_beside_it(context: Context, place: Hiding) -> Number | None:
    found = {term.span.text.upper(): term for term in uncustomary(place.term)}
    for term in found.values():
        number, name = term.number, term.span.brief
        kind = f"A {kind_of(number.unit)}" if kind_of(number.unit) else f"A value in {number.unit}"
        cause = f"{kind} has no customary unit"
        if (customary := nearby_customary(number.unit)) is not None:
            other = next((unit for unit in reversed(candidates(term)) if not unit.same(customary)), customary)
            cause = f"A formula may be written for {other} or for {customary}"
        message = f"{cause}, so {name} cannot be mixed with bare numbers that hide one."
        _record(context, Fault(term.span, message, *_ways_to_say(term, place)))
    return like(place.term, Step.SETTLED) if found else None


def _record(context: Context, fault: Fault) -> None:
    """Checking goes on as if the unit were known, so that one message has all that the line lacks."""
    if not any(
        known.message == fault.message and known.span.line == fault.span.line for known in context.faults
    ):
        context.faults.append(fault)


def _ways_to_say(term: Term, place: Hiding) -> Iterator[Fix]:
    yield say_which_unit(term)
    if term.span.text.isidentifier():
        yield take_as_pure(term, word="Or take")
    is_direct = place.verb and place.term.number.unit.dimensions == term.number.unit.dimensions
    if is_direct and len(place.beside) == 1 and place.beside[0].number.is_bare:
        units = [difference_of(unit) if place.verb == "add" else unit for unit in candidates(term)]
        yield give_unit("Or give the number its unit:", place.beside[0].span, dict.fromkeys(units))


@rule(Factor, "refuses", "X = 2*TEMP")
def temperature_multiplied(context: Context, place: Factor) -> Number | None:
    """Each scale has its own zero, so no factor converts twice a temperature."""
    term = place.term
    if not term.number.unit.is_temperature or not uncustomary(term):
        return None
    message = (
        f"{term.span.brief} is a temperature, "
        "so multiplying or dividing it gives another number on each scale."
    )
    fixes = [say_which_unit(uncustomary(term)[0]), take_as_pure(term, word="Or take")]
    _record(context, Fault(term.span, message, *fixes))
    return like(term, Step.SETTLED)


@rule(Relabelling, "refuses", "VP = 5.59 - 6.93*NPHI")
def plain_numbers_given_to_it(context: Context, place: Relabelling) -> None:
    """Only a unit on the left can say what plain numbers for a velocity or a pressure are in."""
    (number, span), target = place
    unit = target.unit
    if target.asked_by == "left" or takes_bare_numbers(unit) or not unit.dimensions:
        return
    units = units_of_kind(unit, commonest=target.asked_by == "family")
    fix = give_unit("Give the unit that it is in:", span, units)
    if target.span is not None and not number.is_bare:
        fix = Fix(fix.words, [[Edit(target.span, "", f" [{option}]")] for option in units], " = ...")
    kind = f"a {kind_of(unit)}" if kind_of(unit) and customary_unit(unit) is None else f"in {unit}"
    could_be = one_of(units) if len(units) > 1 else "any"
    raise Fault(span, f"{target.name} is {kind}, and a number with no unit could be in {could_be}.", fix)
