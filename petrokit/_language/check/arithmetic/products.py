"""Products and powers. Units multiply and nothing is converted, until dimensions cancel."""

import math
from collections.abc import Sequence

from petrokit._base.errors import UnitError
from petrokit._language.check.arithmetic.conversion import converted
from petrokit._language.check.arithmetic.empirical import as_calculated, as_plain
from petrokit._language.check.arithmetic.sums import with_node
from petrokit._language.check.context import Context
from petrokit._language.check.derivation.constants import converted_by_hand
from petrokit._language.check.derivation.number import (
    Cancelled,
    Function,
    Number,
    Plain,
    Power,
    Product,
    Step,
    Term,
    bare,
    like,
    reading_of,
)
from petrokit._language.check.rules.rule import Exponent, Factor, Multiplied, Target, review, reviewed
from petrokit._language.errors import Fault
from petrokit._units.spellings import parse_unit
from petrokit._units.unit import PURE, Unit


def as_factor(context: Context, term: Term) -> Term:
    """A value on a scale with a zero of its own can be multiplied only as plain numbers."""
    term = reviewed(context, Factor(term))
    if term.number.unit.is_temperature or term.number.unit.offset:
        return Term(as_plain(context, term), term.span)
    return term


def multiply(context: Context, terms: Sequence[Term], operators: Sequence[str]) -> Number:
    whole = terms[0].span.to(terms[-1].span)
    origin = Product(
        tuple(as_factor(context, term) for term in terms),
        tuple(1 if sign == "*" else -1 for sign in operators),
    )
    numbers = [number for number, _ in origin.parts]
    node, unit = numbers[0].node, PURE
    for position, (number, power) in enumerate(zip(numbers, origin.powers, strict=True)):
        if position:
            node = context.compute("multiply" if power == 1 else "divide", node, number.node)
        unit = unit * number.unit**power
        if not 1e-250 < unit.scale < 1e250:
            raise Fault(whole, "This has too many factors with units.")
    if all(number.is_bare for number in numbers):
        return bare(node, origin)
    term = reviewed(context, Multiplied(Term(Number(node, unit, origin, reading_of(*numbers)), whole)))
    calculated = as_calculated(context, term)
    is_rescaled = not calculated.number.unit.same(term.number.unit)
    if is_rescaled and converted_by_hand(calculated.number) and _has_no_scale(calculated.number.unit):
        return calculated.number  # VP*1000, after a line that made VP in km/s
    unit = term.number.unit
    if not unit.dimensions and any(parse_unit(symbol).dimensions for symbol, _ in unit.factors):
        return _cancelled(context, term)
    return term.number


def _has_no_scale(unit: Unit) -> bool:
    """Whether it is free of % and ppm, whose powers of ten could pass for a conversion."""
    return all(parse_unit(symbol).dimensions for symbol, _ in unit.factors)


def _cancelled(context: Context, term: Term) -> Number:
    """A ratio such as m/ft becomes a pure number."""
    node = converted(context, term, Target(PURE, "sum"))
    return Number(node, PURE, Cancelled((term,), by_hand=converted_by_hand(term.number, PURE) is not None))


def negate(context: Context, term: Term) -> Number:
    return same_kind(context, as_factor(context, term), "negative")


def same_kind(context: Context, term: Term, operation: str) -> Number:
    return with_node(like(term, Step.SAME, family=None), context.compute(operation, term.number.node))


def raise_to(context: Context, base: Term, exponent: Term) -> Number:
    if base.number.is_bare and base.number.node.is_constant and base.number.node.value > 1:
        review(context, Exponent(exponent, float(base.number.node.value)))
    power = Term(as_plain(context, exponent), exponent.span)
    base = as_factor(context, base)
    number, order = base.number, power.number.node
    is_fixed = order.is_constant and math.isfinite(order.value)
    if not is_fixed and not number.is_bare:
        base = Term(as_plain(context, base), base.span)
    # numpy's own power is safe, and quicker, where a null cannot vanish in it.
    is_safe = (is_fixed and not order.equals(0)) or (number.node.is_constant and number.node.value > 1)
    node = context.compute("power" if is_safe else "null_safe_power", base.number.node, order)
    reading = reading_of(base.number, power.number)
    if number.is_bare:
        origin = Function((base, power), "power")
        return bare(node, origin) if exponent.number.is_bare else Number(node, PURE, origin, reading)
    if not is_fixed:
        return Number(node, PURE, Plain((base, power)), reading)
    try:
        unit = number.unit ** float(order.value) if order.value else PURE
    except UnitError as error:
        raise Fault(base.span, str(error)) from None
    return Number(node, unit, Power((base,), float(order.value)), reading)
