"""Places in a script, the errors that show them, and the edits that mend them."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from petrokit._base.errors import ScriptError

_SHOWN = 25
_WIDTH = 100
_COMMENT = re.compile(r"""('[^'\n]*'|"[^"\n]*")|#.*""")


class Source(NamedTuple):
    name: str
    text: str


class Span(NamedTuple):
    source: Source
    start: int
    end: int

    @property
    def text(self) -> str:
        return self.source.text[self.start : self.end]

    @property
    def one_line(self) -> str:
        """The text with its comments and line breaks taken out."""
        return " ".join(_COMMENT.sub(lambda match: match[1] or "", self.text).split())

    @property
    def brief(self) -> str:
        """The text on one short line, to quote in a message."""
        text = " ".join(self.text[:200].split())
        return text if len(text) <= 50 else text[:47] + "..."

    @property
    def line(self) -> int:
        return self.source.text.count("\n", 0, self.start) + 1

    @property
    def place(self) -> str:
        return f"{self.source.name}, line {self.line}"

    def to(self, last: "Span") -> "Span":
        return Span(self.source, self.start, last.end)


class Edit(NamedTuple):
    """Text to write round a span."""

    span: Span
    before: str
    after: str

    def __str__(self) -> str:
        return f"{self.before}{self.span.brief}{self.after}".strip()


class Fix(NamedTuple):
    """Advice that is an edit of the script. Only the author knows which of its `options` is meant."""

    words: str
    options: Sequence[Sequence[Edit]]
    after_each: str = ""

    def __str__(self) -> str:
        shown = [" and ".join(map(str, edits)) + self.after_each for edits in self.options]
        return f"{self.words} {one_of(shown)}"


def one_of(options: Sequence[object]) -> str:
    *others, last = map(str, options)
    return f"{', '.join(others)} or {last}" if others else last


def edited(span: Span, edits: Iterable[Edit]) -> str:
    """The span's text, with those of the edits made that lie in it."""
    inside = [
        edit
        for edit in dict.fromkeys(edits)
        if edit.span.source is span.source and span.start <= edit.span.start < span.end
    ]
    # Where brackets meet, closing ones come first, and an outer one encloses an inner one.
    inserts = [(edit.span.start, bool(edit.span.text), -edit.span.end, edit.before) for edit in inside]
    inserts += [(edit.span.end, False, -edit.span.start, edit.after) for edit in inside]
    text, position = "", span.start
    for offset, _, _, insert in sorted(inserts, key=lambda item: item[:3]):
        text, position = text + span.source.text[position:offset] + insert, offset
    return text + span.source.text[position : span.end]


class Fault(Exception):
    """One thing wrong in a script. Each of `fixes` is shown on a line of its own."""

    def __init__(self, span: Span, message: str, *fixes: str | Fix) -> None:
        super().__init__(message)
        self.span, self.message, self.fixes = span, message, list(fixes)

    def __str__(self) -> str:
        text, start = self.span.source.text, self.span.start
        first = text.rfind("\n", 0, start) + 1
        line = text[first:].partition("\n")[0]
        skipped = max(0, start - first - _WIDTH // 2) if len(line) > _WIDTH else 0
        shown = "".join(c if c.isprintable() else " " for c in line[skipped : skipped + _WIDTH])
        column = start - first - skipped
        marker = " " * column + "^" * max(1, min(self.span.end - start, len(shown) - column))
        lines = [f"{self.span.place}: {self.message}", f"    {shown}", f"    {marker}"]
        return "\n".join([*lines, *(f"  {fix}" for fix in self.fixes)])


class LimitFault(Fault):
    """A limit was passed, so checking stops."""


def script_error(faults: Iterable[Fault]) -> ScriptError:
    distinct = list({(fault.span, fault.message): fault for fault in faults}.values())
    distinct.sort(key=lambda fault: (fault.span.source.name, fault.span.start))
    more = [f"... and {len(distinct) - _SHOWN:,} more."] if len(distinct) > _SHOWN else []
    return ScriptError("\n\n".join([*map(str, distinct[:_SHOWN]), *more]))
