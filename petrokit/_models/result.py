"""What a workflow returns: fields that reports list, a picture, and a form that can be saved."""

import html
import math
import re
from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Any

import attrs
import numpy as np

from petrokit._base.errors import PetrokitError
from petrokit._base.output import PathLike, write_text
from petrokit._models.registry import REGISTRY
from petrokit._objects.curve import Curve
from petrokit._objects.display import html_table, number, text_table
from petrokit._objects.table import Table, cells
from petrokit._units.quantity import Quantity

if TYPE_CHECKING:
    from matplotlib.figure import Figure

SAVED_HEADING = "# petrokit saved result, format "
SAVED_FORMAT = 1
_ROWS_SHOWN = 12


class Recipe:
    """A call of a model that rebuilds a result. Its text is a line of the formula language.

    Arguments may be numbers, quantities, text, lists of these, and other recipes.

    >>> print(pk.Recipe("line", slope=pk.Q(0.5, "g/cm3"), names=["a", "b"]))
    line(slope = 0.5 [g/cm3], names = {'a', 'b'})
    """

    def __init__(self, model: str, /, *args: Any, **named: Any) -> None:
        self._model = model
        self._arguments = [("", value) for value in args]
        self._arguments += [(f"{name} = ", value) for name, value in named.items() if value is not None]

    def __str__(self) -> str:
        return _written(self, {})


def _bracketed(opening: str, items: list[str], closing: str) -> str:
    """On one line if that is short, and else an item a line."""
    line = opening + ", ".join(items) + closing
    if len(line) <= 90 and "\n" not in line:
        return line
    return opening + "\n" + ",\n".join("  " + item.replace("\n", "\n  ") for item in items) + "\n" + closing


def _written(value: Any, full_names: Mapping[str, str]) -> str:
    """The value in the formula language. `full_names` maps a model's name to `plugin.name`."""
    if isinstance(value, Recipe):
        arguments = [label + _written(item, full_names) for label, item in value._arguments]
        return _bracketed(f"{full_names.get(value._model, value._model)}(", arguments, ")")
    if isinstance(value, str):
        return "'" + " ".join(value.splitlines()).replace("'", "''") + "'"
    if isinstance(value, list | tuple) or np.ndim(getattr(value, "magnitude", value)):
        return _bracketed("{", [_written(item, full_names) for item in value], "}")
    if isinstance(value, bool | np.bool_):
        return "TRUE" if value else "FALSE"
    magnitude = float(getattr(value, "magnitude", value))
    if not math.isfinite(magnitude):
        return "NULL"
    unit = f" [{value.unit}]" if isinstance(value, Quantity) and value.unit else ""
    return repr(magnitude).removesuffix(".0") + unit


class Result:
    """Base class for a workflow's frozen attrs result. Declare it with `@attrs.frozen(eq=False, repr=False)`.

    Override `draw` to give it a picture, and `recipe` to let it be saved and used in another well.
    """

    __slots__ = ()

    def draw(self, figure: "Figure") -> None:
        """Draw on an empty matplotlib figure, and set its size."""
        raise PetrokitError(f"A {type(self).__name__} has no picture.")

    def recipe(self) -> Recipe:
        """The model call that rebuilds what another well needs of this result."""
        raise PetrokitError(f"A {type(self).__name__} cannot be saved.")

    def plot(self, path: PathLike | None = None) -> "Figure":
        """Return the picture as a matplotlib figure, and save it if given a file name."""
        from petrokit._plots import plot_result

        return plot_result(self, path)

    def save(self, path: PathLike, name: str = "FIT") -> None:
        """Write a `.pk` file that defines `name`. Scripts read it with `use`, and Python with `pk.load`."""
        write_text(path, saved_text(self, name))

    def __repr__(self) -> str:
        lines = [f"{type(self).__name__}:"]
        for name, value in result_fields(self):
            text = _shown(value)
            lines.append(f"  {name}:" + ("\n" + text if "\n" in text else " " + text).replace("\n", "\n    "))
        return "\n".join(lines)

    def _repr_html_(self) -> str:
        fields = list(result_fields(self))
        rows = [[name, _shown(value)] for name, value in fields if not isinstance(value, Table)]
        tables = [f"<p>{html.escape(n)}</p>{v._repr_html_()}" for n, v in fields if isinstance(v, Table)]
        return html_table(["field", "value"], rows, type(self).__name__) + "".join(tables)


def overrides(result: object, method: str) -> bool:
    """Whether the result has its own `draw` or `recipe`."""
    return isinstance(result, Result) and getattr(type(result), method) is not getattr(Result, method)


def saved_text(result: Result, name: str) -> str:
    """The .pk file of a result: its single values as comments, and then its recipe as `param name`."""
    if not re.fullmatch(r"[^\W\d]\w*", name):
        raise PetrokitError(f"'{name}' cannot name a saved result. Use letters, digits and underscores.")
    figures = [f"# {field}: {_shown(value)}" for field, value in result_fields(result) if is_figure(value)]
    lines = [f"{SAVED_HEADING}{SAVED_FORMAT}", *(" ".join(f.splitlines()) for f in figures)]
    # With its plugin's name, the file says what to install, and no later namesake can take its place.
    package = type(result).__module__.partition(".")[0]
    full_names = {
        entry.model.name: entry.qualified_name
        for entry in REGISTRY.entries()
        if entry.version
        and not entry.first_party
        and entry.model.plain.__module__.partition(".")[0] == package
    }
    return "\n".join([*lines, f"param {name} = {_written(result.recipe(), full_names)}", ""])


def result_fields(result: Any, prefix: str = "") -> Iterator[tuple[str, Any]]:
    """The public fields that have a value, with those of a nested result as `outer.inner`."""
    for field in attrs.fields(type(result)) if attrs.has(type(result)) else ():
        value = getattr(result, field.name)
        if isinstance(value, Result) and not field.name.startswith("_"):
            yield from result_fields(value, f"{prefix}{field.name}.")
        elif value is not None and not field.name.startswith("_"):
            yield prefix + field.name, value


def is_figure(value: Any) -> bool:
    """Whether a field is one number or a line of text, which a report lists."""
    if isinstance(value, Quantity):
        return np.ndim(value.magnitude) == 0
    return isinstance(value, str | int | float | np.number | np.bool_)


def _shown(value: Any) -> str:
    """A field's value as text to read."""
    if isinstance(value, bool | np.bool_):
        return "yes" if value else "no"
    if isinstance(value, float):
        return number(value) or "null"
    if isinstance(value, Table):
        more = f"\n... {len(value):,} rows in all" if len(value) > _ROWS_SHOWN else ""
        return text_table(*cells(value, _ROWS_SHOWN)) + more
    return repr(value) if isinstance(value, Curve) else str(value)
