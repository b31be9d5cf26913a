"""The names that may be written at the cursor, and what one that is written means."""

import re
from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

from petrokit._base.errors import PetrokitError
from petrokit._language.check.functions.catalogue import BUILT_INS, RESERVED
from petrokit._language.diagnostics import LineUnit
from petrokit._language_server.cursor import Cursor, cursor_at
from petrokit._models import reference
from petrokit._models.registry import REGISTRY, Entry
from petrokit._objects.curve import Curve
from petrokit._objects.display import text_table
from petrokit._objects.table import all_columns
from petrokit._objects.well import Well

_KEYWORDS = "let param report input function use zone if then elseif else end and or not TRUE FALSE NULL"


class Suggestion(NamedTuple):
    label: str
    kind: Literal["argument", "defined", "curve", "zone", "function", "keyword"]
    detail: str
    text: str  # what is written
    documentation: str = ""


def suggestions(cursor: Cursor, units: Sequence[LineUnit], wells: Sequence[Well]) -> list[Suggestion]:
    """The likeliest kinds first. The editor narrows them by what has been typed."""
    if cursor.is_in_text:
        return []
    if cursor.is_zone:
        found = [Suggestion(z, "zone", "zone", _quoted(z)) for well in wells for z in well.zones]
    elif cursor.owner:
        found = list(_members(cursor.owner, wells))
    else:
        above = [line for line in units if line.name and line.end <= cursor.start]
        found = [
            *_arguments(cursor.call),
            *(Suggestion(line.name, "defined", line.unit, _quoted(line.name)) for line in above),
            *(_curve(curve) for well in wells for curve in (well.depth, *well.curves.values())),
            *(Suggestion(name, "curve", "table", name) for well in wells for name in well.tables),
            *(_built_in(name) for name in BUILT_INS),
            *map(_model, REGISTRY.entries()),
            *(Suggestion(word, "keyword", "", word) for word in _KEYWORDS.split()),
        ]
    once: dict[tuple[str, str], Suggestion] = {}
    for suggestion in found:
        once.setdefault((suggestion.label, suggestion.kind), suggestion)
    return list(once.values())


def _quoted(name: str) -> str:
    return name if name.isidentifier() else f'"{name}"'


def _curve(curve: Curve) -> Suggestion:
    detail = ", ".join(filter(None, [curve.unit, curve.family.name if curve.family else ""]))
    return Suggestion(curve.name, "curve", detail, _quoted(curve.name), curve.description)


def _built_in(name: str) -> Suggestion:
    return Suggestion(name.lower(), "function", f"{name.lower()}({BUILT_INS[name].form})", name.lower())


def _model(entry: Entry) -> Suggestion:
    name = entry.model.name
    return Suggestion(name, "function", reference.call_form(entry), name, reference.summary(entry))


def _members(owner: str, wells: Sequence[Well]) -> Iterator[Suggestion]:
    """A table's columns, or a plugin's models."""
    for well in wells:
        for name, table in well.tables.items():
            if name.casefold() == owner.casefold():
                yield from map(_curve, all_columns(table))
    yield from (_model(entry) for entry in REGISTRY.entries() if entry.plugin.casefold() == owner.casefold())


def _entry(name: str) -> Entry | None:
    try:
        return None if not name or name.upper() in RESERVED else REGISTRY.find(name)
    except PetrokitError:  # two plugins have the name, which the line's error says
        return None


def _arguments(call: str) -> Iterator[Suggestion]:
    if entry := _entry(call):
        for slot, (name, *details) in zip(
            entry.model._parameters, reference.argument_rows(entry), strict=True
        ):
            if not slot.is_variadic:
                takes, unit, default, _ = details
                detail = (
                    takes + (f" in {unit}" if unit else "") + (f"; default: {default}" if default else "")
                )
                yield Suggestion(name, "argument", detail, f"{name} = ")
    elif call.upper() in BUILT_INS:
        yield from (Suggestion(name, "argument", "", f"{name} = ") for name in BUILT_INS[call.upper()].names)


def meaning(text: str, start: int, end: int, units: Sequence[LineUnit], well: Well | None) -> str:
    """Plain text about the name from `start` to `end`, or '' where nothing is known of it."""
    name, cursor, after = text[start:end].strip('"'), cursor_at(text, start), text[end:]
    if re.match(r"[ \t]*\(", after):
        return _function(f"{cursor.owner}.{name}" if cursor.owner else name)
    labels = _arguments(cursor.call) if re.match(r"\s*=(?!=)", after) else ()
    if argument := next((a for a in labels if a.label.casefold() == name.casefold()), None):
        return f"{argument.label}, of {cursor.call}: {argument.detail}".rstrip(": ")
    if cursor.owner:
        columns = _members(cursor.owner, [] if well is None else [well])
        return next((f"{c.label}: {c.detail}" for c in columns if c.label.upper() == name.upper()), "")
    return _variable(name, start, text, units, well)


def _function(name: str) -> str:
    if entry := _entry(name):
        table = text_table(reference.ARGUMENT_HEADINGS, reference.argument_rows(entry))
        parts = [
            reference.call_form(entry),
            reference.explanation(entry)[0],
            table,
            reference.returned(entry),
        ]
        return "\n\n".join(parts)
    return _built_in(name.upper()).detail if name.upper() in BUILT_INS else ""


def _variable(name: str, start: int, text: str, units: Sequence[LineUnit], well: Well | None) -> str:
    own = next((line for line in units if line.start <= start < line.end), None)
    is_target = own is not None and "=" not in text[own.start : start] and own.name.upper() == name.upper()
    above = [line for line in units if line.name.upper() == name.upper() and line.end <= start]
    if line := (own if is_target else above[-1] if above else None):
        fed = ", ".join(f"{used} in {unit}" for used, unit in line.fed.items())
        reading = f"\nRead as empirical, and fed {fed}." if line.reading == "empirical" and fed else ""
        return f"{line.name}: {line.unit or 'a pure number'}{reading}"
    entered = {used.upper(): unit for used, unit in (own.fed if own else {}).items()}.get(name.upper())
    parts = [f"{name} enters in {entered}."] if entered else []
    if well is not None and (curve := well.curves.find(name)) is not None:
        parts.append(f"In {well.name} it is {curve.name}: {_curve(curve).detail or 'no unit'}.")
    return "\n".join(parts)
