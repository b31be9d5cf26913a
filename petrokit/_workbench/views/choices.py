"""What one tab has chosen to look at. None of it changes a result, so none of it is saved."""

from collections.abc import Mapping
from typing import Any

import attrs

from petrokit._base.errors import PetrokitError


def _texts(given: Any) -> tuple[str, ...]:
    return tuple(map(str, given))


def _pairs(given: Any) -> tuple[tuple[str, str], ...]:
    return tuple((str(name), str(beside)) for name, beside in given)


def _scales(given: Any) -> dict[str, tuple[float, float]]:
    return {str(name): (float(left), float(right)) for name, (left, right) in dict(given).items()}


@attrs.frozen(kw_only=True)
class Choices:
    """Empty text leaves a choice to the workbench."""

    well: str = attrs.field(default="", converter=str)  # the stem of its files' names, which is unique
    zone: str = attrs.field(default="", converter=str)
    depth: str = attrs.field(default="", converter=str)  # a vertical depth, in place of the well's own
    scope: str = attrs.field(default="", converter=str)  # whom edits are for; see gestures.Scope
    hidden: tuple[str, ...] = attrs.field(default=(), converter=_texts)
    added: tuple[tuple[str, str], ...] = attrs.field(
        default=(), converter=_pairs
    )  # a curve, and its neighbour
    scales: Mapping[str, tuple[float, float]] = attrs.field(factory=dict, converter=_scales)
    chart: str = attrs.field(default="crossplot", converter=str)
    x: str = attrs.field(default="", converter=str)
    y: str = attrs.field(default="", converter=str)
    colour: str = attrs.field(default="", converter=str)
    counted: str = attrs.field(default="", converter=str)  # the histogram's curve


def choices_from(given: Any) -> Choices:
    try:
        return Choices(**given)
    except (TypeError, ValueError):
        raise PetrokitError("The page sent choices that this workbench does not know. Reload it.") from None
