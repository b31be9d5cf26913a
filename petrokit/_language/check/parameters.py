"""`param`: a default, then the script's zones, then a table or a zone's own values, then --set."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any, NamedTuple

from petrokit._base.errors import PetrokitError
from petrokit._base.names import did_you_mean
from petrokit._language.check.arithmetic import logic
from petrokit._language.check.assignment import assigned
from petrokit._language.check.checked import Setting
from petrokit._language.check.context import Context, Use
from petrokit._language.check.derivation.number import By, Number
from petrokit._language.check.derivation.quantities import declared_by
from petrokit._language.check.expressions import Expressions
from petrokit._language.check.overrides import guard_bare, like_default, override_value
from petrokit._language.check.values import Flag, Unknown, Value
from petrokit._language.errors import Fault, Source, Span
from petrokit._language.parse import tree
from petrokit._language.run.program import Grid, truth_by_zone
from petrokit._objects.zone import match_zone, no_such_zone
from petrokit._units.unit import Unit

_MOST_COMPARED = 300  # suggestions cost the square of the number of names


class Outside(NamedTuple):
    """What a run is given beside the script and the well. Names are in upper case."""

    forced: Mapping[str, Any]  # --set; ZONE:NAME is for one zone
    well_wide: Mapping[str, Any]  # a table's row for the whole well
    mapping: Mapping[str, str]
    load: Callable[[Path], Any]
    is_pooled: bool = False  # whether the well is one of several in a single run


class _ZoneValue(NamedTuple):
    zone: str
    origin: str
    given: Any


def zone_flag(context: Context, zones: tuple[str, ...]) -> Flag:
    program = context.program
    if not zones:
        return Flag(program.false, program.true)
    yes, no = (program.step(truth_by_zone, Grid.ZONE, using=(zones, wanted)) for wanted in (True, False))
    return Flag(yes, no)


class Parameters:
    def __init__(self, expressions: Expressions, outside: Outside) -> None:
        self._expressions, self._names, self._context = expressions, expressions.names, expressions.context
        self._outside = outside
        self.settings: dict[tuple[str, tuple[str, ...] | None], Setting] = {}
        self._by_zone: dict[str, list[tuple[Flag, Value, Span]]] = {}
        self._late: list[tuple[str, Span, int]] = []  # each zone's value, and how many reads came before it
        self._cache: dict[tuple[str, str, str], tuple[Value, Span]] = {}
        self._targets: tuple[tree.Name, ...] = ()  # of every `param` in the script
        self._mentioned: frozenset[str] = frozenset()  # every name that it reads, in upper case

    def value(self, statement: tree.Assignment, left: Unit | None) -> Value:
        """The parameter's value in the enclosing block."""
        context, target, expression = self._context, statement.target, statement.value
        assert expression is not None
        key, zones = target.name.upper(), context.zones
        earlier = self._names.defined.get(key)
        before = earlier.value if earlier is not None and earlier.kind == "param" else None
        is_forced = key in self._outside.forced
        context.subject = target.name if not zones or is_forced else f"{target.name} in {', '.join(zones)}"
        context.uses.add(Use("parameter", key))
        if is_forced or (key in self._outside.well_wide and zones is None):
            origin, given = (
                ("set", self._outside.forced[key]) if is_forced else ("table", self._outside.well_wide[key])
            )
            if is_forced and zones:
                context.note(
                    statement.span, f"{target.name} is set for the whole well, in place of this zone's value."
                )
            if is_forced and zones is not None and before is not None:
                return before
            default = self._quietly(statement, left)
            value, span = self._overridden(target, left, default, origin, given)
        else:
            value, span, origin = self._expressions.value(expression), expression.span, "script"
            if zones is not None and left is None:
                guard_bare(target.name, value, span, before)
            value = assigned(context, target, "param", left, value, span)
            if zones is not None and before is not None:
                value = like_default(context, target.name, value, span, before)
        self._record(target.name, zones, span, origin, value)
        if zones is not None:
            self._by_zone.setdefault(key, []).append((zone_flag(context, zones), value, span))
            self._late.append((key, statement.span, len(self._names.read)))
        elif not context.blocks:  # a default leaves the zones' values as they were
            for flag, own, place in self._by_zone.get(key, []):
                value = logic.choose(context, flag, (own, place), (value, span))
        return self.with_zones_own(target, left, value, span)

    def _quietly(self, statement: tree.Assignment, left: Unit | None) -> Value:
        """The default, only for its unit: one that is overridden need not have its inputs."""
        context, names = self._context, self._names
        assert statement.value is not None
        inputs, fed = dict(names.inputs), dict(context.fed)
        try:
            with context.unrecorded():
                value = self._expressions.value(statement.value)
                return assigned(context, statement.target, "param", left, value, statement.value.span)
        except Fault:
            return Unknown()
        finally:
            names.inputs, context.fed = inputs, fed

    def _overridden(
        self, target: tree.Name, left: Unit | None, default: Value, origin: str, given: Any
    ) -> tuple[Value, Span]:
        context, source = self._context, {"set": "--set", "table": "the parameter table"}.get(origin, origin)
        value, span = override_value(
            self._expressions, source, target.name, given, logic.is_text(default), self._outside.load
        )
        guard_bare(target.name, value, span, default)
        value = assigned(context, target, "param", left, value, span)
        return like_default(context, target.name, value, span, default), span

    def with_zones_own(self, target: tree.Name, left: Unit | None, value: Value, span: Span) -> Value:
        """Applies the values that the well's zones carry, and then those that --set aims at zones."""
        context, key, default = self._context, target.name.upper(), value
        for zone, origin, given in [*self._carried(key), *self._aimed(target)]:
            if (key, zone, origin) not in self._cache:
                context.subject = f"{target.name} in {zone}"
                source = origin if origin == "set" else f"zone {zone}"
                self._cache[key, zone, origin] = self._overridden(target, left, default, source, given)
            own, place = self._cache[key, zone, origin]
            self._record(target.name, (zone,), place, origin, own)
            value = logic.choose(context, zone_flag(context, (zone,)), (own, place), (value, span))
        return value

    def _carried(self, key: str) -> list[_ZoneValue]:
        """A thinner zone's comes last, and so wins where zones nest."""
        well = self._context.well
        if well is None or key in self._outside.forced:
            return []
        zones = sorted(
            well.zones.values(), key=lambda zone: -zone.gross().magnitude if zone.parameters else 0
        )
        return [
            _ZoneValue(zone.name, "table", given)
            for zone in zones
            for name, given in zone.parameters.items()
            if name.upper() == key
        ]

    def _aimed(self, target: tree.Name) -> list[_ZoneValue]:
        """From --set ZONE:NAME=VALUE, in the same order."""
        well = self._context.well
        found: dict[str, _ZoneValue] = {}
        if well is None:
            return []
        for label, given in self._outside.forced.items():
            wanted, colon, name = (part.strip() for part in label.rpartition(":"))
            if not colon or name != target.name.upper():
                continue
            try:
                zone = match_zone(wanted, well.zones)
            except PetrokitError as error:
                raise Fault(target.span, f"In --set {label}: {error}") from None
            if zone in found:
                raise Fault(target.span, f"--set gives {target.name} twice for {zone}.", "Keep one.")
            if zone is None:
                self._context.warnings.append(
                    f"--set {label} has no effect. {no_such_zone(wanted, well.zones)}"
                )
            else:
                found[zone] = _ZoneValue(zone, "set", given)
        return sorted(found.values(), key=lambda aimed: -well.zones[aimed.zone].gross().magnitude)

    def _record(
        self, name: str, zones: tuple[str, ...] | None, span: Span, origin: str, value: Value
    ) -> None:
        is_computed = (
            isinstance(value, Number) and not value.node.is_constant and value.node.grid is not Grid.LOG
        )
        text = span.one_line
        if (
            isinstance(value, Number)
            and declared_by(value) is By.LEFT
            and value.node.is_constant
            and "[" not in text
        ):
            text += f" [{value.unit}]"
        for part in [None] if zones is None else [(zone,) for zone in zones]:
            where = "zone" if origin == "script" and part else origin
            number = value if is_computed and isinstance(value, Number) else None
            self.settings[name.upper(), part] = Setting(name, part, text[:300], where, number)

    def note_mentions(self, statements: list[tree.Statement]) -> None:
        """Before the first line, so that a check which resumes at a parameter has them already."""
        nodes = list(tree.walk(statements))
        targets = [n.target for n in nodes if isinstance(n, tree.Assignment) and n.kind == "param"]
        labels = [node.label for node in nodes if isinstance(node, tree.Argument)]
        unread = {id(name) for name in (*targets, *labels)}
        read = {node.name.upper() for node in nodes if isinstance(node, tree.Name) and id(node) not in unread}
        self._targets, self._mentioned = tuple(targets), frozenset(read)

    def warn_of_unused(self, main: Source) -> None:
        """A misspelt name in a zone's block would leave that zone with the default."""
        targets = self._targets
        read = self._mentioned | self._names.used  # a label can turn out to be the left side of a comparison
        used = {target.name for target in targets if target.name.upper() in read}
        for target in targets:
            if target.name.upper() not in read and target.span.source is main:
                hint = did_you_mean(target.name, used) if len(targets) < _MOST_COMPARED else ""
                self._context.warn(target.span, f"No line uses the parameter {target.name}.{hint}")

    def check_order(self) -> None:
        """A zone's value that comes after the line that uses it would silently miss that line."""
        reads = self._names.read
        for key, span, position in self._late:
            later = {subject.upper() for name, subject, _ in reads[position:] if name == key}
            for name, subject, place in reads[:position]:
                binding = self._names.defined.get(subject.upper())
                redone = (
                    binding is not None
                    and binding.span.source is span.source
                    and binding.span.start > span.start
                )
                if name == key and subject.upper() not in later and not redone:
                    message = (
                        f"{place.brief} was used on line {place.line}, before this zone gives it a value."
                    )
                    self._context.faults.append(
                        Fault(span, message, "Move the zone's parameters above that line.")
                    )
                    break
