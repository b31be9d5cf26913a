"""Takes a value to the unit that a target asks for: by converting it, or by reading it as plain numbers."""

from petrokit._language.check.arithmetic.empirical import for_bare_numbers, record_hiding
from petrokit._language.check.context import Context
from petrokit._language.check.derivation.constants import coefficient
from petrokit._language.check.derivation.number import Number, Origin, Term
from petrokit._language.check.rules.rule import Conversion, Kept, Relabelling, Scaling, Target, reviewed
from petrokit._language.check.values import described
from petrokit._language.check.working_units import PERCENT, working_unit
from petrokit._language.errors import Fault
from petrokit._language.run.program import Node
from petrokit._units.unit import PURE, Unit


def entered(context: Context, node: Node, unit: Unit, origin: Origin, wanted: Unit | None = None) -> Number:
    """A curve, a model's result or a number with a unit, as it enters an expression."""
    working = wanted or working_unit(unit)
    return Number(context.converted(node, unit, working), working, origin)


def converted(context: Context, term: Term, target: Target) -> Node:
    """The physical reading, with no conversion applied twice. The units must fit."""
    number = term.number
    if not number.unit.same(target.unit):
        number = reviewed(context, Conversion(term, target)).number
    return context.converted(number.node, number.unit, target.unit)


def settle(context: Context, term: Term, target: Target) -> Node:
    """The term's numbers in the target's unit, under whichever reading it has."""
    unit = target.unit
    if term.number.is_free and not (unit.offset and term.number.node.equals(0)):
        return term.number.node
    if term.number.is_empirical:
        term = for_bare_numbers(context, term)
    number, span = term
    if number.unit.same(unit):
        return reviewed(context, Kept(term, target)).number.node
    if not unit.dimensions and (number.is_pure or not number.unit_holds):
        if not number.is_pure:
            record_hiding(context, term, PURE)
        return _scaled(context, term, target)
    if number.unit.fits(unit):
        return converted(context, term, target)
    if number.unit.dimensions == unit.dimensions and not number.is_empirical:
        kinds = {True: "a temperature", False: "a difference of temperatures"}
        wanted, given = kinds[unit.is_temperature], kinds[not unit.is_temperature]
        raise Fault(span, f"{target.name} is {wanted} ({unit}), but this is {given} ({number.unit}).")
    _require_room_to_hide(term, target)
    term = for_bare_numbers(context, term)
    term = reviewed(context, Relabelling(term, target))
    record_hiding(context, term, unit if unit.dimensions else PURE)
    if unit.dimensions:
        return term.number.node
    return _scaled(context, Term(term.number.replace(unit=PURE), span), target)


def _require_room_to_hide(term: Term, target: Target) -> None:
    """A value that does not fit its target is wrong, unless a bare number can hide the difference."""
    number, span = term
    is_loose = number.is_bare or coefficient(term) is not None or not number.unit_holds
    takes_label = target.asked_by != "argument" and (number.is_pure or number.is_empirical)
    if target.asked_by != "in" and (is_loose or takes_label):
        return
    goal = f"in {target.unit}" if target.unit.symbol else "a pure number"
    start = (
        f"This asks for {goal.removeprefix('in ')}" if target.asked_by == "in" else f"{target.name} is {goal}"
    )
    fixes = {
        "family": [f"If {target.name} means something else here, put its unit on the left or rename it."],
        "in": ["`in` takes only what stands just before it; put a longer expression in brackets."],
    }
    raise Fault(span, f"{start}, but {span.brief} is {described(number)}.", *fixes.get(target.asked_by, []))


def _scaled(context: Context, term: Term, target: Target) -> Node:
    """Plain numbers, to a pure number or to a scaled one such as % or ppm."""
    if target.unit.scale == 1:
        return term.number.node
    number, span = reviewed(context, Scaling(term, target))
    if number.unit.same(target.unit) or (number.is_empirical and target.unit != PERCENT):
        return number.node
    if target.unit == PERCENT:
        return context.converted(number.node, PURE, PERCENT)
    return converted(context, Term(number.replace(unit=PURE), span), target)
