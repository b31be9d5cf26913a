"""The steps of a well's program that the pool computes for all its wells at once."""

from collections.abc import Callable, Hashable, Iterable
from typing import Any, NamedTuple

import attrs
import numpy as np

from petrokit._language.run import boundary
from petrokit._language.run.frame import Frame
from petrokit._language.run.program import Node
from petrokit._models.model import Model
from petrokit._models.result import Result
from petrokit._models.signature import Kind
from petrokit._objects.table import Table

_SINGLE = (Kind.NUMBER, Kind.INTEGER, Kind.FLAG)
_PLAIN = (Kind.ARRAY, Kind.TEXT, Kind.QUANTITY, *_SINGLE)


@attrs.define(eq=False)
class SharedStep:
    """Stands for `action(frame, *arguments, *settings)`. The pool fills in this well's `value`."""

    site: Hashable  # the call's place in the script, which is the same in every well
    action: Callable[..., Any]
    settings: tuple[Any, ...]
    value: Any = None


class Part(NamedTuple):
    """One well's side of a shared step."""

    frame: Frame
    step: SharedStep
    given: Any  # a model's arguments by name, or what each zone adds to a figure


def from_pool(frame: Frame, *given: Any) -> Any:
    return given[-1].value


def without_table(frame: Frame, table: str, is_number: bool) -> Any:
    """What a model gives in a well that lacks a table which other wells of the pool have."""
    return np.float64(np.nan) if is_number else None


def is_pooled(model: Model[..., Any]) -> bool:
    """Unless it says, a model covers the field if it sums up plain arrays, and so knows nothing of depth."""
    if model._pooled is not None:
        return model._pooled
    slots, returns = model._parameters, model._returns
    sums_up = returns.kind in _SINGLE or any(issubclass(cls, Result) for cls in returns.classes)
    is_plain = all(slot.kind in _PLAIN and slot.curve != "DEPTH" for slot in slots)
    return sums_up and is_plain and any(slot.kind is Kind.ARRAY for slot in slots)


def is_an_unpooled_fit(model: Model[..., Any]) -> bool:
    """Whether it makes something to save from a well's data, and has not said that it is for one well."""
    reads_data = any(
        slot.kind in (Kind.ARRAY, Kind.CURVE) or Table in slot.classes for slot in model._parameters
    )
    saves = any(getattr(cls, "recipe", Result.recipe) is not Result.recipe for cls in model._returns.classes)
    return model._pooled is None and reads_data and saves


def tables_behind(nodes: Iterable[Node]) -> set[str]:
    """The well's own tables that these values are made from. What the pool gave does not count."""
    seen: set[Node] = set()
    waiting = list(nodes)
    while waiting:
        node = waiting.pop()
        if node not in seen and node.action is not from_pool:
            seen.add(node)
            waiting.extend(node.arguments)
    return {
        node.settings[0]
        for node in seen
        if node.action is boundary.well_table or node.action is without_table
    }
