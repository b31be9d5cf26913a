"""What an editor shows beside a script: its errors and warnings at their places, and each line's unit.

The workbench and the language server both show these. A place is an offset in the text, counted in
characters; the text has `\\n` line ends.
"""

import re
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Literal, NamedTuple

from petrokit._base.errors import PetrokitError, collect_warnings
from petrokit._language.check.checked import Checked
from petrokit._language.errors import Edit, Fault, Fix, Source, Span, edited
from petrokit._language.script import Request, Script, mapped
from petrokit._objects.vertical_depth import with_tvdss_downwards
from petrokit._objects.well import Well

Severity = Literal["error", "warning", "note"]

_SUGGESTION = re.compile(r" Did you mean (.+?)\?")


class QuickFix(NamedTuple):
    """Writing `text` in place of the characters from `start` to `end` mends a fault."""

    title: str
    start: int
    end: int
    text: str


class Diagnostic(NamedTuple):
    """One message. Where it is about no line of the text, `start` and `end` are both 0."""

    severity: Severity
    start: int
    end: int
    message: str
    advice: tuple[str, ...] = ()  # what to do, a line each; it includes the fixes, in words
    fixes: tuple[QuickFix, ...] = ()


class LineUnit(NamedTuple):
    """How the statement from `start` to `end` was read. A condition has no name."""

    start: int
    end: int
    name: str
    unit: str  # or what the value is, such as text; ? where only a well can tell
    reading: str  # physical or empirical
    fed: dict[str, str]  # the units of the names in it


class Diagnosis(NamedTuple):
    diagnostics: tuple[Diagnostic, ...]  # errors first, each kind from the top down
    units: tuple[LineUnit, ...]


def diagnose(
    text: str,
    well: Well | None = None,
    *,
    name: str = "script",
    folder: Path | None = None,
    request: Request | None = None,
) -> Diagnosis:
    """Checks a script's text, against a well if there is one. `use` finds files from `folder`."""
    return diagnose_script(Script(text, name, folder or Path.cwd()), well, request)


def diagnose_script(script: Script, well: Well | None = None, request: Request | None = None) -> Diagnosis:
    """As `diagnose`, for a script that is parsed already. Nothing that a user can type makes it raise."""
    request = request or Request({}, {}, {})
    try:
        with collect_warnings():  # those that matter are kept in the checker's context
            seen = None if well is None else with_tvdss_downwards(mapped(well, request.mapping))
            checked = script._check(seen, request.forced, request.well_wide, request.mapping)
    except PetrokitError as error:
        return Diagnosis((Diagnostic("error", 0, 0, str(error)),), ())
    return diagnosis_of(checked, script._main)


def diagnosis_of(checked: Checked, main: Source) -> Diagnosis:
    """What the checker found in the script `main`."""
    context = checked.context
    doubts = {str(doubt): doubt.fault for doubt in context.doubts}
    warnings = [
        _of_fault("warning", doubts[text], main) if text in doubts else located("warning", text, main)
        for text in context.warnings
    ]
    found = [
        *_in_order(_of_fault("error", fault, main) for fault in context.faults),
        *_in_order(warnings),
        *_in_order(located("note", text, main) for text in context.notes),
    ]
    units = [
        LineUnit(line.span.start, line.span.end, line.name, line.unit, line.reading, line.fed)
        for line in checked.lines
        if line.span.source == main
    ]
    return Diagnosis(tuple(found), tuple(units))


def located(severity: Severity, message: str, main: Source) -> Diagnostic:
    """A message at the line that it names, as a run's do: `quicklook.pk, line 12: ...`."""
    match = re.match(rf"{re.escape(main.name)}, line (\d+): ", message)
    lines = main.text.split("\n")
    if match is None or not 0 < int(match[1]) <= len(lines):
        return Diagnostic(severity, 0, 0, message)
    *above, line = lines[: int(match[1])]
    start = sum(len(other) + 1 for other in above)
    indent = len(line) - len(line.lstrip())
    return Diagnostic(severity, start + indent, start + len(line.rstrip()), message[match.end() :])


def line_and_column(text: str, offset: int) -> tuple[int, int]:
    """Both from 0. The column counts UTF-16 units, as browsers and the language server protocol do."""
    before = text[text.rfind("\n", 0, offset) + 1 : offset]
    return text.count("\n", 0, offset), len(before.encode("utf-16-le", "surrogatepass")) // 2


def _in_order(found: Iterable[Diagnostic]) -> list[Diagnostic]:
    return sorted(dict.fromkeys(found), key=lambda diagnostic: diagnostic.start)


def _of_fault(severity: Severity, fault: Fault, main: Source) -> Diagnostic:
    span, advice = fault.span, tuple(map(str, fault.fixes))
    if span.source != main:
        is_file = span.source.name.lower().endswith(".pk")
        where = span.place if is_file else f"{span.source.text} (from {span.source.name})"
        return Diagnostic(severity, *_way_in(span.source, main), f"{where}: {fault.message}", advice)
    options = [edits for fix in fault.fixes if isinstance(fix, Fix) for edits in fix.options]
    fixes = [_quick_fix(edits) for edits in options if edits and all(e.span.source == main for e in edits)]
    return Diagnostic(severity, span.start, span.end, fault.message, advice, (*fixes, *_respellings(fault)))


def _way_in(other: Source, main: Source) -> tuple[int, int]:
    """The line by which other text reaches the script: its `use`, or the `param` that it overrides."""
    parameter = other.text.partition(" = ")[0].strip('"')
    pattern = (
        rf"\buse\b[^\n#]*{re.escape(other.name)}.?"
        if other.name.lower().endswith(".pk")
        else rf'\bparam\s+"?{re.escape(parameter)}\b"?'
    )
    match = re.search(rf"^[^#\n]*?({pattern})", main.text, re.IGNORECASE | re.MULTILINE)
    return match.span(1) if match else (0, 0)


def _quick_fix(edits: Sequence[Edit]) -> QuickFix:
    start, end = min(edit.span.start for edit in edits), max(edit.span.end for edit in edits)
    # `edited` leaves out an edit that starts at the end of its span, so the span is one character longer.
    source = edits[0].span.source
    text = edited(Span(source, start, end + 1), edits).removesuffix(source.text[end : end + 1])
    return QuickFix("Write " + " and ".join(map(str, edits)), start, end, text)


def _respellings(fault: Fault) -> list[QuickFix]:
    """Where the fault is a mistyped name and nothing more, each name that its message suggests."""
    span, match = fault.span, _SUGGESTION.search(fault.message)
    if match is None or not span.text.isidentifier() or span.text not in fault.message[: match.start()]:
        return []
    names = [name for name in match[1].split(" or ") if name.isidentifier()]
    return [QuickFix(f"Write {name}", span.start, span.end, name) for name in names]
