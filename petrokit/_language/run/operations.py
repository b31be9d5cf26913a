"""The sample-by-sample operations that programs are made of. NaN is null, and none gives infinity."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np


def select(yes: Any, no: Any, first: Any, second: Any, out: Any = None) -> Any:
    """`first` where the condition holds, `second` where it fails, and null where it is null."""
    if out is None:
        is_decided = np.shape(yes) == np.shape(no) and (yes != no).all()
        return np.where(yes, first, second if is_decided else np.where(no, second, np.nan))
    np.copyto(out, first if yes.ndim == 0 and yes else second)
    if yes.ndim:
        np.putmask(out, yes, first)
    return _with_unknowns(out, yes, no)


def indicator(yes: Any, no: Any, out: Any = None) -> Any:
    """A condition as 1, 0 or null."""
    if out is None:
        return select(yes, no, 1.0, 0.0)
    np.copyto(out, yes)
    return _with_unknowns(out, yes, no)


def _with_unknowns(out: Any, yes: Any, no: Any) -> Any:
    np.copyto(out, np.nan, where=yes == no)  # never both, so neither
    return out


def power(base: Any, exponent: Any, out: Any = None) -> Any:
    """numpy makes 1 of null^0 and of 1^null."""
    if exponent.ndim == 0 and abs(exponent) > 0:
        return np.power(base, exponent, out=out)
    null = np.isnan(base) | np.isnan(exponent)
    if out is None:
        return np.where(null, np.nan, np.power(base, exponent))
    np.power(base, exponent, out=out)
    np.putmask(out, null, np.nan)
    return out


def clip(value: Any, low: Any, high: Any, out: Any = None) -> Any:
    return np.asarray(value).clip(low, high, out=out)  # np.clip's own dispatch costs as much as a short log


def spread(by_zone: Any, cells: Any, out: Any = None) -> Any:
    """Each sample's own zone's value."""
    return np.take(by_zone.values, cells, out=out, mode="clip")


class Operation(NamedTuple):
    function: Callable[..., Any]
    gives_truth: bool = False
    # Where only overflow can go wrong, the inputs are not needed to find the samples that failed.
    may_overwrite: bool = True


def _partial(function: Callable[..., Any]) -> Operation:
    return Operation(function, may_overwrite=False)


_TOTAL = "add subtract multiply negative absolute square exp exp2 minimum maximum trunc copysign"
_ANGULAR = "sin cos tan arctan arctan2"
_PARTIAL = "divide sqrt power log log10 arcsin arccos"
_TESTS = "less less_equal greater greater_equal equal isnan isfinite logical_and logical_or logical_not"

OPERATIONS = {
    **{name: Operation(getattr(np, name)) for name in f"{_TOTAL} {_ANGULAR}".split()},
    **{name: _partial(getattr(np, name)) for name in _PARTIAL.split()},
    **{name: Operation(getattr(np, name), gives_truth=True) for name in _TESTS.split()},
    "clip": Operation(clip),
    "select": _partial(select),
    "indicator": _partial(indicator),
    "null_safe_power": _partial(power),
    "spread": _partial(spread),
}

_RAISED = {"divide": "call", "invalid": "call", "over": "call", "under": "ignore"}


class Alarm:
    """Hears the processor's floating-point flags, so that sound arithmetic pays nothing for the checks."""

    __slots__ = ("rang",)

    def __init__(self) -> None:
        self.rang = False

    def __call__(self, kind: str, flags: int) -> None:
        self.rang = True

    def armed(self) -> Any:
        raised: Any = _RAISED
        return np.errstate(call=self, **raised)


def repair(operation: Operation, result: Any, arguments: list[Any]) -> Any:
    """After an alarm: makes infinities null in place, and returns which samples the operation spoiled."""
    failed = np.isinf(result)
    np.putmask(result, failed, np.nan)
    if not operation.may_overwrite:
        failed = np.isnan(result)
        for argument in arguments:
            failed = failed & ~np.isnan(argument)
    return failed


def apply(name: str, arguments: list[Any]) -> tuple[Any, Any]:
    """One operation on whole arrays: its result, and the samples that failed or None."""
    operation, alarm = OPERATIONS[name], Alarm()
    with alarm.armed():
        result = np.asarray(operation.function(*arguments))
    failed = repair(operation, result, arguments) if alarm.rang and not operation.gives_truth else None
    return result[()], failed
