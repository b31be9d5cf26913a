"""What a running program knows of its well, and values that are not plain logs."""

import weakref
from collections.abc import Mapping
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from petrokit._base.errors import PetrokitError
from petrokit._language.outcome import WHOLE_WELL
from petrokit._language.run.operations import apply
from petrokit._language.run.zoning import ByZone, Zoning
from petrokit._objects.curve import Curve
from petrokit._objects.depth_grid import metres
from petrokit._objects.same_depths import depths_equal
from petrokit._objects.thickness import overlaps
from petrokit._objects.well import Well
from petrokit._units.quantity import Array, Quantity


class Placed(NamedTuple):
    """An array other than one value a sample of the well: a table's column, an array curve, a list."""

    values: Any
    depth: Curve | None = None
    axis: Quantity | None = None
    first_index: int = 1


class Weights(NamedTuple):
    rows: Any  # a slice or indexes
    thickness: Array


_GEOMETRY: "weakref.WeakKeyDictionary[Well, dict[Any, Any]]" = weakref.WeakKeyDictionary()


class Frame:
    """A value is a number, a `ByZone`, an array along the well's depth, a `Placed`, or any object."""

    def __init__(self, well: Well) -> None:
        self.well = well
        self.draws: Mapping[str, Array] | None = None  # the quantiles of each distribution, when sampling
        self._kept = _GEOMETRY.setdefault(well, {})  # a well is frozen, so a later run may reuse these

    def share_geometry(self, other: "Frame") -> None:
        """For a frame whose well has the same depths, zones and path as the other's."""
        self._kept = _GEOMETRY[self.well] = other._kept

    def _keep(self, key: Any, make: Any) -> Any:
        if key not in self._kept:
            self._kept[key] = make()
        return self._kept[key]

    @cached_property
    def zoning(self) -> Zoning:
        made: Zoning = self._keep("zoning", lambda: Zoning(self.well))
        return made

    @cached_property
    def depth(self) -> Array:
        return metres(self.well.depth)

    @property
    def sample_cells(self) -> Any:
        return self._keep("cells", lambda: self.cells_of(self.well.depth))

    def cells_of(self, depth: Curve) -> Any:
        return self.zoning.cells_at(metres(depth) if self.zoning.names else np.zeros(len(depth)))

    def weights(self, vertical: bool = False) -> list[Weights]:
        """For each zone and then the whole well, its samples and their thicknesses in metres."""

        def measure() -> list[Weights]:
            found = []
            for thickness in overlaps(self.well, [*self.zoning.parts, None], vertical):
                rows: Any = np.flatnonzero(thickness)
                if len(rows) and rows[-1] - rows[0] + 1 == len(rows):
                    rows = slice(rows[0], rows[-1] + 1)
                found.append(Weights(rows, thickness[rows].copy()))
            return found

        made: list[Weights] = self._keep(("weights", vertical), measure)
        return made

    def listed(self, zones: tuple[str, ...] | None) -> list[tuple[int, str]]:
        """The cells and names of these zones, or else of those with samples and of the whole well."""

        def find() -> list[tuple[int, str]]:
            cells = list(enumerate(self.zoning.names))
            if zones is not None:
                return [(cell, name) for cell, name in cells if name in zones]
            return [*(c for c in cells if len(self.weights()[c[0]].thickness)), (len(cells), WHOLE_WELL)]

        made: list[tuple[int, str]] = self._keep(("listed", zones), find)
        return made

    def placed(self, values: Any, like: Curve | Placed | None = None) -> Any:
        """Numbers from outside the program, as the kind of value that their shape and depths make them."""
        if np.ndim(values) == 0:
            return np.float64(values)
        depth = None if like is None else like.depth
        own = self.well.depth
        if same_depths(depth, own) if depth is not None else len(values) == len(own):
            depth = own
        if depth is own and values.ndim == 1:
            return values
        return Placed(values, depth) if like is None else Placed(values, depth, like.axis, like.first_index)

    def aligned(self, values: list[Any]) -> tuple[list[Any], Placed | None]:
        """Plain numbers and arrays on one set of depths, and the placing that they share."""
        arrays = [self._as_placed(value) for value in values if isinstance(value, Placed | np.ndarray)]
        if not arrays:
            return [value.values if isinstance(value, ByZone) else value for value in values], None
        widest = max(arrays, key=lambda array: (array.values.ndim, array.depth is not None))
        for array in arrays:
            apart = None not in (array.depth, widest.depth) and not same_depths(array.depth, widest.depth)
            if apart or array.values.shape != widest.values.shape[: array.values.ndim]:
                raise PetrokitError(
                    f"This combines {_described(widest)} with {_described(array)}, which do not line up. "
                    "Bring them to the same depths first."
                )
        plain = [self.at(value, widest.depth) for value in values]
        if widest.values.ndim == 2:
            plain = [value[:, None] if np.ndim(value) == 1 else value for value in plain]
        return plain, widest

    def _as_placed(self, value: Any) -> Placed:
        return value if isinstance(value, Placed) else Placed(value, self.well.depth)

    def at(self, value: Any, depth: Curve | None) -> Any:
        """The plain numbers of a value, with one that differs by zone taken at these depths."""
        if not isinstance(value, ByZone):
            return value.values if isinstance(value, Placed) else value
        if depth is None:
            raise PetrokitError(
                "A value that differs by zone cannot be combined with one that has no depths."
            )
        return value.values[self.sample_cells if depth is self.well.depth else self.cells_of(depth)]

    def as_log(self, value: Any) -> Array:
        """One number for each sample of the well."""
        if isinstance(value, Placed):
            fix = "Pick one element, as in T2[3]." if value.values.ndim > 1 else "Bring it to them first."
            raise PetrokitError(
                f"This needs a value at each of the well's depths, not {_described(value)}. {fix}"
            )
        values = self.at(value, self.well.depth)
        return values if isinstance(values, np.ndarray) else np.full(len(self.well), values)

    def operate(self, name: str, values: list[Any]) -> tuple[Any, Any]:
        """An operation on values of any kinds: its result, and what failed or None."""
        if all(isinstance(value, np.ndarray | np.generic) for value in values):
            return apply(name, values)  # logs and single numbers, which need no lining up
        plain, placing = self.aligned(values)
        result, failed = apply(name, plain)
        if placing is not None:
            return self.placed(result, placing), None if failed is None else self.placed(failed, placing)
        if np.ndim(result):
            return ByZone(result), None if failed is None else ByZone(failed)
        return result, failed


def same_depths(first: Curve | None, second: Curve | None) -> bool:
    return first is second if first is None or second is None else depths_equal(first, second)


def _described(array: Placed) -> str:
    size = " by ".join(f"{length:,}" for length in array.values.shape)
    return f"{size} values" + ("" if array.depth is not None else " with no depths")
