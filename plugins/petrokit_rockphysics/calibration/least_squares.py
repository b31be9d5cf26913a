"""Bounded least squares on bulk and shear modulus together, with errors that allow for a log's smoothness."""

from collections.abc import Callable, Mapping
from typing import Literal

import attrs
import numpy as np
import numpy.typing as npt

import petrokit as pk

Rows = npt.NDArray[np.intp]
Predict = Callable[[Mapping[str, pk.Array]], pk.Array]

FITTED, SHARED, HELD = "fitted", "shared", "held"
ON_BOUND, UNCERTAIN = "on a bound", "uncertain"
LARGEST_RELATIVE_ERROR = 0.25  # two standard errors then span half the value
_NEAR_BOUND = 1e-3  # of the distance between the bounds
_STEP = 1e-7


@attrs.frozen(eq=False)
class Parameter:
    """One value for each group, with how it is to be found."""

    values: pk.Array
    low: float
    high: float
    role: Literal["fitted", "shared", "held"]


@attrs.frozen(eq=False)
class Estimate:
    """One value for each group, with its standard error, and its role or why it is in doubt."""

    values: pk.Array
    errors: pk.Array
    status: list[str]


def is_fixed(status: str) -> bool:
    """Whether a value can be relied on: it is held, or the data determine it."""
    return status in (FITTED, SHARED, HELD)


class _Problem:
    """The free parameters as one vector, each scaled from 0 to 1 between its bounds."""

    def __init__(self, predict: Predict, measured: pk.Array, group: Rows, given: Mapping[str, Parameter]):
        self.predict, self.measured, self.group, self.given = predict, measured, group, given
        self.weight = 1 / measured.mean(axis=1, keepdims=True)
        self.places: dict[str, Rows] = {}
        self.size = 0
        for name, parameter in given.items():
            if parameter.role != HELD:
                groups = np.arange(len(parameter.values))
                # Every group of a shared parameter reads the same place in the vector.
                self.places[name] = self.size + (
                    groups if parameter.role == FITTED else np.zeros_like(groups)
                )
                self.size = int(self.places[name].max()) + 1

    def start(self) -> pk.Array:
        x = np.empty(self.size)
        for name, places in self.places.items():
            given = self.given[name]
            x[places] = (given.values - given.low) / (given.high - given.low)
        return np.clip(x, 0.002, 0.998)

    def values(self, x: pk.Array) -> dict[str, pk.Array]:
        return {
            name: p.low + (p.high - p.low) * x[self.places[name]] if name in self.places else p.values
            for name, p in self.given.items()
        }

    def _by_sample(self, x: pk.Array) -> dict[str, pk.Array]:
        return {name: values[self.group] for name, values in self.values(x).items()}

    def residuals(self, x: pk.Array) -> pk.Array:
        return np.ravel((self.predict(self._by_sample(x)) - self.measured) * self.weight)

    def jacobian(self, x: pk.Array) -> pk.Array:
        # A sample feels only its own group's value, so one step moves a parameter in every group at once.
        values = self._by_sample(x)
        base = self.predict(values)
        slopes = np.zeros((*base.shape, self.size))
        for name, places in self.places.items():
            step = _STEP * (self.given[name].high - self.given[name].low)
            moved = self.predict({**values, name: values[name] + step})
            slopes[:, np.arange(base.shape[1]), places[self.group]] = (moved - base) * self.weight / _STEP
        return slopes.reshape(-1, self.size)


def fit(
    predict: Predict, measured: pk.Array, group: Rows, parameters: Mapping[str, Parameter]
) -> dict[str, Estimate]:
    """`measured` and what `predict` returns have one row for each modulus, and samples in depth order."""
    from scipy.optimize import least_squares

    problem = _Problem(predict, measured, group, parameters)
    x = spread = problem.start()
    if problem.size:
        found = least_squares(problem.residuals, x, problem.jacobian, bounds=(0, 1), max_nfev=300)
        x = found.x
        spread = _standard_errors(found.jac, found.fun.reshape(measured.shape))
    estimates = {}
    for name, values in problem.values(x).items():
        given = parameters[name]
        if given.role == HELD:
            estimates[name] = Estimate(values, np.full(len(values), np.nan), [HELD] * len(values))
            continue
        places = problem.places[name]
        errors = spread[places] * (given.high - given.low)
        on_bound = np.abs(x[places] - 0.5) > 0.5 - _NEAR_BOUND
        # A parameter that may be zero has no size of its own to judge its error by.
        size = np.abs(values) if given.low >= 0 else given.high
        status = np.select(
            [on_bound, errors > LARGEST_RELATIVE_ERROR * size], [ON_BOUND, UNCERTAIN], given.role
        )
        estimates[name] = Estimate(values, errors, status.tolist())
    return estimates


def _standard_errors(jacobian: pk.Array, residuals: pk.Array) -> pk.Array:
    """The larger of the textbook error and Newey and West's, which allows for neighbours that err alike."""
    moduli, rows = residuals.shape
    size = jacobian.shape[1]
    variance = max(float(np.sum(residuals**2)) / max(residuals.size - size, 1), 1e-14)
    # The ridge keeps what the data do not touch finite, and as uncertain as its bounds are wide.
    inverse = np.linalg.inv(jacobian.T @ jacobian + variance * np.eye(size))
    scores = np.sum(jacobian.reshape(moduli, rows, size) * residuals[:, :, None], axis=0) @ inverse
    window = _window(residuals)
    robust = pk.newey_west_variance(scores, lags=window - 1)
    # Long windows and many parameters both leave the residuals too small.
    robust *= 1 / (1 - window / rows) * residuals.size / max(residuals.size - size, 1)
    return np.asarray(np.sqrt(np.maximum(robust, variance * np.diag(inverse))))


def _window(residuals: pk.Array) -> int:
    """How many neighbours err alike, by the modulus whose residuals are the more correlated."""
    rows = residuals.shape[1]
    lagged = np.sum(residuals[:, 1:] * residuals[:, :-1], axis=1) / (np.sum(residuals**2, axis=1) + 1e-300)
    rho = float(np.clip(lagged.max(), 0, 0.995))
    return max(pk.newey_west_lags(rho, rows), 1)
