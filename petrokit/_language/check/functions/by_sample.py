"""The built-in functions of one sample."""

import functools
import math
from collections.abc import Callable
from itertools import pairwise

from petrokit._language.check.arithmetic import logic
from petrokit._language.check.arithmetic.conversion import settle
from petrokit._language.check.arithmetic.empirical import as_plain, for_bare_numbers
from petrokit._language.check.arithmetic.products import as_factor, raise_to, same_kind
from petrokit._language.check.arithmetic.sums import common_unit, with_node
from petrokit._language.check.context import Context
from petrokit._language.check.derivation.number import (
    Function,
    Literal,
    Number,
    Step,
    Term,
    bare,
    like,
    reading_of,
)
from petrokit._language.check.functions.built_in import BuiltIn, constant_of
from petrokit._language.check.rules.rule import Angle, Exponent, Target, review, reviewed
from petrokit._language.check.values import Given, Value
from petrokit._language.check.working_units import DEGREE
from petrokit._language.errors import Fault, Span
from petrokit._language.parse.syntax_errors import how_to_write
from petrokit._language.run.program import Node
from petrokit._units.unit import PURE


def pi(context: Context) -> Number:
    return bare(context.program.constant(math.pi), Literal(value=math.pi, is_pi=True))


def _pure_result(node: Node, operation: str, argument: Term, plain: Number) -> Number:
    origin = Function((Term(plain, argument.span),), operation)
    return bare(node, origin) if argument.number.is_bare else Number(node, PURE, origin, reading_of(plain))


def _logarithm(operation: str) -> BuiltIn:
    def apply(context: Context, span: Span, given: Given) -> Value:
        term = logic.as_number(context, *given)
        plain = as_plain(context, term)
        return _pure_result(context.compute(operation, plain.node), operation, term, plain)

    return BuiltIn(apply, "x", 1, 1)


def _exponential(base: float) -> BuiltIn:
    def apply(context: Context, span: Span, given: Given) -> Value:
        term = logic.as_number(context, *given)
        review(context, Exponent(term, base))
        plain = as_plain(context, term)
        node = (
            context.compute("exp", plain.node)
            if base == math.e
            else context.compute("power", base, plain.node)
        )
        return _pure_result(node, "exp", term, plain)

    return BuiltIn(apply, "x", 1, 1)


def _of_angle(operation: str) -> BuiltIn:
    def apply(context: Context, span: Span, given: Given) -> Value:
        term = logic.as_number(context, *given)
        angle = reviewed(context, Angle(term))
        degrees = angle.number.node
        if not angle.number.is_pure:
            degrees = settle(context, angle, Target(DEGREE, "argument", "An angle"))
        radians = context.program.operation("multiply", degrees, math.pi / 180)
        return _pure_result(context.compute(operation, radians), operation, term, term.number)

    return BuiltIn(apply, "angle", 1, 1)


def _to_angle(operation: str, count: int = 1) -> BuiltIn:
    def apply(context: Context, span: Span, *given: Given) -> Value:
        terms = [logic.as_number(context, *item) for item in given]
        nodes = common_unit(context, terms, "mix")[0] if count == 2 else [as_plain(context, terms[0]).node]
        degrees = context.program.operation("multiply", context.compute(operation, *nodes), 180 / math.pi)
        return Number(degrees, DEGREE, Function(tuple(terms), operation))

    return BuiltIn(apply, "y, x" if count == 2 else "x", count, count)


def _sqrt(context: Context, span: Span, given: Given) -> Value:
    half = bare(context.program.constant(0.5), Literal(value=0.5))
    return raise_to(context, logic.as_number(context, *given), Term(half, given[1]))


def _power(context: Context, span: Span, base: Given, exponent: Given) -> Value:
    return raise_to(context, logic.as_number(context, *base), logic.as_number(context, *exponent))


def _abs(context: Context, span: Span, given: Given) -> Value:
    return same_kind(context, as_factor(context, logic.as_number(context, *given)), "absolute")


def _whole(context: Context, given: Given, added: float, digits: Given | None = None) -> Number:
    """Cuts towards zero, after `added` is put on away from zero: a half rounds, and nothing truncates."""
    term = for_bare_numbers(context, logic.as_number(context, *given), verb="round")
    operate = context.program.operation
    places = 0.0 if digits is None else constant_of(context, digits, "The number of digits")
    if not places.is_integer() or abs(places) > 15:
        raise Fault(
            digits[1] if digits else given[1], "The number of digits is a whole number from -15 to 15."
        )
    # Nudged outwards, so that 2.9999999999999996 from a conversion is still 3.
    node = operate("multiply", term.number.node, 10.0**places * (1 + 1e-14))
    if added:
        node = operate("add", node, operate("copysign", added, node))
    return with_node(
        like(term, Step.SAME, family=None), operate("divide", operate("trunc", node), 10.0**places)
    )


def _pick(operation: str) -> Callable[..., Value]:
    def apply(context: Context, span: Span, *given: Given) -> Value:
        terms = [logic.as_number(context, *item) for item in given]
        for first, second in pairwise(terms):
            digits = first.span.text.isdigit() and second.span.text.isdigit()
            if digits and second.span.start == first.span.end + 1 and operation != "clip" and len(terms) > 2:
                whole = first.span.to(second.span)
                fixes = how_to_write(whole), "If they are two numbers, put a space after the comma."
                raise Fault(whole, "Numbers take a decimal point, and no comma.", *fixes)
        nodes, result = common_unit(context, terms, "compare", is_limit=True)
        if operation == "clip" and all(n.is_constant for n in nodes[1:]) and nodes[1].value > nodes[2].value:
            raise Fault(span, "The lower limit is above the upper one.", "The form is: CLIP(x, low, high)")
        if operation == "clip":
            return with_node(result, context.compute("clip", *nodes))
        return with_node(result, functools.reduce(functools.partial(context.compute, operation), nodes))

    return apply


def _coalesce(context: Context, span: Span, *given: Given) -> Value:
    value, place = logic.without_marker(context, given[-1][0]), given[-1][1]
    for first in reversed(given[:-1]):
        value = logic.choose(context, logic.is_null(context, *first), (value, place), first)
    return value


def _logic(word: str) -> BuiltIn:
    def apply(context: Context, span: Span, *given: Given) -> Value:
        flags = [logic.as_flag(context, *item) for item in given]
        return logic.opposite(flags[0]) if word == "not" else logic.joined(context, word, flags)

    return BuiltIn(apply, "condition", 1, 1) if word == "not" else BuiltIn(apply, "a, b, ...", 1, None)


SAMPLE_FUNCTIONS = {
    "LOG": _logarithm("log10"),
    "LOG10": _logarithm("log10"),
    "LN": _logarithm("log"),
    "ALOG": _exponential(10),
    "EXP": _exponential(math.e),
    "SQRT": BuiltIn(_sqrt, "x", 1, 1),
    "ABS": BuiltIn(_abs, "x", 1, 1),
    "TRUNC": BuiltIn(lambda context, span, x: _whole(context, x, 0), "x", 1, 1),
    "ROUND": BuiltIn(
        lambda context, span, x, digits=None: _whole(context, x, 0.5, digits), "x, digits", 1, 1, ("digits",)
    ),
    "SIN": _of_angle("sin"),
    "COS": _of_angle("cos"),
    "TAN": _of_angle("tan"),
    "ASIN": _to_angle("arcsin"),
    "ACOS": _to_angle("arccos"),
    "ATAN": _to_angle("arctan"),
    "ATAN2": _to_angle("arctan2", 2),
    "MIN": BuiltIn(_pick("minimum"), "a, b, ...", 2, None),
    "MAX": BuiltIn(_pick("maximum"), "a, b, ...", 2, None),
    "CLIP": BuiltIn(_pick("clip"), "x, low, high", 3, 1, ("low", "high")),
    "ISNULL": BuiltIn(lambda context, span, x: logic.is_null(context, *x), "x", 1, 1),
    "COALESCE": BuiltIn(_coalesce, "a, b, ...", 2, None),
    "AND": _logic("and"),
    "OR": _logic("or"),
    "NOT": _logic("not"),
}

# As spreadsheets and other languages write what this one has an operator or a constant for.
PASTED_FUNCTIONS = {
    "POW": BuiltIn(_power, "x, y", 2, 2),
    "POWER": BuiltIn(_power, "x, y", 2, 2),
    "PI": BuiltIn(lambda context, span: pi(context), "", 0, 0),
}
