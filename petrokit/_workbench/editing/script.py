"""Setting and clearing a parameter in a script's text, for the whole well or for one zone."""

import re
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from petrokit._base.errors import PetrokitError
from petrokit._language.errors import Source, Span
from petrokit._language.parse import tree
from petrokit._language.parse.parser import parse
from petrokit._objects.zone import Zone, intervals, match_zone
from petrokit._workbench.editing.numbers_with_units import Amount, as_amount

_INDENT = "  "


class _Setting(NamedTuple):
    """A `param` line of the script."""

    statement: tree.Assignment
    block: tree.ZoneBlock | None
    zones: tuple[str, ...]  # the well's names for the block's zones

    @property
    def value(self) -> Span:
        assert self.statement.value is not None
        return self.statement.value.span


class ScriptEditor:
    """`zones` are those of the well in hand. Each method gives the script's new text."""

    def __init__(self, text: str, zones: Sequence[Zone]) -> None:
        self._text, self._zones = text, {zone.name: zone for zone in zones}
        self._statements = parse(Source("script", text), [])

    def set(self, name: str, zone: str | None, value: Amount | str) -> str:
        """A number is changed where it stands. A formula is kept, and the number goes on a line below."""
        own = self._setting(name, zone)
        if own is not None and len(own.zones) <= 1 and self._is_alone(own.block):
            old = own.value.text
            if isinstance(value, str) or as_amount(old) is not None or old.upper() == "NULL":
                return self._replaced(own.value, value if isinstance(value, str) else value.in_place_of(old))
            return self._with_lines_after(own.statement.span, [f"param {_quoted(name)} = {value}"], own.block)
        default = self._setting(name, None)
        written = (
            value if isinstance(value, str) else value.in_place_of(default.value.text if default else "")
        )
        line = f"param {_quoted(name)} = {written}"
        return self._with_default(name, line) if zone is None else self._with_zone_line(name, zone, line)

    def clear(self, name: str, zone: str | None) -> str:
        """Takes out the zone's own line, or a line that overrides the default above it."""
        own = self._setting(name, zone)
        defaults = [setting for setting in self._settings(name) if setting.block is None]
        if own is None or (zone is None and len(defaults) < 2 and not self._uses()):
            raise PetrokitError(f"{name} needs a value for the whole well. Type one in place of this.")
        if not self._is_alone(own.block):
            assert own.block is not None
            raise PetrokitError(
                f"Line {own.statement.span.line} sets {name} for several zones. Edit the script there."
            )
        text, block = self._text, own.block
        if block is not None and len(block.body) == 1:
            start, end = block.span.start, self._end_of(block)
            if "#" not in text[start:end]:  # a comment stays, and so does its block
                return _without(text, start, end)
        return _without(text, own.statement.span.start, own.statement.span.end)

    @staticmethod
    def _is_alone(block: tree.ZoneBlock | None) -> bool:
        return block is None or len(block.zones) == 1

    def _uses(self) -> list[tree.Use]:
        return [statement for statement in self._statements if isinstance(statement, tree.Use)]

    def _settings(self, name: str) -> Iterator[_Setting]:
        for statement in self._statements:
            block = statement if isinstance(statement, tree.ZoneBlock) else None
            for inner in block.body if block else [statement]:
                if _sets(inner, name):
                    assert isinstance(inner, tree.Assignment)
                    yield _Setting(inner, block, self._zones_of(block))
                elif isinstance(inner, tree.IfBlock) and any(_sets(node, name) for node in tree.walk(inner)):
                    raise PetrokitError(
                        f"{name} is set inside the `if` on line {inner.span.line}. Edit the script there."
                    )

    def _setting(self, name: str, zone: str | None) -> _Setting | None:
        """The line that has the last word."""
        found = [s for s in self._settings(name) if (s.block is None if zone is None else zone in s.zones)]
        return found[-1] if found else None

    def _zones_of(self, block: tree.ZoneBlock | None) -> tuple[str, ...]:
        matches = [match_zone(name.name, self._zones) for name in (block.zones if block else ())]
        return tuple(match for match in matches if match is not None)

    def _with_default(self, name: str, line: str) -> str:
        """For a parameter that only zones set, or that comes from a file that the script uses."""
        first = next(self._settings(name), None)
        if uses := self._uses():
            return self._with_lines_after(uses[-1].span, [line], None)
        assert first is not None and first.block is not None
        start = first.block.span.start
        return f"{self._text[:start]}{line}\n{self._text[start:]}"

    def _with_zone_line(self, name: str, zone: str, line: str) -> str:
        """The line must follow those that it overrides, and precede the parameter's first use.

        Where zones nest, the later block wins. So it also precedes the blocks of zones inside its own.
        """
        settings = list(self._settings(name))
        inner = [s for s in settings if s.zones and all(self._lies_in(other, zone) for other in s.zones)]
        earlier = [s.block or s.statement for s in settings if s not in inner] or self._uses()
        start = self._statements.index(earlier[-1]) if earlier else -1
        following = _until(
            self._statements[start + 1 :],
            lambda statement: _reads(statement, name) or any(statement is s.block for s in inner),
        )
        for block in following:
            if isinstance(block, tree.ZoneBlock) and self._is_alone(block) and block.body:
                last = block.body[-1]
                if self._zones_of(block) == (zone,) and isinstance(last, tree.Assignment):
                    return self._with_lines_after(last.span, [line], block)
        lines = [f"zone {_quoted(zone, always=True)}", _INDENT + line, "end"]
        # A run of parameters stays together, and the block goes below it.
        above = [*earlier[-1:], *_until(following, lambda statement: not self._continues_run(statement))]
        if not above:
            return "\n".join([*lines, self._text])
        end = self._end_of(above[-1]) if isinstance(above[-1], tree.ZoneBlock) else above[-1].span.end
        return self._with_lines_after(Span(above[-1].span.source, end, end), lines, None)

    def _continues_run(self, statement: tree.Statement) -> bool:
        """Whether it sets parameters, straight below the line before it."""
        body = statement.body if isinstance(statement, tree.ZoneBlock) else [statement]
        is_apart = re.search(r"\n\s*\n\s*(#.*\n\s*)*\Z", self._text[: statement.span.start])
        return not is_apart and all(isinstance(s, tree.Assignment) and s.kind == "param" for s in body)

    def _lies_in(self, inner: str, outer: str) -> bool:
        return inner != outer and lies_in(intervals(self._zones[inner]), intervals(self._zones[outer]))

    def _end_of(self, block: tree.ZoneBlock) -> int:
        """The offset just past the block's `end`. The tree keeps no place for that word."""
        later = self._statements[self._statements.index(block) + 1 :]
        text = self._text[: later[0].span.start if later else None]
        code = re.sub(r"""('[^'\n]*'|"[^"\n]*"|#.*)""", lambda match: " " * len(match[0]), text)
        return len(code.rstrip("; \t\n"))

    def _replaced(self, span: Span, new: str) -> str:
        return self._text[: span.start] + new + self._text[span.end :]

    def _with_lines_after(self, span: Span, lines: list[str], block: tree.ZoneBlock | None) -> str:
        """Below the span's line and its comment, or straight after the span if more code follows it."""
        text = self._text
        rest = text[span.end :].partition("\n")[0]
        is_last = re.fullmatch(r"[\s;]*(#.*)?", rest)
        at = span.end + len(rest) if is_last else span.end
        before = text[text.rfind("\n", 0, span.start) + 1 : span.start]
        indent = "" if block is None else before if before.isspace() else _INDENT
        added = "".join(f"\n{indent}{line}" for line in lines)
        return text[:at] + added + text[at:]


def lies_in(inner: Sequence[tuple[float, float]], outer: Sequence[tuple[float, float]]) -> bool:
    """Each is the top and base of every part of a zone."""
    return all(any(start <= top and base <= end for start, end in outer) for top, base in inner)


def _sets(node: object, name: str) -> bool:
    is_param = isinstance(node, tree.Assignment) and node.kind == "param" and node.value is not None
    return is_param and isinstance(node, tree.Assignment) and node.target.name.upper() == name.upper()


def _reads(statement: tree.Statement, name: str) -> bool:
    nodes = list(tree.walk(statement))
    targets = {id(node.target) for node in nodes if isinstance(node, tree.Assignment)}
    names = (node for node in nodes if isinstance(node, tree.Name) and id(node) not in targets)
    return any(node.name.upper() == name.upper() for node in names)


def _until(
    statements: Sequence[tree.Statement], stops: Callable[[tree.Statement], bool]
) -> Sequence[tree.Statement]:
    return statements[: next((at for at, statement in enumerate(statements) if stops(statement)), None)]


def _without(text: str, start: int, end: int) -> str:
    """With the characters' whole line, if they are all that it holds."""
    first = text.rfind("\n", 0, start) + 1
    rest = text[end:].partition("\n")[0]
    if text[first:start].strip() or rest.strip():
        return text[:start] + text[end:].lstrip("; \t")
    last = end + len(rest)
    return text[:first] + text[last + 1 :] if last < len(text) else text[: max(first - 1, 0)]


def _quoted(name: str, always: bool = False) -> str:
    if '"' in name:
        return "'" + name.replace("'", "''") + "'"
    return name if name.isidentifier() and not always else f'"{name}"'
