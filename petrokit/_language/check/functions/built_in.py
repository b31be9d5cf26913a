"""What a built-in function is."""

import math
from collections.abc import Callable
from typing import NamedTuple

from petrokit._language.check.arithmetic import logic
from petrokit._language.check.context import Context
from petrokit._language.check.functions.arguments import Signature
from petrokit._language.check.values import Given, Value
from petrokit._language.errors import Fault


class BuiltIn(NamedTuple):
    """`apply(context, span, *given)`, with None for an option left out. The first `unnamed` have no names."""

    apply: Callable[..., Value]
    form: str
    fewest: int
    unnamed: int | None  # None for any number
    names: tuple[str, ...] = ()
    takes_tables: bool = False  # whether a table's columns may stand beside logs

    @property
    def signature(self) -> Signature:
        return Signature(self.form, self.fewest, self.unnamed, self.names)


def constant_of(context: Context, given: Given, what: str) -> float:
    number = logic.as_number(context, *given).number
    if not number.is_pure or not number.node.is_constant or math.isnan(number.node.value):
        raise Fault(given[1], f"{what} must be one pure number, the same everywhere.")
    return float(number.node.value)


def text_of(given: Given) -> str | None:
    """The text, where the value is text that is the same everywhere."""
    node = getattr(given[0], "node", None)
    return node.value if node is not None and isinstance(node.value, str) else None
