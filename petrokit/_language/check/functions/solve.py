"""`solve`: the root of an implicit equation, at each depth."""

from collections.abc import Callable

from petrokit._language.check.arithmetic import logic
from petrokit._language.check.arithmetic.conversion import settle
from petrokit._language.check.arithmetic.sums import common_unit
from petrokit._language.check.context import Context
from petrokit._language.check.derivation.number import By, Function, Input, Number, Term, stated
from petrokit._language.check.functions.arguments import arranged
from petrokit._language.check.functions.built_in import BuiltIn
from petrokit._language.check.rules.rule import Target
from petrokit._language.check.values import Unknown, Value
from petrokit._language.errors import Fault, Span
from petrokit._language.parse import tree
from petrokit._language.run import charts, roots
from petrokit._language.run.model_call import call_model, is_pointwise
from petrokit._language.run.plan import needed_for
from petrokit._language.run.program import Grid, Node
from petrokit._units.families import built_in_family
from petrokit._units.spellings import parse_unit
from petrokit._units.unit import PURE

# Checks an expression, with these names standing for these values.
Evaluate = Callable[[tree.Expression, dict[str, Value]], Value]


def _solve(context: Context, call: tree.Call, evaluate: Evaluate) -> Value:
    """It is given the call unchecked, since its first argument is a name that has no value yet."""
    (name, equation), limits = arranged(call, SOLVE.signature)
    while isinstance(equation, tree.Group):
        equation = equation.inner
    if not isinstance(name, tree.Name) or not isinstance(equation, tree.Binary) or equation.operator != "=":
        raise Fault(
            call.span, "solve takes a name, and an equation for it.", f"The form is: solve({SOLVE.form})"
        )
    ends = [(evaluate(limits[end], {}), limits[end].span) for end in ("low", "high")]
    if any(isinstance(value, Unknown) for value, _ in ends):
        return Unknown()
    (low, high), unknown = _bracket(context, name, [logic.as_number(context, *end) for end in ends])
    if low.is_constant and high.is_constant and not low.value < high.value:
        raise Fault(call.span, "low must be below high.", f"The form is: solve({SOLVE.form})")
    sides = [(evaluate(side, {name.name.upper(): unknown}), side.span) for side in equation[2:]]
    if any(isinstance(value, Unknown) for value, _ in sides):
        return Unknown()
    nodes, _ = common_unit(context, [logic.as_number(context, *side) for side in sides], "mix")
    residual = context.program.operation("subtract", *nodes)
    steady = _steady_inputs(residual, unknown.node, name, equation.span)
    settings = (roots.Equation(residual, unknown.node, steady),)
    grid = max(node.grid for node in (low, high, *steady))
    return unknown.replace(
        node=context.program.step(roots.find_root, grid, low, high, *steady, using=settings)
    )


def _bracket(context: Context, name: tree.Name, ends: list[Term]) -> tuple[list[Node], Number]:
    """The limits in the unknown's unit, and the unknown. Its unit is its family's, or else the limits'."""
    node = context.program.step(roots.unknown, Grid.OTHER, using=(len(context.program.nodes),))
    if (family := built_in_family(name.name)) is not None:
        unit = parse_unit(family.unit)
        nodes = [settle(context, end, Target(unit, "argument", name.name)) for end in ends]
        return nodes, Number(node, unit, Input(span=name.span), family=family)
    nodes, like = common_unit(context, ends, "mix")
    if like.unit.symbol:
        return nodes, Number(node, like.unit, Input(span=name.span))
    return nodes, stated(Term(Number(node, PURE, Function(name="solve")), name.span), node, PURE, By.NOTHING)


def _steady_inputs(residual: Node, unknown: Node, name: tree.Name, span: Span) -> tuple[Node, ...]:
    """What the equation needs that does not change with the unknown, and so is worked out only once."""
    moving = {unknown}
    steady: dict[Node, None] = {}
    for node in needed_for([residual]):
        if moving.intersection(node.arguments):
            is_model = node.action is call_model and is_pointwise(node.settings[0].entry)
            if not (
                isinstance(node.action, str) or is_model or node.action in (charts.look_up, roots.find_root)
            ):
                message = (
                    f"Each depth is solved by itself, so {name.name} cannot go into what works along depth."
                )
                raise Fault(span, message)
            moving.add(node)
            steady.update(dict.fromkeys(argument for argument in node.arguments if argument not in moving))
    if residual not in moving:
        raise Fault(span, f"This equation does not hold {name.name}.")
    return tuple(steady)


SOLVE = BuiltIn(_solve, "NAME, left = right, low, high", 4, 2, ("low", "high"))
