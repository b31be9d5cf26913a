"""Models described for people, from their declarations: for `petrokit models` and the reference page."""

import inspect

from petrokit._models.registry import Entry
from petrokit._models.signature import REQUIRED, Kind, Slot, fields_of


def summary(entry: Entry) -> str:
    """The first line of the docstring."""
    return (inspect.getdoc(entry.model.plain) or "").partition("\n")[0]


def explanation(entry: Entry) -> tuple[str, str]:
    """The docstring's text, and its example."""
    text, mark, example = (inspect.getdoc(entry.model.plain) or "").partition(">>>")
    return text.strip(), mark + example


def call_form(entry: Entry) -> str:
    """Such as `track(curves, ..., width = ...)`."""
    parts: list[str] = []
    for slot in entry.model._parameters:
        if slot.is_variadic:
            parts.append(f"{slot.name}, ...")
        else:
            parts.append(f"{slot.name} = ..." if slot.is_keyword_only else slot.name)
    return f"{entry.model.name}({', '.join(parts)})"


def _default(slot: Slot) -> str:
    if slot.curve:
        return f"the curve {slot.curve}" + (", if there is one" if slot.default is not REQUIRED else "")
    if slot.default is REQUIRED:
        return ""
    if slot.default is None or slot.default == ():
        return "optional"
    if isinstance(slot.default, bool):
        return str(slot.default).upper()
    return f"{slot.default:g}" if isinstance(slot.default, float) else repr(slot.default)


def _limits(slot: Slot) -> str:
    parts = [
        f"{word} {limits}"
        for word, limits in (("valid", slot.valid), ("calibrated", slot.calibrated))
        if limits
    ]
    return "; ".join(parts)


def _units(slot: Slot) -> str:
    own = slot.unit.symbol if slot.unit else ""
    return f"{own}, or {slot.converted_from.unit}" if slot.converted_from else own


ARGUMENT_HEADINGS = ("argument", "takes", "unit", "default", "range")


def argument_rows(entry: Entry) -> list[list[str]]:
    """A row under ARGUMENT_HEADINGS for each argument."""
    return [
        [slot.name, slot.describe(), _units(slot), _default(slot), _limits(slot)]
        for slot in entry.model._parameters
    ]


def returned(entry: Entry) -> str:
    """A sentence on what the model gives."""
    slot = entry.model._returns
    if slot.kind is not Kind.OBJECT:
        return f"Gives a {slot.describe()}" + (f" in {slot.unit}." if slot.unit and slot.unit.symbol else ".")
    fields = {name: field for cls in slot.classes for name, field in fields_of(cls).items()}
    listed = ", ".join(
        f"{name} [{f.unit}]" if f.unit and f.unit.symbol else name for name, f in fields.items()
    )
    return f"Gives a {slot.describe()}" + (f", with the fields {listed}." if listed else ".")
