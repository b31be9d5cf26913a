"""Gives a right-hand side the unit of its target: the one on the left, its family's, or its own."""

from petrokit._language.check.arithmetic import logic
from petrokit._language.check.arithmetic.conversion import settle
from petrokit._language.check.arithmetic.empirical import for_bare_numbers, record_hiding
from petrokit._language.check.context import Context
from petrokit._language.check.derivation.constants import coefficient, converted_by_hand
from petrokit._language.check.derivation.number import By, Number, Reading, Step, Term, like, stated
from petrokit._language.check.derivation.quantities import is_along_hole
from petrokit._language.check.functions.model_calls import measured
from petrokit._language.check.rules.rule import Shown, Target, Untargeted, reviewed
from petrokit._language.check.values import Flag, Unknown, Value
from petrokit._language.check.working_units import METRE
from petrokit._language.errors import Fault, Span
from petrokit._language.parse import tree
from petrokit._language.run import boundary
from petrokit._language.run.program import Grid
from petrokit._language.run_warnings import implausible, plausible_range
from petrokit._units.families import built_in_family
from petrokit._units.spellings import parse_unit
from petrokit._units.unit import PURE, Unit


def assigned(
    context: Context, target: tree.Name, kind: str, left: Unit | None, value: Value, span: Span
) -> Value:
    """The value as later lines see it. `span` is the right-hand side's."""
    value = logic.without_marker(context, value)
    family = built_in_family(target.name)
    working = None if family is None else parse_unit(family.unit)
    if kind == "report" and working and not (isinstance(value, Number) and _suits(value, working)):
        working = None  # PHIE may name a zone's porosity thickness too
    unit = left or working
    if unit is not None:
        if isinstance(value, Unknown):
            value = Number(context.program.step(boundary.no_curve, Grid.OTHER), unit)
        value = measured(context, value, unit, span)
    if not isinstance(value, Number) and not (isinstance(value, Flag) and left is not None):
        if left is not None:
            raise Fault(target.span, f"{target.name} has a unit on the left, but it is not given a number.")
        return value
    term = logic.as_number(context, value, span)
    number = term.number
    if unit is None:
        return _in_own_unit(context, term, kind)
    if left is not None and kind == "param" and number.is_bare and not unit.dimensions:
        node = number.node  # `param CUT [%] = 15` states its unit
    else:
        node = settle(context, term, Target(unit, "left" if left else "family", target.name, target.span))
    family = family if working is not None and working.fits(unit) else None
    if kind != "output" and node.is_constant and (limits := plausible_range(family, unit)):
        context.warnings += implausible(target.name, node.value, unit, limits, span)
    is_converted = number.unit.fits(unit) and not number.unit.same(unit)
    by_hand = converted_by_hand(number, unit) if is_converted else None
    return stated(term, node, unit, By.LEFT if left else By.FAMILY, by_hand).replace(family=family)


def _suits(number: Number, working: Unit) -> bool:
    return number.unit.fits(working) or number.is_pure


def _in_own_unit(context: Context, term: Term, kind: str) -> Number:
    if term.number.is_empirical:
        term = for_bare_numbers(context, term)
    if (corrected := reviewed(context, Untargeted(term)).number) is not term.number:
        return corrected
    number = term.number
    if number.reading is Reading.OFFSET:
        return stated(term, number.node, number.unit, By.OFFSET).replace(family=number.family)
    if number.unit_holds:
        is_odd = any(power != round(power) for _, power in number.unit.factors)
        if not is_odd or kind == "let" or coefficient(term) is None:
            return like(term, Step.ASSIGNED)
        term = for_bare_numbers(context, term)  # no one means 1.865*K^-0.0083 to be in mD^-0.0083
        record_hiding(context, term, PURE)
    return stated(term, term.number.node, PURE, By.NOTHING)


def as_shown(context: Context, term: Term, name: str) -> Number:
    """The value as it leaves the script. Depths and thicknesses leave in the well's own depth unit."""
    number = term.number
    power = dict(number.unit.factors).get("m")
    if is_along_hole(number) and power and context.depth_unit != METRE:
        unit = number.unit / METRE**power * context.depth_unit**power
        number = like(term, Step.SAME, node=context.converted(number.node, number.unit, unit), unit=unit)
    return reviewed(context, Shown(Term(number, term.span), name)).number
