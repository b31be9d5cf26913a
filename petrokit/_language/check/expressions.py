"""Checks an expression, and adds its work to the program."""

import re
from collections.abc import Callable, Sequence

from petrokit._base.errors import PetrokitError, collect_warnings
from petrokit._base.names import did_you_mean
from petrokit._language.check.advice import labelled
from petrokit._language.check.arithmetic import logic
from petrokit._language.check.arithmetic.conversion import entered, settle
from petrokit._language.check.arithmetic.empirical import as_plain
from petrokit._language.check.arithmetic.products import multiply, negate, raise_to
from petrokit._language.check.arithmetic.sums import add
from petrokit._language.check.context import equation
from petrokit._language.check.derivation.number import (
    By,
    Literal,
    Number,
    Stated,
    Step,
    bare,
    like,
    stated,
)
from petrokit._language.check.functions import model_calls
from petrokit._language.check.functions.arguments import Signature, arranged
from petrokit._language.check.functions.built_in import BuiltIn
from petrokit._language.check.functions.by_sample import pi
from petrokit._language.check.functions.catalogue import (
    BUILT_INS,
    FROM_PYTHON,
    INSTEAD,
    PYTHON_MODULES,
    RESERVED,
)
from petrokit._language.check.functions.solve import SOLVE
from petrokit._language.check.names import Names
from petrokit._language.check.rules.rule import Target
from petrokit._language.check.values import Flag, Given, Held, Items, Unknown, Value, described
from petrokit._language.errors import Fault, Span
from petrokit._language.parse import tree
from petrokit._language.parse.build import as_power
from petrokit._language.run import boundary
from petrokit._language.run.program import Grid, Node
from petrokit._models.registry import REGISTRY, Entry
from petrokit._models.signature import Kind
from petrokit._units.families import built_in_family
from petrokit._units.unit import PURE


class Expressions:
    def __init__(self, names: Names, outputs: Callable[[], list[Node]]) -> None:
        self.names, self.context, self._outputs = names, names.context, outputs
        self.functions: dict[str, tree.Function] = {}
        self._calls: list[tree.Function] = []  # the script's own functions that are being expanded
        self._locals: dict[str, Value] = {}  # the innermost one's arguments, and the unknowns of `solve`
        self.checked: list[tuple[tree.Expression, Value]] = []  # each comes after its parts

    def value(self, expression: tree.Expression) -> Value:
        """A fault is recorded and gives Unknown, so that the rest of the line is still checked."""
        if self._calls:
            self.context.spend(expression.span)
        value: Value = Unknown()
        with self.context.recording(), self.context.nested(expression.span):
            value = self._value(expression)
        self.checked.append((expression, value))
        return value

    def _given(self, expressions: Sequence[tree.Expression]) -> list[Given] | None:
        given = [(self.value(expression), expression.span) for expression in expressions]
        if any(isinstance(value, Unknown) for value, _ in given):
            return None
        return given

    def _value(self, expression: tree.Expression) -> Value:
        context = self.context
        match expression:
            case tree.Literal(_, size):
                return bare(context.program.constant(size), Literal(value=size))
            case tree.Words():
                return Held(context.program.constant(expression.text), Kind.TEXT)
            case tree.Name():
                return self._name(expression)
            case tree.Group():
                return self.value(expression.inner)
            case tree.Items():
                return Items(tuple((self.value(item), item.span) for item in expression.items))
            case tree.Call():
                return self._call(expression)
            case tree.Field():
                return self._field(expression)
            case tree.Bracketed():
                return self._bracketed(expression)
        return self._operation(expression)

    def _with_locals(self, expression: tree.Expression, names: dict[str, Value]) -> Value:
        outer, self._locals = self._locals, names
        try:
            return self.value(expression)
        finally:
            self._locals = outer

    def _name(self, name: tree.Name) -> Value:
        if name.name.upper() in self._locals:
            return self._locals[name.name.upper()]
        # R² is a name where a line or the well has it, and otherwise the square of R.
        if (power := as_power(name)) is not None and not self._is_defined(name):
            return self._value(power)
        return self.names.value(name) or Unknown()

    def _operation(self, expression: tree.Unary | tree.Chain | tree.Binary) -> Value:
        context = self.context
        operators: Sequence[str]
        if isinstance(expression, tree.Chain):
            operators, given = expression.operators, self._given(expression.operands)
        else:
            operands = expression[2:]
            operators, given = [expression.operator], self._given(operands)
        if given is None:
            return Unknown()
        self._check_depths(given)
        operator = operators[0]
        if operator in ("and", "or", "not"):
            flags = [logic.as_flag(context, *item) for item in given]
            return logic.opposite(flags[0]) if operator == "not" else logic.joined(context, operator, flags)
        if operator not in "+-*^":
            return logic.compare(context, operator, *given)
        terms = [logic.as_number(context, *item) for item in given]
        if isinstance(expression, tree.Unary):
            return negate(context, terms[0]) if operator == "-" else terms[0].number
        if operator == "^":
            return raise_to(context, *terms)
        return add(context, terms, operators) if operator == "+" else multiply(context, terms, operators)

    def _check_depths(self, given: list[Given]) -> None:
        spans = {value.node.grid: span for value, span in given if isinstance(value, Number)}
        if Grid.LOG in spans and Grid.TABLE in spans:
            raise Fault(
                spans[Grid.TABLE],
                f"{spans[Grid.TABLE].brief} is at a table's depths, unlike {spans[Grid.LOG].brief}.",
                "Pass both to a model that matches depths; docs/fitting.md shows how.",
            )

    def _field(self, access: tree.Field) -> Value:
        name = access.owner
        is_pasted = isinstance(name, tree.Name) and name.name.upper() in PYTHON_MODULES
        if isinstance(name, tree.Name) and is_pasted and not self._is_defined(name):
            if access.name.name.lower() == "pi":
                return pi(self.context)
            if access.name.name.lower() == "nan":
                return logic.null(self.context)
        if isinstance(name, tree.Name) and self.context.well is not None and not self._is_known(name):
            self.names.require_table(name)
        owner = self.value(access.owner)
        if isinstance(owner, Unknown):
            if isinstance(access.owner, tree.Name) and access.owner.name in self.names.needs:
                self.names.needs[access.owner.name] = "table"
            return owner
        return model_calls.field(self.names, owner, access)

    def _bracketed(self, expression: tree.Bracketed) -> Value:
        context, (_, operand, bracket, is_measured) = self.context, expression
        value = self.value(operand)
        if re.fullmatch(r"[-+]?[0-9]{1,9}", bracket.text) and not is_measured:
            return self._element(value, int(bracket.text), expression)
        unit = context.unit(bracket, value.unit if isinstance(value, Number) and is_measured else None)
        if isinstance(value, Unknown):
            return value
        if is_measured:
            if operand.span.brief in context.fed:
                context.fed[operand.span.brief] = unit.symbol
            term = logic.as_number(
                context, model_calls.measured(context, value, unit, operand.span), operand.span
            )
            node = settle(context, term, Target(unit, "in", operand.span.brief))
            return stated(term, node, PURE, By.IN, unit)
        term = logic.as_number(context, value, operand.span)
        number = term.number
        if number.unit.symbol and number.unit_holds:
            fix = f"To take its numbers in {unit}, write {labelled(operand.span, unit, 'in ')}."
            raise Fault(bracket.span, f"{operand.span.brief} is already {described(number)}.", fix)
        origin = Stated((term,), by=By.BRACKET, written=unit)
        return entered(context, as_plain(context, term).node, unit, origin)

    def _element(self, value: Value, index: int, expression: tree.Bracketed) -> Value:
        context, span = self.context, expression.span
        if isinstance(value, Items) and 1 <= index <= len(value.items):
            return value.items[index - 1][0]
        if isinstance(value, Items):
            raise Fault(span, f"There is no item {index}: they run from 1 to {len(value.items)}.")
        if isinstance(value, Unknown):
            return value
        term = logic.as_number(context, value, expression.operand.span)
        if term.number.node.grid < Grid.TABLE and context.well is not None:
            raise Fault(
                span,
                f"{expression.operand.span.brief} has no elements.",
                "To look along depth, use shift(x, by).",
            )
        node = context.program.step(boundary.element, Grid.OTHER, term.number.node, using=(index,))
        return like(term, Step.SAME, node=node, family=None)

    def _call(self, call: tree.Call) -> Value:
        """The script's own function comes first; then a reserved built-in, a model, any other built-in."""
        key = call.function.name.upper()
        if key in self.functions:
            return self._own_function(self.functions[key], call)
        if key not in (*RESERVED, "IF", "OPTIONAL"):
            if (entry := self._find_model(call.function)) is not None:
                return self._model(entry, call)
            module, _, short = key.rpartition(".")
            key = FROM_PYTHON.get(short, key) if module in PYTHON_MODULES else key
        if key == "IF":
            return self._if(call)
        if key == "OPTIONAL":
            (name,) = arranged(call, Signature("curve", 1, 1))[0]
            if not isinstance(name, tree.Name):
                raise Fault(call.span, "optional takes the name of one curve.")
            return self.names.optional(name)
        if key not in BUILT_INS:
            raise self._no_such_function(call)
        if key in RESERVED and REGISTRY.has_declared(key):
            clash = f"A plugin has a model {call.function.name}, but the language's function is used."
            self.context.warn(call.span, f"{clash} Put the plugin's name and a dot before it to choose.")
        return self._built_in(BUILT_INS[key], call)

    def _if(self, call: tree.Call) -> Value:
        test, *branches = arranged(call, Signature("condition, then, otherwise", 3, 3))[0]
        condition = self.value(test)
        context, sides = self.context, []
        flag = Flag(context.program.false, context.program.false)
        if not isinstance(condition, Unknown):
            flag = logic.as_flag(context, condition, test.span)
        for branch, where in zip(branches, (flag, logic.opposite(flag)), strict=True):
            with context.where(where):
                sides.append((logic.without_marker(context, self.value(branch)), branch.span))
        return Unknown() if isinstance(condition, Unknown) else logic.choose(context, flag, *sides)

    def _built_in(self, function: BuiltIn, call: tree.Call) -> Value:
        if function is SOLVE:
            return SOLVE.apply(
                self.context, call, lambda e, names: self._with_locals(e, self._locals | names)
            )
        first, named = arranged(call, function.signature)
        given = self._given([*first, *named.values()])
        if given is None:
            return Unknown()
        if not function.takes_tables:
            self._check_depths(given)
        options = dict(zip(named, given[len(first) :], strict=True))
        return function.apply(
            self.context, call.span, *given[: len(first)], *map(options.get, function.names)
        )

    def _own_function(self, function: tree.Function, call: tree.Call) -> Value:
        names = tuple(parameter.name for parameter in function.parameters)
        if any(function is outer for outer in self._calls):
            raise Fault(call.span, f"{function.name.name} calls itself. A function cannot be recursive.")
        if function.body is None:
            return Unknown()
        given = arranged(call, Signature(", ".join(names), len(names), 0, names))[1]
        arguments = {name.upper(): self.value(value) for name, value in given.items()}
        self._calls.append(function)
        known = len(self.context.faults)
        self.context.uses.add(equation(function.span))
        try:
            return self._with_locals(function.body, arguments)
        finally:
            self._calls.pop()
            for fault in self.context.faults[known:] if not self._calls else ():
                fault.fixes.append(f"It is called from {call.span.place}: {call.span.brief}")

    def _find_model(self, name: tree.Name) -> Entry | None:
        try:
            with collect_warnings() as said:
                entry = REGISTRY.find(name.name)
        except PetrokitError as error:
            raise Fault(name.span, str(error)) from None
        self.context.warnings += said
        return entry

    def _no_such_function(self, call: tree.Call) -> Fault:
        name = call.function
        self._given([argument.value for argument in call.arguments])
        known = [
            *(f.name.name for f in self.functions.values()),
            *(word.lower() for word in BUILT_INS),
            "if",
            "optional",
        ]
        known += [e.qualified_name if "." in name.name else e.model.name for e in REGISTRY.entries()]
        usual = INSTEAD.get(name.name.upper()) or INSTEAD.get(name.name.upper().rpartition(".")[2])
        hint = f" Write {usual}." if usual else did_you_mean(name.name, known)
        is_value = built_in_family(name.name) or name.name.upper() in self.names.defined
        fixes = ["To multiply, write *."] if is_value else ["`petrokit models` lists the models."]
        hint += REGISTRY.failures()
        return Fault(name.span, f"There is no function or model called {name.name}.{hint}", *fixes)

    def _model(self, entry: Entry, call: tree.Call) -> Value:
        slots = entry.model._parameters
        names = tuple(slot.name for slot in slots if not slot.is_variadic)
        variadic = next((slot.name for slot in slots if slot.is_variadic), None)
        places = sum(not slot.is_keyword_only and not slot.is_variadic for slot in slots)
        rest, named = arranged(
            call,
            Signature(", ".join(s.name for s in slots), 0, 0, names, places, bool(variadic)),
            self._is_known,
        )
        given = {name: [self._argument(value, call)] for name, value in named.items()}
        if variadic:
            given[variadic] = [self._argument(value, call) for value in rest]
        return model_calls.call(self.names, entry, call.span, given, self._outputs)

    def _is_defined(self, name: tree.Name) -> bool:
        """Whether a line above has it, or the well has a curve or a table of just this name."""
        key, well = name.name.upper(), self.context.well
        is_in_well = well is not None and (key in well.curves or key in map(str.upper, well.tables))
        return key in self.names.defined or key in self._locals or is_in_well

    def _is_known(self, name: tree.Name) -> bool:
        key, well = name.name.upper(), self.context.well
        if key in self.names.defined or key in self._locals:
            return True
        return name.name.isupper() if well is None else name.name in well

    def _argument(self, expression: tree.Expression, call: tree.Call) -> Given:
        value = self.value(expression)
        label: Span | None = next(
            (a.label.span for a in call.arguments if a.label and a.label.span.start == expression.span.start),
            None,
        )
        return value._replace(span=label) if isinstance(value, Flag) else value, expression.span
