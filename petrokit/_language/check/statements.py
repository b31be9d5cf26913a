"""Checks a script's statements in order, for one well or for any."""

from collections.abc import Callable

from petrokit._language.check.assignment import assigned
from petrokit._language.check.blocks import Blocks
from petrokit._language.check.checked import Checked, Output, Reported
from petrokit._language.check.context import Context, equation
from petrokit._language.check.derivation.number import Number, Stated, Step, is_step
from petrokit._language.check.expressions import Expressions
from petrokit._language.check.names import Binding, Names
from petrokit._language.check.parameters import Outside, Parameters
from petrokit._language.check.readings import Readings
from petrokit._language.check.results import add_report, curves_so_far, output_of
from petrokit._language.check.rules import catalogue, rule  # noqa: F401 - importing it declares the rules
from petrokit._language.check.values import Unknown, Value
from petrokit._language.errors import Fault, LimitFault, Source, Span
from petrokit._language.parse import tree
from petrokit._language.run.program import Node
from petrokit._objects.well import Well

_KINDS = {"output": "an output curve", "let": "a step that is not written out", "param": "a parameter"}


class Checker:
    def __init__(self, well: Well | None, outside: Outside, main: Source) -> None:
        self.context = Context(well, outside.is_pooled)
        self.names = Names(self.context, outside.mapping)
        self._expressions = Expressions(self.names, self._curves_so_far)
        self._parameters = Parameters(self._expressions, outside)
        self._readings = Readings(self.names, main)
        self._blocks = Blocks(self._expressions, self._parameters, self._readings, self._body)
        self._start = Span(main, 0, 1)
        self._reports: list[Reported] = []
        self._lines: list[rule.Line] = []
        self._outputs: dict[str, None] = {}  # in the order of their first assignments
        self._position = 0  # of the next statement, outside any block

    def give(self, well: Well | None, outside: Outside) -> None:
        """For a copy that goes on from a checkpoint: its well, and values for the parameters to come."""
        self.context.well, self._parameters._outside = well, outside

    def check(
        self, statements: list[tree.Statement], before_each: Callable[[int], None] | None = None
    ) -> Checked:
        context, names = self.context, self.names
        outputs: list[Output] = []
        try:
            if not self._position:
                self._parameters.note_mentions(statements)
                for statement in statements:
                    with context.recording():
                        self._readings.declare(statement)
            for statement in statements[self._position :]:
                if before_each:
                    before_each(self._position)
                self._body([statement])
                self._position += 1
            rule.review(context, rule.Script(statements, self._lines))
            self._parameters.check_order()
            self._parameters.warn_of_unused(self._start.source)
            for key in self._outputs:
                with context.recording():
                    outputs += filter(None, [output_of(context, names.defined[key])])
        except LimitFault as fault:
            context.faults.append(fault)
        except RecursionError:
            context.faults.append(Fault(context.program.span or self._start, "This nests too deeply."))
        settings = list(self._parameters.settings.values())
        return Checked(
            context,
            self._readings.lines,
            outputs,
            self._reports,
            settings,
            names.inputs,
            names.needs,
            names.defined,
            self._expressions.checked,
        )

    def _curves_so_far(self) -> list[Node]:
        return curves_so_far(self.names)

    def _body(self, statements: list[tree.Statement]) -> None:
        for statement in statements:
            with self.context.recording():
                if isinstance(statement, tree.Assignment):
                    self._assignment(statement)
                elif isinstance(statement, tree.ZoneBlock):
                    self._blocks.zone(statement)
                elif isinstance(statement, tree.IfBlock):
                    self._blocks.branches(statement.branches)
                elif self.context.blocks:
                    raise Fault(
                        statement.span, "This holds for the whole script.", "Move it out of the block."
                    )
                elif isinstance(statement, tree.Function):
                    self._function(statement)

    def _function(self, function: tree.Function) -> None:
        key = function.name.name.upper()
        self._expressions.functions[key] = function._replace(body=None)
        if len({parameter.name.upper() for parameter in function.parameters}) < len(function.parameters):
            raise Fault(function.name.span, "Two parameters of this function have one name.")
        for node in tree.walk(function.body):
            if isinstance(node, tree.Call) and node.function.name.upper() == key:
                raise Fault(node.span, f"{function.name.name} calls itself. A function cannot be recursive.")
        self._expressions.functions[key] = function

    def _assignment(self, statement: tree.Assignment) -> None:
        context, (span, kind, target, bracket, expression) = self.context, statement
        key = target.name.upper()
        earlier = self.names.defined.get(key)
        context.begin(span, target.name)
        value: Value = Unknown()
        left = earlier.unit if earlier and kind != "report" else None
        with context.recording():
            left = left if bracket is None else context.unit_for(key, bracket)
            if expression is not None:
                self._check_target(statement, earlier)
                if kind == "param":
                    value = self._parameters.value(statement, left)
                else:
                    value = assigned(
                        context, target, kind, left, self._expressions.value(expression), expression.span
                    )
                self._readings.record(span, target.name, value)
                self._review(statement, value)
                if kind == "report":
                    add_report(context, self._reports, statement, value)
        is_curve = context.well is not None and target.name in context.well
        if kind == "report" and (is_curve or (earlier is not None and earlier.kind != "report")):
            return  # `report SW = mean(SW)` leaves SW a curve
        if kind != "param":
            context.uses.add(equation(span, self._blocks.heading))
        if kind == "output":
            self._outputs[key] = None
        spelling = earlier.spelling if earlier else target.name
        self.names.defined[key] = Binding(
            spelling, kind, value, span, self._blocks.history | context.uses, left
        )

    def _review(self, statement: tree.Assignment, value: Value) -> None:
        """Hands the line to the unit rules. A parameter that differs by zone has no one right-hand side."""
        if isinstance(value, Number) and (isinstance(value.origin, Stated) or is_step(value, Step.ASSIGNED)):
            self._lines.append(rule.Line(statement, value.origin.parts[0], value))
            rule.review(self.context, self._lines[-1])

    def _check_target(self, statement: tree.Assignment, earlier: Binding | None) -> None:
        name, kind, well = statement.target.name, statement.kind, self.context.well
        span = statement.target.span
        if kind == "output" and name.upper() in ("DEPTH", "" if well is None else well.depth.name.upper()):
            raise Fault(span, f"{name} is the well's index, and cannot be assigned.", "Choose another name.")
        if earlier is None or kind in (earlier.kind, "report") or earlier.kind == "report":
            return
        if kind == "param" or earlier.kind == "output" or self.context.blocks:
            word = "" if earlier.kind == "output" else f"{earlier.kind} "
            was, now = _KINDS[earlier.kind], _KINDS[kind]
            message = f"Line {earlier.span.line} made {name} {was}, and this makes it {now}."
            raise Fault(span, message, f"Write {word}{name} = ..., or choose another name.")
