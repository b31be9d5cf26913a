"""Calls of plugin models, and the fields of what they return."""

from collections.abc import Mapping
from typing import Any

from petrokit._base.errors import PetrokitError
from petrokit._base.names import did_you_mean, listing
from petrokit._language.check.arithmetic import logic
from petrokit._language.check.arithmetic.conversion import entered, settle
from petrokit._language.check.context import Context, Use
from petrokit._language.check.derivation.number import Input, Number, Reading, Step, Term, like
from petrokit._language.check.names import Names
from petrokit._language.check.rules.rule import Arguments, Target, review
from petrokit._language.check.values import Choice, Flag, Given, Held, Items, Unknown, Value, described
from petrokit._language.errors import Fault, Span
from petrokit._language.parse import tree
from petrokit._language.pool.shared_steps import is_an_unpooled_fit, is_pooled, tables_behind, without_table
from petrokit._language.run import boundary
from petrokit._language.run.model_call import Invocation, Passed, call_model, is_pointwise
from petrokit._language.run.program import Grid, Node
from petrokit._models.arguments import convert_argument
from petrokit._models.registry import Entry
from petrokit._models.signature import REQUIRED, Kind, Slot, fields_of
from petrokit._objects.curve import Curve
from petrokit._objects.family_lookup import as_called
from petrokit._objects.survey import Survey
from petrokit._objects.table import Table
from petrokit._objects.well import Well
from petrokit._units.unit import PURE, Unit

_NUMERIC = (Kind.ARRAY, Kind.NUMBER, Kind.INTEGER, Kind.FLAG)
_MOST_ALTERNATIVES = 200


def measured(context: Context, value: Value, unit: Unit, span: Span) -> Value:
    """What has its unit only at run time becomes numbers in `unit`; anything else is left as it is."""
    if isinstance(value, Choice) and _is_measurable(value):
        sides = [(side and measured(context, side, unit, span), span) for side in (value.first, value.second)]
        return logic.choose(context, value.condition, *sides)
    if not isinstance(value, Held) or not _is_measurable(value):
        return value
    node = context.program.step(boundary.measure, Grid.OTHER, value.node, using=(unit, span.brief))
    return Number(node, unit)


def _is_measurable(value: Value | None) -> bool:
    if isinstance(value, Choice):
        return _is_measurable(value.first) or _is_measurable(value.second)
    return isinstance(value, Held) and value.kind in (Kind.CURVE, Kind.QUANTITY)


def call(names: Names, entry: Entry, span: Span, given: Mapping[str, list[Given]], outputs: Any) -> Value:
    """`outputs()` gives the curves that the script has assigned so far, for a model that takes the well."""
    context, model = names.context, entry.model
    context.uses.add(Use("model", entry.qualified_name, entry.version))
    arguments = dict(given)
    for slot in model._parameters:
        if slot.name not in arguments and (found := _supplied(names, entry, slot, span, outputs)) is not None:
            arguments[slot.name] = [(found, span)]
    return _for_each_alternative(context, entry, span, arguments, [0])


def _supplied(names: Names, entry: Entry, slot: Slot, span: Span, outputs: Any) -> Value | None:
    context, is_required = names.context, slot.default is REQUIRED and not slot.is_variadic
    well, step = context.well, context.program.step
    if slot.curve:
        return names.value(tree.Name(span, slot.curve), is_optional=not is_required)
    fix = f"Give {slot.name} = ...; `petrokit models {entry.model.name}` describes it."
    if slot.kind is Kind.OBJECT and not slot.is_list and not slot.is_variadic:
        if well is None and {Well, Survey, Table} & set(slot.classes):
            if Well not in slot.classes:
                kind = "survey" if Survey in slot.classes else "table"
                names.needs.setdefault(slot.name, kind + ("" if is_required else ", optional"))
            return Unknown() if is_required else None
        if well is not None and Well in slot.classes and (is_required or len(well)):
            return Held(step(boundary.well_with, Grid.OTHER, *outputs()), Kind.OBJECT, (Well,))
        if well is not None and Survey in slot.classes:
            if well.survey is not None:
                return Held(step(boundary.well_survey, Grid.OTHER), Kind.OBJECT, (Survey,))
            fix = "Give --survey FILE, or survey= when reading in Python."
        elif well is not None and Table in slot.classes:
            if table := next((name for name in well.tables if name.casefold() == slot.name.casefold()), None):
                return names.table(table)
            fix = f"Give --table {slot.name}=FILE, or tables= when reading in Python."
    if is_required:
        raise Fault(span, f"{entry.model.name} needs {slot.name}.", fix)
    return None


def _for_each_alternative(
    context: Context, entry: Entry, span: Span, given: dict[str, list[Given]], count: list[int]
) -> Value:
    """Where text or an object differs by zone or branch, the model is called once for each."""
    for name, items in given.items():
        for position, (value, place) in enumerate(items):
            choice = logic.resolved(context, value)
            if not isinstance(choice, Choice) or _is_measurable(choice) or _takes_curves(entry, name):
                items = [*items[:position], (choice, place), *items[position + 1 :]]
                given = {**given, name: items}
                continue
            count[0] += 1
            if count[0] > _MOST_ALTERNATIVES:
                raise Fault(
                    span, f"This call has more than {_MOST_ALTERNATIVES} alternatives by zone or branch."
                )
            sides: list[tuple[Value | None, Span]] = []
            for side, flag in (
                (choice.first, choice.condition),
                (choice.second, logic.opposite(choice.condition)),
            ):
                changed = {
                    **given,
                    name: [*items[:position], (side or Unknown(), place), *items[position + 1 :]],
                }
                with context.where(flag, is_block=True), context.nested(span):
                    sides.append(
                        (
                            None
                            if side is None
                            else _for_each_alternative(context, entry, span, changed, count),
                            span,
                        )
                    )
            return logic.choose(context, choice.condition, *sides)
    return _call_once(context, entry, span, given)


def _takes_curves(entry: Entry, name: str) -> bool:
    return any(slot.name == name and slot.kind is Kind.CURVE for slot in entry.model._parameters)


def _call_once(context: Context, entry: Entry, span: Span, given: Mapping[str, list[Given]]) -> Value:
    model, program = entry.model, context.program
    pairs: list[tuple[Node, Passed]] = []
    empty, is_known = [], True
    for slot in model._parameters:
        items = given.get(slot.name, [])
        if slot.is_list or slot.is_variadic:
            items = [
                part for item in items for part in (item[0].items if isinstance(item[0], Items) else [item])
            ]
            if slot.name in given and not items:
                empty.append(slot.name)
        for value, place in items:
            try:
                if isinstance(value, Unknown):
                    is_known = False
                elif not (slot.default is None and isinstance(value, Number) and value.node is program.null):
                    pairs.append(_passed(context, slot, value, place))
            except Fault as fault:
                context.faults.append(fault)
                is_known = False
    numbers = [
        (Term(value, place), slot.unit)
        for slot in model._parameters
        for value, place in given.get(slot.name, [])
        if slot.unit is not None and isinstance(value, Number)
    ]
    review(context, Arguments(numbers))
    pointwise = is_pointwise(entry)
    flags = context.conditions if pointwise else context.blocks
    active = logic.joined(context, "and", flags).yes if flags else program.true
    # A fit takes only the active samples. What integrates or matches along the hole needs them all.
    masks = pointwise or model._returns.kind is Kind.OBJECT
    invocation = Invocation(entry, tuple(passed for _, passed in pairs), tuple(empty), masks)
    grid = Grid.OTHER
    if pointwise:
        grid = max(
            (node.grid for node, passed in pairs if passed.slot.kind is Kind.ARRAY), default=Grid.SINGLE
        )
    elif model._returns.kind in (Kind.NUMBER, Kind.INTEGER, Kind.FLAG):
        grid = Grid.SINGLE
    node = _step(context, span, invocation, grid, active, *(node for node, _ in pairs))
    returns = model._returns
    if returns.kind in (Kind.ARRAY, Kind.NUMBER) and not returns.is_list:
        return entered(context, node, returns.unit or PURE, Input(span=span))
    if returns.same_unit_as:
        for value, place in given[returns.same_unit_as.argument]:
            if isinstance(value, Number | Flag):
                return _like_argument(context, node, logic.as_number(context, value, place), span)
    return typed(context, returns, node, span) if is_known or returns.kind is Kind.OBJECT else Unknown()


def _like_argument(context: Context, node: Node, argument: Term, span: Span) -> Number:
    """A curve that a model gives back in the unit of an argument, which is then read as that would be."""
    number = argument.number
    using = (number.unit if number.unit_holds else PURE, span.brief)
    values = context.program.step(boundary.measure, Grid.OTHER, node, using=using)
    reading = Reading.PHYSICAL if number.is_bare else number.reading
    return like(argument, Step.ALONG_DEPTH, node=values, reading=reading, is_free=False)


def _step(context: Context, span: Span, call: Invocation, grid: Grid, *arguments: Node) -> Node:
    model, well = call.entry.model, context.well
    if is_pooled(model):
        return context.step_over_wells(span, call_model, grid, *arguments, using=(call,))
    if context.is_pooled and is_an_unpooled_fit(model):
        context.warn(span, f"{model.name} cannot be pooled, so each well has a fit of its own.")
    if context.is_pooled and well is not None and not is_pointwise(call.entry):
        for table in sorted(tables_behind(arguments)):
            if not len(well.tables[table]):
                is_number = model._returns.kind in (Kind.ARRAY, Kind.NUMBER)
                return context.program.step(without_table, grid, using=(table, is_number))
    return context.program.step(call_model, grid, *arguments, using=(call,))


def _passed(context: Context, slot: Slot, value: Value, span: Span) -> tuple[Node, Passed]:
    takes_curve = slot.kind is Kind.CURVE or Curve in slot.classes
    if (
        isinstance(value, Flag)
        and value.span is not None
        and (slot.kind is not Kind.FLAG and slot.unit != PURE)
        and slot.name != "where"
    ):
        raise Fault(
            value.span,
            f"This model has no argument {value.span.brief}, and a condition cannot be its {slot.name}.",
        )
    if isinstance(value, Items) and slot.kind in (Kind.ARRAY, Kind.QUANTITY, Kind.CURVE):
        return _listed(context, slot, value, span)
    if slot.unit is not None and slot.kind in _NUMERIC and not slot.is_list:
        value = measured(context, value, slot.unit, span)
    if isinstance(value, Number | Flag) and (slot.kind not in (Kind.TEXT, Kind.OBJECT) or takes_curve):
        term = logic.as_number(context, value, span)
        number = term.number
        name = span.text.strip('"') if len(span.text) < 40 else span.brief
        if (unit := slot.unit_for(number.unit)) is not None:
            node = settle(context, term, Target(unit, "argument", slot.name))
            return node, Passed(slot, unit, name, number.family)
        return number.node, Passed(slot, number.unit if number.unit_holds else PURE, name, number.family)
    if isinstance(value, Choice) and takes_curve:
        value = logic.materialised(context, value, span)
    if isinstance(value, Held) and _accepts(slot, value):
        if slot.kind is Kind.TEXT and value.node.is_constant:
            try:
                convert_argument(slot, value.node.value)
            except PetrokitError as error:
                raise Fault(span, f"{slot.name}: {error}") from None
        return value.node, Passed(slot)
    fixes = ["Text takes single quotes: 'oil'."] if slot.kind is Kind.TEXT else []
    wanted = slot.describe() if slot.kind is Kind.TEXT or slot.is_list else f"a {slot.describe()}"
    raise Fault(span, f"{slot.name} takes {wanted}, but {span.brief} is {described(value)}.", *fixes)


def _accepts(slot: Slot, value: Held) -> bool:
    if value.kind is Kind.OBJECT:
        return any(issubclass(a, b) or issubclass(b, a) for a in value.classes for b in slot.classes)
    if value.kind is Kind.TEXT:
        is_curve = not value.node.is_constant and (slot.kind is Kind.CURVE or Curve in slot.classes)
        return slot.kind is Kind.TEXT or str in slot.classes or is_curve
    return slot.kind not in (Kind.TEXT, Kind.OBJECT) or Curve in slot.classes


def _listed(context: Context, slot: Slot, value: Items, span: Span) -> tuple[Node, Passed]:
    """A list of numbers for one array."""
    if any(isinstance(item, Unknown) for item, _ in value.items):
        return context.program.null, Passed(slot)
    terms = [logic.as_number(context, *item) for item in value.items]
    unit = slot.unit or next((term.number.unit for term in terms if not term.number.is_free), PURE)
    nodes = [settle(context, term, Target(unit, "argument", slot.name)) for term in terms]
    return context.program.step(boundary.stacked, Grid.OTHER, *nodes), Passed(slot, unit, span.brief)


def typed(context: Context, slot: Slot, node: Node, span: Span) -> Value:
    """The value of a step that gives what `slot` declares."""
    if slot.kind in (Kind.TEXT, Kind.OBJECT) or slot.unit is None:
        return Held(node, slot.kind, slot.classes)
    is_single = slot.kind in (Kind.NUMBER, Kind.INTEGER, Kind.FLAG) and not slot.is_list
    using = (slot.unit, span.brief)
    numbers = context.program.step(
        boundary.measure, Grid.SINGLE if is_single else Grid.OTHER, node, using=using
    )
    return entered(context, numbers, slot.unit, Input(span=span))


def field(names: Names, owner: Value, access: tree.Field) -> Value:
    context, name, span = names.context, access.name.name, access.span
    if isinstance(owner, Choice):
        sides = [(side and field(names, side, access), span) for side in (owner.first, owner.second)]
        return logic.choose(context, owner.condition, *sides)
    if not isinstance(owner, Held) or owner.kind is not Kind.OBJECT:
        raise Fault(span, f"{access.owner.span.brief} is {described(owner)}, which has no fields.")
    step = context.program.step
    if Table in owner.classes:
        node = step(boundary.column, Grid.OTHER, owner.node, using=(name,))
        if owner.columns is None:
            return Held(node, Kind.CURVE)
        try:
            curve = owner.columns[name]
        except PetrokitError as error:
            raise Fault(access.name.span, f"In {access.owner.span.brief}: {error}") from None
        if curve.is_text:
            return Held(node, Kind.TEXT)
        context.uses.add(Use("input", span.brief, f"{access.owner.span.brief}.{curve.name}"))
        return names.curve(
            as_called(curve, name),
            step(boundary.column_values, Grid.TABLE, owner.node, using=(name,)),
            span,
            curve is owner.columns.depth,
        )
    fields = {known: slot for cls in owner.classes for known, slot in fields_of(cls).items()}
    found = next((known for known in fields if known.casefold() == name.casefold()), None)
    if found is None:
        message = f"{access.owner.span.brief} has no field {name}.{did_you_mean(name, fields)}"
        raise Fault(access.name.span, message, f"It has: {listing(fields)}.")
    return typed(
        context, fields[found], step(boundary.attribute, Grid.OTHER, owner.node, using=(found,)), span
    )
