"""`lookup`: a chart, given as its points."""

from petrokit._language.check.arithmetic import logic
from petrokit._language.check.arithmetic.sums import common_unit
from petrokit._language.check.context import Context
from petrokit._language.check.derivation.number import By, Function, Input, Number, Term, stated
from petrokit._language.check.derivation.quantities import is_depth, is_fraction
from petrokit._language.check.functions.built_in import BuiltIn, text_of
from petrokit._language.check.values import Given, Items, Unknown, Value
from petrokit._language.errors import Fault, Span
from petrokit._language.run import boundary, charts
from petrokit._language.run.program import Grid, Node
from petrokit._units.unit import PURE


def _points(context: Context, given: Given) -> list[Term] | None:
    """A list's items, or a table's column as one term. None where they are not known without a well."""
    value, span = given
    if isinstance(value, Items):
        is_known = not any(isinstance(item, Unknown) for item, _ in value.items)
        if len(value.items) < 2:
            raise Fault(span, "A chart needs two points or more.")
        return [logic.as_number(context, *item) for item in value.items] if is_known else None
    term = logic.as_number(context, value, span)
    if term.number.node.grid < Grid.TABLE:
        raise Fault(span, "A chart's points are a list, {1, 2, 3}, or a table's column, chart.X.")
    if not term.number.unit.symbol:  # a column with no unit is as bare numbers are
        return [Term(stated(term, term.number.node, PURE, By.NOTHING), span)]
    return [term]


def _as_array(context: Context, nodes: list[Node]) -> Node:
    return nodes[0] if len(nodes) == 1 else context.program.step(boundary.stacked, Grid.OTHER, *nodes)


def _lookup(
    context: Context, span: Span, x: Given, xs: Given, ys: Given, outside: Given | None = None
) -> Value:
    beyond = "null" if outside is None else (text_of(outside) or "").lower()
    if outside is not None and beyond not in ("null", "ends"):
        raise Fault(outside[1], "outside is 'null' or 'ends', in single quotes.")
    term, along, across = logic.as_number(context, *x), _points(context, xs), _points(context, ys)
    if along is None or across is None:
        return Unknown()
    if len(along) != len(across) and min(len(along), len(across)) > 1:
        raise Fault(span, f"The chart has {len(along)} values of x and {len(across)} of y.")
    # A cut-off on depth may be in the well's own unit, but a chart is drawn for one unit whatever the well.
    (at, *places), _ = common_unit(context, [term, *along], "mix" if is_depth(term.number) else "compare")
    heights, result = common_unit(context, across, "mix")
    may_be_percent = is_fraction(term.number) and not along[0].number.unit.symbol
    arrays = _as_array(context, places), _as_array(context, heights)
    node = context.program.step(
        charts.look_up, at.grid, at, *arrays, using=(beyond == "ends", may_be_percent)
    )
    if result.is_pure and not result.unit.symbol:  # the chart's numbers are in whatever unit it was drawn for
        return stated(Term(Number(node, PURE, Function((term,), "lookup")), span), node, PURE, By.NOTHING)
    return Number(node, result.unit, Input(span=span))


LOOKUP = BuiltIn(_lookup, "x, {x1, x2, ...}, {y1, y2, ...}, outside", 3, 3, ("outside",), takes_tables=True)
