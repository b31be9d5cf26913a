"""The built-in distributions. Each gives its central value, or one draw an iteration of a Monte Carlo run."""

from itertools import pairwise

from petrokit._language.check.arithmetic import logic
from petrokit._language.check.arithmetic.products import as_factor
from petrokit._language.check.arithmetic.sums import add, common_unit
from petrokit._language.check.context import Context
from petrokit._language.check.derivation.number import Like, Number, Step, Term, like
from petrokit._language.check.derivation.quantities import written_unit
from petrokit._language.check.functions.built_in import BuiltIn
from petrokit._language.check.rules.rule import Distribution, review
from petrokit._language.check.values import Given, Value, described
from petrokit._language.errors import Fault, Span
from petrokit._language.run import boundary
from petrokit._language.run.program import Grid, Node


def _draw(context: Context, span: Span, as_score: bool = False) -> Node:
    """One draw an iteration. Its label seeds it, so the same parameter draws alike in every well."""
    label = context.subject or span.brief
    earlier = sum(known == label or known.startswith(f"{label} #") for known in context.draws)
    context.draws.append(f"{label} #{earlier + 1}" if earlier else label)
    return context.program.step(boundary.quantile, Grid.SINGLE, using=(context.draws[-1], as_score))


def _require_rising(nodes: list[Node], span: Span, rule: str) -> None:
    if all(node.is_constant for node in nodes) and any(a.value > b.value for a, b in pairwise(nodes)):
        raise Fault(span, rule)


def _round(centre: Term, drawn: Number, span: Span) -> Number:
    """The unit rules judge a draw by its centre."""
    return drawn.replace(origin=Like((Term(drawn, span), centre), Step.DRAWN), is_free=False)


def _normal(context: Context, span: Span, mean: Given, sd: Given) -> Value:
    centre, spread = logic.as_number(context, *mean), logic.as_number(context, *sd)
    zero = context.program.constant(0)
    _require_rising([zero, spread.number.node], sd[1], "A standard deviation cannot be negative.")
    if centre.number.is_bare and written_unit(spread.number) is not None and spread.number.is_pure:
        message = "This could be a share of the mean, or points."
        raise Fault(sd[1], message, "Write both alike, with or without a unit.")
    review(context, Distribution([centre, spread]))
    node = context.program.operation("multiply", spread.number.node, _draw(context, span, as_score=True))
    offset = Term(spread.number.replace(node=node, origin=Like((spread, spread), Step.DRAWN)), spread.span)
    return _round(centre, add(context, [centre, offset], "++"), span)


def _lognormal(context: Context, span: Span, median: Given, factor: Given) -> Value:
    centre = as_factor(context, logic.as_number(context, *median))
    spread = logic.as_number(context, *factor).number
    if not spread.is_pure:
        raise Fault(factor[1], f"The spread is a factor, such as 2, but this is {described(spread)}.")
    rule = (
        "The spread is a factor of 1 or more: two draws in three lie between median/factor and median*factor."
    )
    _require_rising([context.program.constant(1), spread.node], factor[1], rule)
    scale = context.compute("null_safe_power", spread.node, _draw(context, span, as_score=True))
    return like(centre, Step.DRAWN, node=context.compute("multiply", centre.number.node, scale))


def _bounded(context: Context, span: Span, *given: Given) -> Value:
    """Uniform between two values, or triangular among three."""
    terms = [logic.as_number(context, *item) for item in given]
    review(context, Distribution(terms))
    nodes, result = common_unit(context, terms, "mix")
    _require_rising(nodes, span, "Give these values from the lowest to the highest.")
    low, high, share, operate = nodes[0], nodes[-1], _draw(context, span), context.program.operation
    width = operate("subtract", high, low)
    passed = operate("multiply", width, share)
    node = operate("add", low, passed)
    if len(nodes) == 3:
        # The inverse of the triangle's cumulative distribution, on either side of its mode.
        rise, fall = operate("subtract", nodes[1], low), operate("subtract", high, nodes[1])
        left = operate("subtract", width, passed)
        up = operate("add", low, context.compute("sqrt", operate("multiply", passed, rise)))
        down = operate("subtract", high, context.compute("sqrt", operate("multiply", left, fall)))
        sides = operate("less", passed, rise), operate("greater_equal", passed, rise)
        yes, no = (context.program.step(boundary.is_sampling, Grid.SINGLE, using=(w,)) for w in (True, False))
        node = operate("select", yes, no, operate("select", *sides, up, down), nodes[1])
    drawn = result.replace(node=node)
    return _round(terms[1], drawn, span) if result.is_bare else drawn


DISTRIBUTIONS = {
    "NORMAL": BuiltIn(_normal, "mean, sd", 2, 0, ("mean", "sd")),
    "LOGNORMAL": BuiltIn(_lognormal, "median, factor", 2, 0, ("median", "factor")),
    "UNIFORM": BuiltIn(_bounded, "low, high", 2, 0, ("low", "high")),
    "TRIANGULAR": BuiltIn(_bounded, "low, mode, high", 3, 0, ("low", "mode", "high")),
}
