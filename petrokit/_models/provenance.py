"""Gives the logs that a model returns in Python their description and provenance. A script gives its own."""

import copy
import inspect
from collections.abc import Callable, Mapping
from functools import cache, partial
from typing import TYPE_CHECKING, Any, NamedTuple

import attrs
import numpy as np

from petrokit._objects.curve import Curve, Provenance, derive
from petrokit._objects.fluid import Fluid
from petrokit._objects.materials.display import in_one_line
from petrokit._objects.rock import Rock
from petrokit._objects.table import Table
from petrokit._objects.well import Well
from petrokit._units.quantity import Quantity, with_origin

if TYPE_CHECKING:
    from petrokit._models.model import Model


class _Call(NamedTuple):
    """A call of a model. Its logs are kept as text, or each result would hold its ancestors in memory."""

    model: "Model[..., Any]"
    arguments: str
    parameters: dict[str, Any]
    inputs: dict[str, str]

    def origin(self, field: str) -> tuple[str, Provenance]:
        """The description and provenance of the result, or of a field of it such as '.vp'."""
        summary = "" if field else (inspect.getdoc(self.model.plain) or "").partition("\n")[0]
        # "Modelled" also keeps the curve from being recognised as a measured log by its description.
        return f"Modelled by {self.model.name}{field}. {summary}".rstrip(". "), Provenance(
            equations=(f"{self.model.name}({self.arguments}){field}",),
            parameters={name: in_one_line(value) for name, value in self.parameters.items()},
            inputs=self.inputs,
            models=self.model._version(),
        )


def with_provenance(result: Any, model: "Model[..., Any]", given: Mapping[str, Any]) -> Any:
    """The result, in which each log that has no history of its own has that of this call."""

    @cache
    def call() -> _Call:
        parameters = {name: _without_arrays(v) for name, v in given.items() if not isinstance(v, Curve)}
        inputs = {name: v.name for name, v in given.items() if isinstance(v, Curve)}
        return _Call(model, ", ".join(given), parameters, inputs)

    if not attrs.has(type(result)) or isinstance(result, Curve | Fluid | Rock | Table | Well):
        return _marked(result, call, "")
    changes = {
        field.name: new
        for field in attrs.fields(type(result))
        if not field.name.startswith("_")
        and (new := _marked(old := getattr(result, field.name, None), call, f".{field.name}")) is not old
    }
    result = copy.copy(result) if changes else result  # the model may give the same object to others
    for name, value in changes.items():
        object.__setattr__(result, name, value)
    return result


def _without_arrays(value: Any) -> Any:
    """Writing a quantity is slow beside a short log's arithmetic, so single numbers wait until needed."""
    has_arrays = isinstance(getattr(value, "magnitude", value), np.ndarray | list | tuple)
    return in_one_line(value) if has_arrays else value


def _marked(value: Any, call: Callable[[], _Call], field: str) -> Any:
    """A log, or a table of logs, with its origin. Anything else is returned as it is."""
    if isinstance(value, Quantity) and np.ndim(value.magnitude):
        marked = type(value)(value.magnitude, value.units)
        marked._depth = value._depth
        return with_origin(marked, partial(call().origin, field))
    if isinstance(value, Curve) and value.provenance == Provenance():
        description, provenance = call().origin(field)
        return derive(value, description=value.description or description, provenance=provenance)
    if type(value) is Table and value.depth is not None:
        columns = [_marked(column, call, f"{field}.{column.name}") for column in value.columns.values()]
        return Table(columns, value.depth)
    return value
