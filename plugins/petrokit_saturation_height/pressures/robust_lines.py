"""Straight lines through pressure tests, once it is said which test is on which line.

Depths are in m and pressures in bar. A test is either good, with Student's t scatter about its line; or
supercharged, and above it; or wild, as a lost seal is. Many groupings of the tests are fitted at once.
"""

from collections.abc import Sequence
from typing import NamedTuple

import attrs
import numpy as np

import petrokit as pk
from petrokit_saturation_height.arguments import GRAVITY, Flags, Rows

BAR_PER_M = GRAVITY / 100  # of a fluid of 1 g/cm3
GAS, OIL, WATER = range(3)
# Lines of one fluid share a gradient. Kinds 3 to 5 are a second gas, oil and water, with their own.
KINDS = 6

# What is known before the tests are seen. In g/cm3, for gas, oil and water:
USUAL_DENSITY, DENSITY_SPREAD = (0.2, 0.7, 1.03), (0.11, 0.09, 0.065)
_USUAL_SCATTER = 0.04  # bar; it counts as one test
_WELL_OFFSET = 0.15  # bar, by which gauges and depths differ from well to well
_WILD_SHARE, _WILD_SIZE = 0.03, 1.0  # bar
_SUPERCHARGE_SIZE = 0.5  # bar
_TIGHT_MOBILITY = 2.0  # mD/cP, at which half of all tests are supercharged
_SUPERCHARGED_SHARE = 0.04  # of tests with no mobility
_WRONG_LABEL = 0.002  # the chance that a test is labelled with another fluid than its own

_SETTLING_ROUNDS, _ROUNDS = 5, 7
_T_INFLATION = 1.5  # a fit with Student's weights (4 degrees of freedom) is less sure than they suggest


@attrs.frozen(eq=False)
class Tests:
    """The tests in order of depth. `well` numbers the wells, and `fluid` is -1 where there is no label."""

    depth: pk.Array
    pressure: pk.Array
    mobility: pk.Array
    well: Rows
    fluid: Rows
    usual_gradient: pk.Array  # by kind
    gradient_spread: pk.Array

    def __len__(self) -> int:
        return len(self.depth)

    def only(self, rows: Flags) -> "Tests":
        by_test = (self.depth[rows], self.pressure[rows], self.mobility[rows])
        return Tests(*by_test, self.well[rows], self.fluid[rows], self.usual_gradient, self.gradient_spread)


class Grouping(NamedTuple):
    """The line that each test is on, and each line's kind of fluid."""

    line: Rows
    kinds: tuple[int, ...]


@attrs.frozen(eq=False, kw_only=True)
class Lines:
    """One grouping's fit. The `terms` are each kind's gradient, and then each line's pressure at `origin`."""

    grouping: Grouping
    origin: float
    terms: pk.Array
    covariance: pk.Array
    well_offset: pk.Array  # by test
    residual: pk.Array  # by test
    kept: Flags  # by test: more likely good than not
    freedom: float
    log_evidence: float  # how well the grouping explains the tests, less the price of what was fitted

    @property
    def gradient(self) -> pk.Array:
        return self.terms[list(self.grouping.kinds)]

    @property
    def gradient_error(self) -> pk.Array:
        return np.asarray(np.sqrt(np.diag(self.covariance)[list(self.grouping.kinds)]))

    def fluid(self, line: int) -> int:
        return self.grouping.kinds[line] % 3

    def at(self, line: int, depth: float) -> float:
        return float(self.terms[KINDS + line] + self.gradient[line] * (depth - self.origin))

    def step(self, upper: int, lower: int, depth: float | pk.Array) -> tuple[pk.Array, pk.Array]:
        """The lower line's pressure less the upper's at a depth, and its standard error."""
        level, slope = np.zeros((2, len(self.terms)))
        for line, sign in ((lower, 1), (upper, -1)):
            level[KINDS + line] += sign
            slope[self.grouping.kinds[line]] += sign
        contrast = level + np.multiply.outer(depth - self.origin, slope)
        return contrast @ self.terms, np.sqrt((contrast @ self.covariance * contrast).sum(axis=-1))


def cauchy(value: pk.Array, size: float | pk.Array) -> pk.Array:
    return np.asarray(size / np.pi / (size**2 + value**2))


def _design(tests: Tests, line: Rows, kind: Rows, origin: float) -> pk.Array:
    """By grouping and test, what multiplies each gradient, each line's pressure and each well's offset."""
    wells = np.unique(tests.well, return_inverse=True)[1]
    columns = [
        (kind[..., None] == np.arange(KINDS)) * (tests.depth - origin)[:, None],
        line[..., None] == np.arange(line.max() + 1),
    ]
    if wells.any():
        columns.append(np.broadcast_to(np.eye(wells.max() + 1)[wells], (*line.shape, wells.max() + 1)))
    return np.concatenate(columns, axis=2)


def fit_lines(tests: Tests, groupings: Sequence[Grouping]) -> list[Lines]:
    """Expectation-maximisation, with a row of every array for each grouping."""
    line = np.array([grouping.line for grouping in groupings])
    kind = np.array([np.array(grouping.kinds)[grouping.line] for grouping in groupings])
    origin, middle = float(np.median(tests.depth)), float(np.median(tests.pressure))
    design = _design(tests, line, kind, origin)
    of_lines, of_wells = slice(KINDS, KINDS + line.max() + 1), slice(KINDS + line.max() + 1, None)
    exists = design[:, :, of_lines].any(axis=1)
    unknowns = exists.sum(axis=1) + [len(set(grouping.kinds)) for grouping in groupings]

    # What is expected of each term, and how firmly. A line's pressure is free; a spare one is held at zero.
    usual, firmness = np.zeros((2, len(groupings), design.shape[2]))
    usual[:, :KINDS], firmness[:, :KINDS] = tests.usual_gradient, tests.gradient_spread**-2.0
    firmness[:, of_lines], firmness[:, of_wells] = ~exists, _WELL_OFFSET**-2
    prior = firmness[:, :, None] * np.eye(design.shape[2])

    tightness = np.nan_to_num(_TIGHT_MOBILITY / np.maximum(tests.mobility, 0.02))
    supercharged = np.where(np.isnan(tests.mobility), _SUPERCHARGED_SHARE, 0.95 * tightness / (1 + tightness))
    roughness = 1 + tightness  # the variance of a good test, over that of one in the best rock
    weight = np.tile((1 - supercharged) / roughness / _USUAL_SCATTER**2, (len(groupings), 1))
    for turn in range(_SETTLING_ROUNDS + _ROUNDS):
        weighted = design.transpose(0, 2, 1) * (weight[:, None, :] / _T_INFLATION + 1e-7)
        information = weighted @ design + prior
        pull = weighted @ (tests.pressure - middle) + firmness * usual
        terms = np.linalg.solve(information, pull[..., None])[..., 0]
        residual = tests.pressure - middle - (design @ terms[..., None])[..., 0]
        squares = residual**2 / roughness
        if turn < _SETTLING_ROUNDS:  # a scale from the median first, so that wild tests cannot hold a line
            variance = 1.5 * np.median(squares, axis=1, keepdims=True) + (_USUAL_SCATTER / 2) ** 2
            weight = (1 - supercharged) / roughness / (variance + squares / 2)
            continue
        closeness = 4 / (4 + squares / variance)
        as_good = (1 - supercharged - _WILD_SHARE) * 0.375 * closeness**2.5 / np.sqrt(variance * roughness)
        as_bad = _WILD_SHARE * cauchy(residual, _WILD_SIZE)
        as_bad += 2 * supercharged * (residual > 0) * cauchy(residual, _SUPERCHARGE_SIZE)
        good = as_good / (as_good + as_bad)
        freedom = np.maximum(good.sum(axis=1) - unknowns, 0) + 1
        scatter = (1.25 * good * closeness * squares).sum(axis=1) + _USUAL_SCATTER**2
        variance = (scatter / freedom)[:, None]
        weight = 1.25 * good * closeness / roughness / variance

    # Laplace's approximation to the likelihood, averaged over the terms.
    mislabelled = (tests.fluid >= 0) & (tests.fluid != kind % 3)
    evidence = np.log(as_good + as_bad).sum(axis=1) + np.log(_WRONG_LABEL) * mislabelled.sum(axis=1)
    evidence += (np.log(np.where(firmness, firmness, 2 * np.pi)) - firmness * (terms - usual) ** 2).sum(
        axis=1
    ) / 2
    evidence -= np.linalg.slogdet(information)[1] / 2
    evidence -= (np.log(variance[:, 0]) + _USUAL_SCATTER**2 / variance[:, 0]) / 2
    kept = good > 0.5
    # One test off every line is a bad test, and not a line of its own.
    too_few = exists & ((design[:, :, of_lines] * kept[..., None]).sum(axis=1) < 2)
    evidence[too_few.any(axis=1) & line.any(axis=1)] = -np.inf

    covariance, offsets = (
        np.linalg.inv(information),
        (design[..., of_wells] @ terms[:, of_wells, None])[..., 0],
    )
    terms[:, of_lines] += middle
    return [
        Lines(
            grouping=grouping,
            origin=origin,
            terms=terms[n],
            covariance=covariance[n],
            well_offset=offsets[n],
            residual=residual[n],
            kept=kept[n],
            freedom=freedom[n],
            log_evidence=evidence[n],
        )
        for n, grouping in enumerate(groupings)
    ]
