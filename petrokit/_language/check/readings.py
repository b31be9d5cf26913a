"""How each statement was read, and the statements that say how a file's lines are to be read."""

from petrokit._language.check.assignment import as_shown
from petrokit._language.check.checked import Line
from petrokit._language.check.derivation.number import Number, Term
from petrokit._language.check.names import Names
from petrokit._language.check.values import Flag, Unknown, Value, described
from petrokit._language.errors import Fault, Source, Span, edited
from petrokit._language.parse import tree


class Readings:
    def __init__(self, names: Names, main: Source) -> None:
        self._names, self._context, self._main = names, names.context, main
        self._strict: set[Source] = set()
        self.lines: list[Line] = []

    def declare(self, statement: tree.Statement) -> None:
        """`input` and `units strict` hold for their whole file, wherever they stand."""
        if isinstance(statement, tree.Strict):
            self._strict.add(statement.span.source)
        elif isinstance(statement, tree.Input):
            name = statement.target.name
            self._context.unit_for(name, statement.unit)
            first = self._names.declared.setdefault((statement.span.source, name.upper()), statement)
            if first.unit.text != statement.unit.text:
                raise Fault(statement.span, f"Line {first.span.line} already gives {name} a unit.")

    def record(self, span: Span, name: str, value: Value) -> None:
        """Refuses an empirical reading where units are strict."""
        context = self._context
        if context.edits and self._strict & {span.source, self._main} and not context.has_failed:
            written = " ".join(edited(span, context.edits).split())
            fix = (
                "Give each bare number its unit."
                if written == span.one_line
                else f"With its units: {written}"
            )
            raise Fault(context.edits[0].span, "A bare number hides a unit here, and units are strict.", fix)
        if isinstance(value, Number | Flag):
            unit = as_shown(context, Term(value, span), name).unit.symbol if isinstance(value, Number) else ""
        else:
            unit = "?" if isinstance(value, Unknown) else described(value).removeprefix("a ")
        self.lines.append(Line(span, name, unit, "empirical" if context.edits else "physical", context.fed))
