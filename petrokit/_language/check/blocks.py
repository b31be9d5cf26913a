"""`zone` and `if`. Each body is checked in a scope of its own, and the scopes are then merged."""

import contextlib
from collections.abc import Callable

from petrokit._base.errors import PetrokitError
from petrokit._language.check.arithmetic import logic
from petrokit._language.check.assignment import assigned
from petrokit._language.check.context import Use
from petrokit._language.check.derivation.number import Number
from petrokit._language.check.expressions import Expressions
from petrokit._language.check.names import Binding
from petrokit._language.check.parameters import Parameters, zone_flag
from petrokit._language.check.readings import Readings
from petrokit._language.check.values import Flag, Held, Unknown, Value
from petrokit._language.errors import Fault, Span
from petrokit._language.parse import tree
from petrokit._language.run import boundary
from petrokit._language.run.program import Grid
from petrokit._objects.zone import match_zone, no_such_zone

Scope = dict[str, Binding]


class Blocks:
    def __init__(
        self,
        expressions: Expressions,
        parameters: Parameters,
        readings: Readings,
        check_body: Callable[[list[tree.Statement]], None],
    ) -> None:
        self._expressions, self._names, self._context = expressions, expressions.names, expressions.context
        self._parameters, self._readings, self._check_body = parameters, readings, check_body
        self.history: frozenset[Use] = frozenset()  # what the enclosing conditions were made from
        self.heading = ""  # the enclosing blocks' first lines, for provenance

    def zone(self, block: tree.ZoneBlock) -> None:
        context = self._context
        if context.zones is not None:
            context.faults.append(
                Fault(block.span, "A zone cannot stand in another.", "Is an `end` missing above?")
            )
        found = [match for name in block.zones if (match := self._zone_meant(name))]
        outer, context.zones = context.zones, tuple(dict.fromkeys(found))
        flag, before = zone_flag(context, context.zones), self._names.defined
        inside = self._within(flag, block.body, block.span, f"{block.span.one_line}: ")
        context.zones = outer
        self._names.defined = self._merged_scopes(flag, inside, before)

    def _zone_meant(self, name: tree.Name) -> str | None:
        context = self._context
        if context.well is None:
            return name.name
        try:
            match = match_zone(name.name, context.well.zones)
        except PetrokitError as error:
            context.faults.append(Fault(name.span, str(error)))
            return None
        if match is None:
            context.warn(name.span, no_such_zone(name.name, context.well.zones))
        return match

    def branches(self, branches: list[tree.Branch]) -> None:
        context, history, heading = self._context, self.history, ""
        taken: list[tuple[Flag, Scope]] = []
        last = self._names.defined
        with contextlib.ExitStack() as earlier_failed:
            for span, condition, body in branches:
                context.begin(span)
                if condition is None:
                    always = Flag(context.program.true, context.program.false)
                    last = self._within(always, body, span, f"{heading}else ")
                    continue
                flag = self._condition(span, condition)
                self.history |= context.uses
                taken.append((flag, self._within(flag, body, span, f"{heading}{span.one_line} ")))
                heading = f"{heading}{span.one_line} ... "[-200:]
                earlier_failed.enter_context(context.where(logic.opposite(flag), is_block=True))
        self.history = history
        for flag, scope in reversed(taken):
            last = self._merged_scopes(flag, scope, last)
        self._names.defined = last

    def _condition(self, span: Span, condition: tree.Expression) -> Flag:
        context = self._context
        with context.recording():
            if not isinstance(value := self._expressions.value(condition), Unknown):
                flag = logic.as_flag(context, value, condition.span)
                self._readings.record(span, "", flag)
                return flag
        unknown = context.program.step(boundary.no_curve, Grid.OTHER)
        return Flag(unknown, unknown)

    def _within(self, flag: Flag, body: list[tree.Statement], span: Span, heading: str) -> Scope:
        before, outer = self._names.defined, self.heading
        self._names.defined, self.heading = dict(before), outer + heading
        try:
            with self._context.where(flag, is_block=True), self._context.nested(span):
                self._check_body(body)
            return self._names.defined
        finally:
            self._names.defined, self.heading = before, outer

    def _merged_scopes(self, flag: Flag, first: Scope, second: Scope) -> Scope:
        """Each name takes its value in `first` where the flag holds, and that in `second` where it fails."""
        context, merged = self._context, dict(second)
        for key in dict.fromkeys([*first, *second]):
            one, other = first.get(key), second.get(key)
            if one is other:
                continue
            latest = one if one is not None and one is not self._names.defined.get(key) else other
            assert latest is not None
            context.spend(latest.span)
            context.begin(latest.span, latest.spelling)
            value: Value = Unknown()
            with context.recording():
                value = self._merged(flag, one, other, latest)
            history = context.uses.union(*(side.history for side in (one, other) if side))
            merged[key] = latest._replace(value=value, history=frozenset(history))
        return merged

    def _merged(self, flag: Flag, one: Binding | None, other: Binding | None, latest: Binding) -> Value:
        context, name = self._context, tree.Name(latest.span, latest.spelling)
        if (one is None or other is None) and isinstance(latest.value, Held) and latest.value.classes:
            return latest.value  # a fit made in one zone may be applied in all
        sides: list[tuple[Value | None, Span]] = []
        for side in (one, other):
            value = None if side is None else side.value
            if side is None and latest.kind in ("output", "let"):
                value = self._names.value(name, is_optional=True)  # the well's own curve
            if isinstance(value, Number) and (side is None or side.unit != latest.unit):
                value = assigned(context, name, latest.kind, latest.unit, value, latest.span)
            sides.append((value, (side or latest).span))
        value = logic.choose(context, flag, *sides)
        if context.edits:
            self._readings.record(latest.span, latest.spelling, value)
        if isinstance(value, Number) and value.is_empirical:
            value = assigned(context, name, latest.kind, None, value, latest.span)
        if latest.kind == "param":
            return self._parameters.with_zones_own(name, latest.unit, value, latest.span)
        return value
