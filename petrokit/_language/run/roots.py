"""Finds the root of an equation at every sample at once, by bisection."""

from collections.abc import Callable
from typing import Any

import numpy as np

from petrokit._base.errors import PetrokitError, warn
from petrokit._base.names import counted
from petrokit._language.run.frame import Frame
from petrokit._language.run.plan import Plan
from petrokit._language.run.program import Node
from petrokit._language.run.zoning import ByZone
from petrokit._units.quantity import Array

_SLICES = 16  # the range is searched in these first, so that two roots in it do not hide each other
_HALVINGS = 60
_INSIDE = 1e-9  # of the range: how far from an end to try, where the equation fails on the end itself


class Equation:
    """`residual` is the left side less the right. `steady` are its inputs, but for the `unknown`."""

    def __init__(self, residual: Node, unknown: Node, steady: tuple[Node, ...]) -> None:
        self.residual, self.unknown, self.steady = residual, unknown, steady
        self.plan = Plan([residual], {unknown, *steady})

    def __repr__(self) -> str:
        return "equation"


def unknown(frame: Frame, serial: int) -> None:
    """The place of an equation's unknown in the program. `find_root` fills it, so it is never run."""
    raise PetrokitError("The unknown of `solve` has no value outside its equation.")


def find_root(frame: Frame, low: Any, high: Any, *given: Any) -> Any:
    *steady, equation = given
    values: Any = {node.index: value for node, value in zip(equation.steady, steady, strict=True)}

    def residual_at(trial: Any) -> Any:
        values[equation.unknown.index] = trial
        equation.plan.run(frame, values)  # what goes wrong at a trial value is not the script's fault
        return values[equation.residual.index]

    # One trial shows whether the roots are a log, a table's column, one a zone or just one.
    (first, start, end), placing = frame.aligned([residual_at(low), low, high])
    start, end, _ = np.broadcast_arrays(start, end, first)

    def as_value(numbers: Array) -> Any:
        if placing is not None:
            return frame.placed(numbers, placing)
        return ByZone(numbers) if numbers.ndim else numbers[()]

    def residual(trial: Array) -> Array:
        found = residual_at(as_value(np.asarray(trial)))
        return np.asarray(getattr(found, "values", found))

    with np.errstate(all="ignore"):
        return as_value(_roots(residual, start, end))


def _roots(residual: Callable[[Array], Array], start: Array, end: Array) -> Array:
    low, high, at_low, scale = (np.full(start.shape, np.nan) for _ in range(4))
    crossings, is_known = np.zeros(start.shape, dtype=int), np.zeros(start.shape, dtype=bool)
    last, at_last = start, np.full(start.shape, np.nan)
    for share in (0, _INSIDE, *np.linspace(0, 1, _SLICES + 1)[1:-1], 1 - _INSIDE, 1):
        trial = start + share * (end - start)
        found = residual(trial)
        is_crossing = (found == 0) | (found * at_last < 0)
        is_first = is_crossing & (crossings == 0)
        low = np.where(is_first, np.where(found == 0, trial, last), low)
        high, at_low = np.where(is_first, trial, high), np.where(is_first, at_last, at_low)
        scale = np.where(is_first, np.fmax(np.abs(found), np.abs(at_last)), scale)
        crossings += is_crossing
        is_known |= ~np.isnan(found)
        last, at_last = trial, found
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        is_below = residual(middle) * at_low > 0
        low, high = np.where(is_below, middle, low), np.where(is_below, high, middle)
    # The sign also changes across a pole or a step, where the two sides never meet.
    roots = np.where(np.abs(residual(high)) <= 1e-6 * scale, high, np.nan)
    if count := int((is_known & np.isnan(roots)).sum()):
        warn(f"solve found no root between its limits at {counted(count, 'sample')}, which gave null.")
    if count := int(((crossings > 1) & ~np.isnan(roots)).sum()):
        warn(f"solve found several roots at {counted(count, 'sample')}, and took the lowest.")
    return roots
