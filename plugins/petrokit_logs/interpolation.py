"""Reading a log at other depths. Plain arrays, with depths in metres."""

from typing import Any

import attrs
import numpy as np
import numpy.typing as npt

import petrokit as pk

DEPTH_TOLERANCE = 1e-6  # m; absorbs the rounding of a conversion
_GAP_RATIO = 10  # a step this many times both its neighbours is a stretch with no log


def metres(curve: pk.Curve) -> pk.Array:
    """The curve's depths, in metres."""
    if curve.depth is None:
        raise pk.PetrokitError(
            f"{curve.name} has no depths. Take it from a well or from a table with a depth column, "
            "or compute it with well.models."
        )
    return curve.depth.to("m").values


def in_working_unit(curve: pk.Curve) -> pk.Curve:
    """So that coefficients and errors do not depend on the units of the file."""
    if curve.values.ndim > 1:
        raise pk.PetrokitError(f"{curve.name} has an array at each depth. Give one value a depth.")
    if curve.family is not None:
        return curve.to(curve.family.unit)
    return curve.to("v/v" if curve.unit == "%" else curve.unit)


@attrs.frozen(init=False)
class Sampler:
    """A log that runs straight between its samples, but not across a null or a gap."""

    depth: pk.Array
    values: npt.NDArray[Any]
    joined: npt.NDArray[np.bool_]  # for each step, whether it is not a gap

    def __init__(self, depth: pk.Array, values: npt.NDArray[Any]) -> None:
        known = np.flatnonzero(~np.isnan(depth))
        ordered, first = np.unique(depth[known], return_index=True)
        if len(ordered) < 2:
            raise pk.PetrokitError("A log needs at least two depths to be matched with other points.")
        steps = np.diff(ordered)
        beside = np.maximum(np.r_[0, steps[:-1]], np.r_[steps[1:], 0])
        self.__attrs_init__(ordered, values[known][first], (steps <= _GAP_RATIO * beside) | (len(steps) == 1))

    def _locate(self, at: pk.Array) -> tuple[npt.NDArray[np.intp], pk.Array, pk.Array]:
        """The step that holds each depth, how far into it that is, and the step's length."""
        step = np.clip(np.searchsorted(self.depth, at, side="right") - 1, 0, len(self.depth) - 2)
        return step, at - self.depth[step], self.depth[step + 1] - self.depth[step]

    def nearest(self, at: pk.Array) -> npt.NDArray[Any]:
        """For flags, codes and text, which must not be blended."""
        step, into, length = self._locate(at)
        lower = into > length / 2 + DEPTH_TOLERANCE
        distance = np.abs(np.where(lower, length - into, into))
        reach = np.where(self.joined[step], length, np.median(np.diff(self.depth))) / 2
        found = self.values[step + lower]
        found[~(distance <= reach + DEPTH_TOLERANCE)] = "" if found.dtype == object else np.nan
        return found

    def at(self, at: pk.Array, window: float | None = None) -> pk.Array:
        """The value at each depth, or the mean over a window centred there that is at least half logged."""
        if self.values.ndim > 1:
            columns = [Sampler(self.depth, column).at(at, window) for column in self.values.T]
            return np.column_stack(columns)
        if window:
            (upper, above), (lower, below) = (self._integral(at + side * window / 2) for side in (-1, 1))
            logged = below - above
            return (lower - upper) / np.where(logged >= window / 2 - DEPTH_TOLERANCE * window, logged, np.nan)
        step, into, length = self._locate(at)
        top, base = self.values[step], self.values[step + 1]
        between = np.where(
            self.joined[step] & (into > 0) & (into < length), top + (base - top) * into / length, np.nan
        )
        return np.where(
            np.abs(into) <= DEPTH_TOLERANCE,
            top,
            np.where(np.abs(length - into) <= DEPTH_TOLERANCE, base, between),
        )

    def _integral(self, to: pk.Array) -> tuple[pk.Array, pk.Array]:
        """From the top down to each depth: the area under the log, and the length that is logged."""
        steps = np.diff(self.depth)
        logged = self.joined & ~np.isnan(self.values[:-1] + self.values[1:])
        top, rise = np.where(logged, self.values[:-1], 0), np.where(logged, np.diff(self.values), 0)
        step, into, length = self._locate(np.clip(to, self.depth[0], self.depth[-1]))
        area = np.r_[0, np.cumsum(steps * (top + rise / 2))][step]
        run = np.r_[0, np.cumsum(steps * logged)][step]
        return area + into * (top[step] + rise[step] * into / length / 2), run + into * logged[step]
