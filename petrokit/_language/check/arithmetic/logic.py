"""Conditions, with their three values, and the choice between two values that a condition makes."""

from collections.abc import Sequence

from petrokit._language.check.arithmetic.sums import common_unit
from petrokit._language.check.context import Context
from petrokit._language.check.derivation.constants import is_null_marker
from petrokit._language.check.derivation.number import Literal, Number, Term
from petrokit._language.check.derivation.quantities import is_fraction
from petrokit._language.check.values import Choice, Flag, Held, Unknown, Value, described
from petrokit._language.errors import Fault, Span
from petrokit._language.run import boundary
from petrokit._language.run.program import Grid, Node
from petrokit._models.signature import Kind

_SLACK = 1e-12  # a sample on a cut-off stays on it, whatever rounding its file's unit brought
_OPPOSITE = {"<": ">=", "<=": ">", ">": "<=", ">=": "<"}
_MIRROR = {"<": ">", "<=": ">=", ">": "<", ">=": "<=", "=": "=", "<>": "<>"}


def null(context: Context) -> Number:
    return Number(context.program.null, is_free=True)


def opposite(flag: Flag) -> Flag:
    return Flag(flag.no, flag.yes)


def resolved(context: Context, value: Value) -> Value:
    """The one alternative of a choice that holds here, where the enclosing blocks settle it."""
    while isinstance(value, Choice):
        here = {flag.yes for flag in context.conditions}
        if value.condition.yes in here and value.first is not None:
            value = value.first
        elif value.condition.no in here and value.second is not None:
            value = value.second
        else:
            break
    return value


def as_number(context: Context, value: Value, span: Span) -> Term:
    if isinstance(value, Number):
        return Term(value, span)
    if isinstance(value, Flag):
        return Term(Number(context.program.operation("select", value.yes, value.no, 1, 0)), span)
    if isinstance(value, Held) and value.kind in (Kind.CURVE, Kind.QUANTITY):
        raise Fault(
            span,
            f"The unit of {span.brief} is known only when the script runs.",
            f"State it first: let X [unit] = {span.brief}",
        )
    fixes = (
        ["Pick one of its fields with a dot."]
        if isinstance(value, Held) and value.kind is Kind.OBJECT
        else []
    )
    raise Fault(span, f"A number is needed here, but {span.brief} is {described(value)}.", *fixes)


def as_flag(context: Context, value: Value, span: Span) -> Flag:
    if isinstance(value, Flag):
        return value._replace(span=None)
    number, program = as_number(context, value, span).number, context.program
    if not number.is_pure or (is_fraction(number) and number.family is not None):
        example = f"{span.brief} > 0.1 [{number.unit}]"
        raise Fault(
            span, f"A condition is needed here, but this is {described(number)}.", f"Compare it: {example}"
        )
    size = program.operation("absolute", number.node)
    return Flag(program.operation("greater", size, 0), program.operation("equal", number.node, 0))


def joined(context: Context, word: str, flags: Sequence[Flag]) -> Flag:
    """False and null is false; true or null is true."""
    ways = ("logical_and", "logical_or") if word == "and" else ("logical_or", "logical_and")
    yes, no, _ = flags[0]
    for flag in flags[1:]:
        yes = context.program.operation(ways[0], yes, flag.yes)
        no = context.program.operation(ways[1], no, flag.no)
    return Flag(yes, no)


def is_null(context: Context, value: Value, span: Span) -> Flag:
    program = context.program
    if isinstance(value, Choice):
        value = materialised(context, value, span)
    if isinstance(value, Held) and value.kind is not Kind.OBJECT:
        yes = program.step(boundary.is_null_curve, Grid.OTHER, value.node)
        return Flag(yes, program.operation("logical_not", yes))
    if isinstance(value, Flag):
        known = program.operation("logical_or", value.yes, value.no)
        return Flag(program.operation("logical_not", known), known)
    node = as_number(context, value, span).number.node
    return Flag(program.operation("isnan", node), program.operation("isfinite", node))


def compare(context: Context, operator: str, left: tuple[Value, Span], right: tuple[Value, Span]) -> Flag:
    for (value, _), other, sign in ((right, left, operator), (left, right, _MIRROR[operator])):
        if not isinstance(value, Number):
            continue
        if sign in ("=", "<>") and (is_null_marker(value) or value.node is context.program.null):
            found = is_null(context, *other)
            return found if sign == "=" else opposite(found)
        if is_null_marker(value) and value.is_pure and isinstance(other[0], Number | Flag):
            # X > -999 asks whether X has a value, in whatever unit. So a null is below it, and not unknown.
            marker = Number(context.program.constant(-999), is_free=True)
            yes, no, _ = _ordered(context, sign, other, (marker, other[1]))
            is_above = sign.startswith(">")
            known = yes if is_above else no
            unknown = context.program.operation("logical_not", known)
            return Flag(known, unknown) if is_above else Flag(unknown, known)
    if any(is_text(value) for value, _ in (left, right)):
        return _compare_text(context, operator, left, right)
    return _ordered(context, operator, left, right)


def _ordered(context: Context, operator: str, left: tuple[Value, Span], right: tuple[Value, Span]) -> Flag:
    terms = [as_number(context, *side) for side in (left, right)]
    (first, second), _ = common_unit(context, terms, "compare")
    if first.grid < second.grid:
        first, second, operator = second, first, _MIRROR[operator]
    operate = context.program.operation
    low = high = second
    if second.grid < Grid.LOG:
        slack = operate("multiply", operate("absolute", second), _SLACK)
        low, high = operate("subtract", second, slack), operate("add", second, slack)
    tests = {
        "<": ("less", low),
        "<=": ("less_equal", high),
        ">": ("greater", high),
        ">=": ("greater_equal", low),
    }

    def test(sign: str) -> Flag:
        yes, no = (operate(tests[way][0], first, tests[way][1]) for way in (sign, _OPPOSITE[sign]))
        return Flag(yes, no)

    if operator in tests:
        return test(operator)
    equal = joined(context, "and", [test("<="), test(">=")])
    return equal if operator == "=" else opposite(equal)


def is_text(value: Value | None) -> bool:
    if isinstance(value, Choice):
        return is_text(value.first) or is_text(value.second)
    return isinstance(value, Held) and value.kind is Kind.TEXT


def _compare_text(context: Context, operator: str, *sides: tuple[Value, Span]) -> Flag:
    nodes = []
    for value, span in sides:
        value = materialised(context, value, span) if isinstance(value, Choice) else value
        if operator not in ("=", "<>") or not isinstance(value, Held) or value.kind is Kind.OBJECT:
            raise Fault(
                span, "Text can be compared only with text, by = or <>.", "Text takes single quotes: 'sand'."
            )
        nodes.append(value.node)
    if all(node.is_constant and isinstance(node.value, str) for node in nodes):
        same = nodes[0].value.strip().lower() == nodes[1].value.strip().lower()
        found = Flag(context.program.constant(same), context.program.constant(not same))
    else:
        yes, no = (
            context.program.step(boundary.text_test, Grid.OTHER, *nodes, using=(w,)) for w in (True, False)
        )
        found = Flag(yes, no)
    return found if operator == "=" else opposite(found)


def without_marker(context: Context, value: Value) -> Value:
    """Assigning -999 assigns null. A name that holds it still tests for null."""
    is_marker = isinstance(value, Number) and is_null_marker(value)
    return null(context).replace(origin=Literal(value=-999)) if is_marker else value


def choose(
    context: Context, condition: Flag, first: tuple[Value | None, Span], second: tuple[Value | None, Span]
) -> Value:
    """`first` where the condition holds and `second` where it fails. None stands for no value."""
    values = [value for value, _ in (first, second) if value is not None]
    if any(isinstance(value, Unknown) for value in values):
        return Unknown()
    program = context.program
    if all(isinstance(value, Flag) for value in values):
        empty = Flag(program.false, program.false)
        one, other = (value if isinstance(value, Flag) else empty for value, _ in (first, second))

        def either(when_yes: Node, when_no: Node) -> Node:
            parts = zip((condition.yes, condition.no), (when_yes, when_no), strict=True)
            return program.operation(
                "logical_or", *(program.operation("logical_and", *part) for part in parts)
            )

        return Flag(either(one.yes, other.yes), either(one.no, other.no))
    if not all(isinstance(value, Number | Flag) for value in values):
        sides = [None if isinstance(v, Number) and v.node is program.null else v for v, _ in (first, second)]
        if (
            condition.yes.is_constant
            and condition.no.is_constant
            and (condition.yes.value or condition.no.value)
        ):
            taken = sides[0] if condition.yes.value else sides[1]
            if taken is not None:
                return taken
        return Choice(condition, *sides)
    terms = [
        as_number(context, null(context) if value is None else value, span) for value, span in (first, second)
    ]
    nodes, result = common_unit(context, terms, "choose")
    numbers = [term.number for term in terms if not term.number.is_free]
    family = numbers[0].family if numbers and all(n.family is numbers[0].family for n in numbers) else None
    return result.replace(
        node=program.operation("select", condition.yes, condition.no, *nodes), family=family
    )


def materialised(context: Context, value: Value, span: Span) -> Held:
    """Text or a run-time quantity, however it was chosen, as one curve."""
    program = context.program
    if isinstance(value, Choice):
        sides = [
            program.constant(None) if side is None else materialised(context, side, span).node
            for side in (value.first, value.second)
        ]
        node = program.step(
            boundary.choose_curve, Grid.OTHER, value.condition.yes, value.condition.no, *sides
        )
        return Held(node, Kind.TEXT if is_text(value) else Kind.CURVE)
    if isinstance(value, Number | Flag):
        number = as_number(context, value, span).number
        using = (span.brief, number.unit, number.family)
        return Held(program.step(boundary.make_curve, Grid.OTHER, number.node, using=using), Kind.CURVE)
    if not isinstance(value, Held) or value.kind is Kind.OBJECT:
        raise Fault(
            span, f"This is {described(value)}, not a curve.", "Keep it with `let`, or list it with `report`."
        )
    node = program.step(boundary.as_curve, Grid.OTHER, value.node, using=(span.brief,))
    return Held(node, Kind.TEXT if value.kind is Kind.TEXT else Kind.CURVE)
