"""What leaves a script: output curves and reported values."""

import contextlib

from petrokit._language.check.arithmetic import logic
from petrokit._language.check.assignment import as_shown
from petrokit._language.check.checked import Output, Reported
from petrokit._language.check.context import Context
from petrokit._language.check.derivation.number import Number
from petrokit._language.check.names import Binding, Names
from petrokit._language.check.values import Choice, Flag, Held, Items, Unknown, Value
from petrokit._language.errors import Fault
from petrokit._language.parse import tree
from petrokit._language.run import boundary
from petrokit._language.run.program import Grid, Node
from petrokit._units.families import family_of
from petrokit._units.spellings import parse_unit


def add_report(context: Context, reports: list[Reported], statement: tree.Assignment, value: Value) -> None:
    name, zones = statement.target.name, context.zones
    span = statement.value.span if statement.value else statement.span
    if len(context.blocks) > (zones is not None):
        fix = "Give the condition to the function: mean(X, where = ...)."
        raise Fault(statement.span, "A report cannot stand in an `if`.", fix)
    for other in reports:
        shared = other.zones is None or zones is None or set(other.zones) & set(zones)
        if other.name.upper() == name.upper() and (shared or other.unit is None):
            raise Fault(statement.target.span, f"Line {other.span.line} already reports {name}.")
    if isinstance(value, Choice):
        raise Fault(span, f"{span.brief} differs by zone or branch.", "Report it inside each zone's block.")
    if isinstance(value, Items):
        raise Fault(span, f"{span.brief} is a list.", "Report each item on a line of its own.")
    if isinstance(value, Held):
        reports.append(Reported(name, value.node, None, zones, statement.span, None))
    elif not isinstance(value, Unknown):
        term = logic.as_number(context, value, span)
        number = term.number
        if number.node.grid in (Grid.LOG, Grid.TABLE):
            fix = f"Sum it up: {'thickness' if isinstance(value, Flag) else 'mean'}({span.brief})"
            raise Fault(span, "A report takes a number for each zone, but this is a curve.", fix)
        shown = as_shown(context, term, name)
        number = shown if shown.is_pure else number  # one that has lost its unit converts to no other
        reports.append(Reported(name, shown.node, shown.unit, zones, statement.span, number))


def output_of(context: Context, binding: Binding) -> Output | None:
    name, kind, value, span, history, _ = binding
    if isinstance(value, Unknown) or kind != "output":
        return None
    with context.aside(span):
        if not isinstance(value, Number | Flag):
            node = logic.materialised(context, value, span).node
            node = context.program.step(boundary.as_curve, Grid.OTHER, node, using=(name,))
            return Output(name, node, None, None, history, span)
        number = as_shown(context, logic.as_number(context, value, span), name)
    if number.node.grid is Grid.TABLE:
        raise Fault(
            span, "This is at a table's depths, so it is not a curve of the well.", "Keep it with `let`."
        )
    family = family_of(name)  # an added one gives its range and scale, though not its unit
    family = family if family and parse_unit(family.unit).fits(number.unit) else None
    return Output(name, number.node, number.unit, family, history, span)


def curves_so_far(names: Names) -> list[Node]:
    """The outputs as whole curves, for a model that takes the well."""
    nodes = []
    for binding in names.defined.values():
        with contextlib.suppress(Fault):  # it is said once, at the end
            if output := output_of(names.context, binding):
                name, node, unit, family = output[:4]
                if unit is not None:
                    node = names.context.program.step(
                        boundary.make_curve, Grid.OTHER, node, using=(name, unit, family)
                    )
                nodes.append(node)
    return nodes
