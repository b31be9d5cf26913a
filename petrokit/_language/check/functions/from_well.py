"""Built-in functions that read the well itself: its header, its sampling and its path."""

import re
from collections.abc import Callable
from typing import Any

from petrokit._base.errors import UnitError
from petrokit._base.names import did_you_mean
from petrokit._language.check.arithmetic import logic
from petrokit._language.check.arithmetic.conversion import entered, settle
from petrokit._language.check.context import Context, Use
from petrokit._language.check.derivation.constants import NULL_MARKERS
from petrokit._language.check.derivation.number import Input, Literal, Number, bare
from petrokit._language.check.functions.built_in import BuiltIn, text_of
from petrokit._language.check.rules.rule import Target
from petrokit._language.check.values import Given, Held, Unknown, Value, described
from petrokit._language.check.working_units import METRE, curve_unit
from petrokit._language.errors import Fault, Span
from petrokit._language.run import boundary, labels
from petrokit._language.run.program import Grid
from petrokit._models.signature import Kind
from petrokit._objects.header import HeaderLine
from petrokit._units.families import built_in_family
from petrokit._units.spellings import is_blank, known_unit, parse_unit
from petrokit._units.unit import Unit

_NUMBER_AND_UNIT = re.compile(r"([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d{1,2})?)\s*(.*)")


def _number_in(line: HeaderLine) -> tuple[float, str] | None:
    """The value and its unit, which some files write after it. None for text."""
    found = _NUMBER_AND_UNIT.fullmatch(line.value.strip())
    if found is None or (found[2] and not known_unit(found[2], line.unit or "degF")):
        return None
    return float(found[1]), found[2] or line.unit


def _has_value(line: HeaderLine, null: HeaderLine | None) -> bool:
    """Files leave a header item blank, or fill it with their null."""
    found, declared = _number_in(line), null and _number_in(null)
    if found is None or line is null:
        return not is_blank(line.value)
    return found[0] not in (*NULL_MARKERS, -9999, declared[0] if declared else None)


def _header(context: Context, span: Span, name: Given, default: Given | None = None) -> Value:
    mnemonic, well = text_of(name), context.well
    if mnemonic is None:
        raise Fault(name[1], "header takes the name of an item in single quotes: header('BHT').")
    if well is None:
        return Unknown()
    lines = context.header_read[mnemonic] = header_lines(well.header.lines, mnemonic)
    null = well.header.line("NULL")
    filled = [line for line in lines if _has_value(line, null)]
    if not filled:
        if default is None:
            hint = "" if lines else did_you_mean(mnemonic, well.header)
            message = f"The header of {well.name or 'the well'} has no value for {mnemonic}.{hint}"
            raise Fault(span, message, f"To go on without, give one: header('{mnemonic}', default = ...)")
        context.note(span, f"The header has no value for {mnemonic}, so {default[1].brief} is used.")
        return default[0]
    line = filled[0]
    if len(values := dict.fromkeys(_number_in(other) or other.value for other in filled)) > 1:
        context.warn(
            span, f"The header has {len(values)} values for {mnemonic}. The first, {line.value}, is used."
        )
    context.uses.add(Use("input", f"header {line.mnemonic}", f"{line.value} {line.unit}".strip()))
    like = default[0] if default and isinstance(default[0], Number) and not default[0].is_free else None
    found = _number_in(line)
    if found is None and (like is not None or (not is_blank(line.unit) and default is None)):
        raise Fault(
            span, f"The header gives {mnemonic} as '{line.value}', which is not a number. Correct it."
        )
    if found is None or (default is not None and logic.is_text(default[0])):
        return Held(context.program.constant(line.value.strip()), Kind.TEXT)
    return _quantity(context, span, line, *found, like)


def header_lines(lines: tuple[HeaderLine, ...], mnemonic: str) -> tuple[HeaderLine, ...]:
    """A header has one for each logging run."""
    return tuple(line for line in lines if line.mnemonic.upper() == mnemonic.upper())


def _quantity(
    context: Context, span: Span, line: HeaderLine, size: float, text: str, like: Number | None
) -> Number:
    """It enters as a curve would, so that a script gives the same whatever unit the header is in."""
    node, family = context.program.constant(size), built_in_family(line.mnemonic)
    if is_blank(text):
        if like is not None and not like.is_bare:
            fix = f"Say which it is in, with a bare default: header('{line.mnemonic}', 0) [unit]"
            raise Fault(span, f"The header gives {line.mnemonic} as {line.value}, with no unit.", fix)
        return bare(node, Literal(value=size))
    unit = _unit(span, line, text, like.unit.symbol if like else family.unit if family else None)
    if like is not None and not like.is_bare and not like.unit.fits(unit):
        raise Fault(
            span, f"The header gives {line.mnemonic} in {unit}, but its default is {described(like)}."
        )
    is_kin = family is not None and parse_unit(family.unit).fits(unit)
    working = parse_unit(family.unit) if family and is_kin else curve_unit(unit)
    return entered(context, node, unit, Input(span=span), working)


def _unit(span: Span, line: HeaderLine, text: str, like: str | None) -> Unit:
    try:
        return parse_unit(text, like or None)
    except UnitError as error:
        fix = "Correct the header. Where the unit can be read two ways, a default with a unit settles it."
        raise Fault(span, f"In the header's {line.mnemonic}: {error}", fix) from None


def _sample_thickness(context: Context, span: Span) -> Value:
    node = context.program.step(boundary.sample_thickness, Grid.LOG)
    return Number(node, METRE, Input(span=span, along_hole=True))


def _position(axis: str) -> BuiltIn:
    """How far the hole is east or north of the wellhead; or its map coordinate, given the wellhead's."""

    def apply(context: Context, span: Span, wellhead: Given | None = None) -> Value:
        if context.well is not None and context.well.survey is None:
            raise Fault(
                span, f"{span.brief} needs the well's path.", "Give --survey FILE, or survey= in Python."
            )
        node = context.program.step(boundary.offset_from_wellhead, Grid.LOG, using=(axis,))
        if wellhead is not None:
            start = settle(
                context, logic.as_number(context, *wellhead), Target(METRE, "argument", "wellhead")
            )
            node = context.program.operation("add", node, start)
        return Number(node, METRE, Input(span=span, along_hole=wellhead is None))

    return BuiltIn(apply, "wellhead", 0, 0, ("wellhead",))


def _label(step: Callable[..., Any]) -> BuiltIn:
    def apply(context: Context, span: Span) -> Value:
        return Held(context.program.step(step, Grid.OTHER), Kind.TEXT)

    return BuiltIn(apply, "", 0, 0)


WELL_FUNCTIONS = {
    "WELL_NAME": _label(labels.well_name),
    "ZONE_NAME": _label(labels.zone_name),
    "HEADER": BuiltIn(_header, "'NAME', default", 1, 1, ("default",)),
    "SAMPLE_THICKNESS": BuiltIn(_sample_thickness, "", 0, 0),
    "EASTING": _position("EAST"),
    "NORTHING": _position("NORTH"),
}
