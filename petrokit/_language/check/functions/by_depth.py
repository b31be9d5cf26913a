"""The built-in functions along depth and over zones."""

from collections.abc import Callable
from typing import Any

from petrokit._language.check.arithmetic import logic
from petrokit._language.check.arithmetic.conversion import entered, settle
from petrokit._language.check.arithmetic.products import as_factor, multiply
from petrokit._language.check.context import Context
from petrokit._language.check.derivation.constants import factors
from petrokit._language.check.derivation.number import Function, Input, Number, Reading, Step, Term, like
from petrokit._language.check.functions.built_in import BuiltIn, constant_of
from petrokit._language.check.rules.rule import Target
from petrokit._language.check.values import Given, Held, Value
from petrokit._language.check.working_units import METRE, PERCENT
from petrokit._language.errors import Fault, Span
from petrokit._language.run import along_depth, over_zones
from petrokit._language.run.over_zones import Reach
from petrokit._language.run.program import Grid, Node
from petrokit._units.spellings import difference_of, parse_unit
from petrokit._units.unit import PURE

_MILLISECOND = parse_unit("ms")


def _same_kind(term: Term, node: Node) -> Number:
    reading = Reading.PHYSICAL if term.number.is_bare else term.number.reading
    return like(term, Step.ALONG_DEPTH, node=node, reading=reading, is_free=False)


def _windowed(step: Callable[..., Any], name: str) -> BuiltIn:
    def apply(context: Context, span: Span, x: Given, length: Given) -> Value:
        term = logic.as_number(context, *x)
        metres = settle(context, logic.as_number(context, *length), Target(METRE, "argument", name))
        if metres.is_constant and not metres.value >= 0 and name != "by":
            raise Fault(length[1], f"{name} must be a length of zero or more.")
        return _same_kind(term, context.program.step(step, Grid.LOG, term.number.node, metres))

    return BuiltIn(apply, f"x, {name}", 2, 1, (name,))


def _per_length(context: Context, term: Term, node: Node, sign: str, span: Span) -> Number:
    """The value times or over a length in metres, which `node` has already applied."""
    length = Number(context.program.constant(1), METRE, Input(span=span, along_hole=True))
    factor = like(term, Step.INTEGRAND, node=node, reading=Reading.PHYSICAL, is_free=False)
    if not term.number.unit_holds:
        factor = Number(node, PURE, Function((term,), "integrand"))
    result = multiply(context, [Term(factor, span), Term(length, span)], ("*", sign))
    if result.unit.fits(_MILLISECOND) and not factors(result):  # a transit time
        return entered(context, result.node, result.unit, Input(span=span), _MILLISECOND)
    return like(Term(result, span), Step.PER_LENGTH)


def _gradient(context: Context, span: Span, x: Given) -> Value:
    term = logic.as_number(context, *x)
    node = context.program.step(along_depth.gradient, Grid.LOG, term.number.node)
    change = like(term, Step.SAME, unit=difference_of(term.number.unit))
    return _per_length(context, Term(change, term.span), node, "/", span)


def _cumulative(context: Context, span: Span, x: Given) -> Value:
    term = as_factor(context, logic.as_number(context, *x))
    node = context.program.step(along_depth.cumulative, Grid.LOG, term.number.node)
    return _per_length(context, term, node, "*", span)


def _summing(context: Context, span: Span, over: Given | None, **details: bool) -> Callable[..., Node]:
    """Gives `figure(action, *arguments, using)`, which makes a step over the samples that `over` names."""
    word = "zone"
    if over is not None:
        value = over[0]
        word = str(value.node.value).lower() if isinstance(value, Held) else ""
        if word not in ("zone", "well", "field"):
            raise Fault(over[1], "over is 'zone', 'well' or 'field', in single quotes.")
        if word == "field" and not context.is_pooled and context.well is not None:
            context.warn(span, "over = 'field' covers this well alone here. For all the wells, give --pool.")
    reach = Reach(context.zones, word != "zone", **details)
    grid = Grid.ZONE if word == "zone" else Grid.SINGLE

    def figure(action: Callable[..., Any], *arguments: Node, using: tuple[Any, ...] = ()) -> Node:
        if word == "well":
            return context.program.step(action, grid, *arguments, using=(reach, *using))
        return context.step_over_wells(span, action, grid, *arguments, using=(reach, *using))

    return figure


def _where(context: Context, node: Node, where: Given | None, otherwise: Node | float) -> Node:
    if where is None:
        return node
    flag = logic.as_flag(context, *where)
    return context.program.operation("select", flag.yes, flag.no, node, otherwise)


def _integral(vertical: bool, of_flag: bool) -> BuiltIn:
    def apply(
        context: Context, span: Span, x: Given, where: Given | None = None, over: Given | None = None
    ) -> Value:
        value = logic.as_flag(context, *x) if of_flag else x[0]
        term = as_factor(context, logic.as_number(context, value, x[1]))
        figure = _summing(context, span, over, vertical=vertical, takes_points=False)
        node = figure(over_zones.total, _where(context, term.number.node, where, 0))
        if of_flag:
            context.counts.append((node, context.zones))
        return _per_length(context, term, node, "*", span)

    return BuiltIn(apply, f"{'condition' if of_flag else 'x'}, where, over", 1, 1, ("where", "over"))


def _mean(scale: str) -> BuiltIn:
    def apply(context: Context, span: Span, x: Given, *options: Given | None) -> Value:
        where, weight, over = (*options, None, None, None)[:3]
        term = logic.as_number(context, *x)
        term, operate = as_factor(context, term) if scale else term, context.program.operation
        figure = _summing(context, span, over)
        weights = (
            context.program.constant(1)
            if weight is None
            else as_factor(context, logic.as_number(context, *weight)).number.node
        )
        values = _where(context, term.number.node, where, context.program.null)
        # Sums first and one division last, so that a field can add its wells' sums.
        above = figure(over_zones.weighted, values, weights, using=(scale,))
        below = figure(over_zones.weighted, values, weights, using=("weight",))
        node = operate("divide", below, above) if scale == "inverse" else operate("divide", above, below)
        return _same_kind(term, operate("exp", node) if scale == "log" else node)

    return BuiltIn(apply, "x, where, weight, over", 1, 1, ("where", "weight", "over"))


def _ranked(
    context: Context,
    span: Span,
    step: Callable[..., Any],
    x: Given,
    where: Given | None,
    over: Given | None,
    setting: Any,
) -> Number:
    term = logic.as_number(context, *x)
    figure = _summing(context, span, over)
    values = _where(context, term.number.node, where, context.program.null)
    return _same_kind(term, figure(step, values, using=(setting,)))


def _extreme(highest: bool) -> BuiltIn:
    def apply(
        context: Context, span: Span, x: Given, where: Given | None = None, over: Given | None = None
    ) -> Value:
        return _ranked(context, span, over_zones.extreme, x, where, over, highest)

    return BuiltIn(apply, "x, where, over", 1, 1, ("where", "over"))


def _percentile(
    context: Context,
    span: Span,
    x: Given,
    percent: Given,
    where: Given | None = None,
    over: Given | None = None,
) -> Value:
    number = logic.as_number(context, *percent).number
    if number.unit.fits(PURE) and number.unit.symbol:
        number = Number(context.converted(number.node, number.unit, PERCENT))
    share = constant_of(context, (number, percent[1]), "The percentage")
    is_doubtful = 0 < share < 1 and isinstance(percent[0], Number) and percent[0].is_bare
    if not 0 <= share <= 100 or is_doubtful:
        raise Fault(percent[1], "Give a percentage from 0 to 100, such as 5 or 0.5 [%].")
    return _ranked(context, span, over_zones.percentile, x, where, over, share / 100)


DEPTH_FUNCTIONS = {
    "SMOOTH": _windowed(along_depth.smooth, "window"),
    "MEDIAN": _windowed(along_depth.median, "window"),
    "SHIFT": _windowed(along_depth.shift, "by"),
    "FILL_GAPS": _windowed(along_depth.fill_gaps, "longest"),
    "GRADIENT": BuiltIn(_gradient, "x", 1, 1),
    "CUMULATIVE": BuiltIn(_cumulative, "x", 1, 1),
    "THICKNESS": _integral(vertical=False, of_flag=True),
    "THICKNESS_TVD": _integral(vertical=True, of_flag=True),
    "INTEGRAL": _integral(vertical=False, of_flag=False),
    "INTEGRAL_TVD": _integral(vertical=True, of_flag=False),
    "MEAN": _mean(""),
    "GEOMETRIC_MEAN": _mean("log"),
    "HARMONIC_MEAN": _mean("inverse"),
    "LOWEST": _extreme(highest=False),
    "HIGHEST": _extreme(highest=True),
    "PERCENTILE": BuiltIn(_percentile, "x, percent, where, over", 2, 1, ("percent", "where", "over")),
}
