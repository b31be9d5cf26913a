"""Checks a script again from the first line that a changed parameter can reach.

A value from outside is first looked at where its `param` stands. So up to there the checker is in the same
state as last time, and a copy of that state can go on in place of a fresh checker.
"""

import copy
from types import FunctionType, MethodType
from typing import Any, NamedTuple

from petrokit._language.check.checked import Checked
from petrokit._language.check.context import Context
from petrokit._language.check.functions.from_well import header_lines
from petrokit._language.check.parameters import Outside
from petrokit._language.check.statements import Checker
from petrokit._language.errors import Source
from petrokit._language.parse import tree
from petrokit._language.signature import Signature
from petrokit._objects.well import Well

_CONTAINERS = (list, set, dict)


class _LastCheck(NamedTuple):
    signature: Signature
    checkers: dict[int, Checker]  # by the number of statements that each has checked


class Checkpoints:
    """Those of one script's last check: one before each parameter."""

    def __init__(self, statements: list[tree.Statement], main: Source) -> None:
        self._statements, self._main = statements, main
        self._last: _LastCheck | None = None
        self.parameters: dict[str, str] = {}  # in upper case, and as spelt
        self._first_lines: dict[str, int] = {}
        for position, statement in enumerate(statements):
            for node in tree.assignments([statement]):
                if node.kind == "param":
                    self.parameters[node.target.name.upper()] = node.target.name
                    self._first_lines.setdefault(node.target.name.upper(), position)

    def check(self, well: Well, outside: Outside, signature: Signature) -> Checked:
        kept = self._that_hold(well, signature)
        checker = _copy_of(kept[max(kept)]) if kept else Checker(well, outside, self._main)
        checker.give(well, outside)
        wanted = set(self._first_lines.values()) - set(kept)

        def keep(position: int) -> None:
            # A doubt's fixes are tried afterwards, with all the values given, and are then changed in place.
            if position and position in wanted and not (checker.context.faults or checker.context.doubts):
                kept[position] = _copy_of(checker)
                kept[position].give(None, outside._replace(forced={}, well_wide={}))

        checked = checker.check(self._statements, keep)
        self._last = _LastCheck(signature, kept)
        return checked

    def _that_hold(self, well: Well, signature: Signature) -> dict[int, Checker]:
        last = self._last
        if last is None or last.signature.well != signature.well:
            return {}
        changed = signature.differing_parameters(last.signature) & self._first_lines.keys()
        limit = min((self._first_lines[name] for name in changed), default=len(self._statements))
        return {
            position: checker
            for position, checker in last.checkers.items()
            if position <= limit and suits_header(checker.context, well)
        }


def suits_header(context: Context, well: Well) -> bool:
    """The header values that a script reads are constants of its program."""
    return all(header_lines(well.header.lines, name) == lines for name, lines in context.header_read.items())


def _copy_of(checker: Checker) -> Checker:
    """Its parts are copied, with their lists, sets and dicts. The frozen records in those are shared."""
    parts: dict[int, Any] = {}

    def copied(value: Any) -> Any:
        assert not isinstance(value, FunctionType), "it would still point at the original's parts"
        if isinstance(value, MethodType):
            return MethodType(value.__func__, copied(value.__self__))
        if isinstance(value, dict):
            entries = value.copy()
            for key, item in value.items():
                if isinstance(item, _CONTAINERS):
                    entries[key] = item.copy()
            return entries
        if isinstance(value, _CONTAINERS):
            return value.copy()
        if not hasattr(value, "__dict__") or isinstance(value, Well):
            return value
        if id(value) not in parts:
            parts[id(value)] = twin = copy.copy(value)
            vars(twin).update({name: copied(item) for name, item in vars(value).items()})
        return parts[id(value)]

    made: Checker = copied(checker)
    return made
