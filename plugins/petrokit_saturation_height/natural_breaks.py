"""The boundaries that part a set of numbers into the tightest groups, by Fisher's dynamic programme."""

from collections.abc import Iterator
from itertools import islice

import numpy as np

import petrokit as pk
from petrokit_saturation_height.arguments import Rows, require

_MOST_CUTS = 600  # places at which a long log is tried
_MOST_FOUND = 8
_ENOUGH = 0.9  # of the variance
_APART = 3.5  # standard deviations between the means of groups that are truly separate


def _partitions(values: pk.Array, fewest: int) -> Iterator[Rows]:
    """For one group, two groups and so on: the rows of the sorted values at which the later groups start."""
    between = np.flatnonzero(np.diff(values) > 1e-9) + 1
    edges = np.r_[0, between[:: len(between) // _MOST_CUTS + 1], len(values)]
    sums, sizes = np.r_[0, np.cumsum(values - values.mean())][edges], edges - edges[:, None]
    # What a group from one edge to another takes off the sum of squares.
    gain = np.where(sizes >= fewest, (sums - sums[:, None]) ** 2 / np.maximum(sizes, 1), -np.inf)
    best, cuts = gain[0], np.zeros((len(edges), 0), dtype=np.intp)
    while np.isfinite(best[-1]):
        yield cuts[-1]
        totals = best[:, None] + gain
        start = totals.argmax(axis=0)
        best, cuts = totals.max(axis=0), np.column_stack([cuts[start], edges[start]])


def natural_breaks(values: pk.Array, count: int | None, fewest: int) -> tuple[pk.Array, str]:
    """The boundaries, and how their number was chosen. Each group has `fewest` values or more."""
    values = np.sort(values)
    partitions = list(islice(_partitions(values, fewest), count or _MOST_FOUND))

    def boundaries(cuts: Rows) -> pk.Array:
        return np.asarray((values[cuts - 1] + values[cuts]) / 2)

    if count is not None:
        require(
            len(partitions) == count, f"{count} types need {count * fewest} different plugs. Ask for fewer."
        )
        return boundaries(partitions[-1]), f"the tightest {count} groups"
    variances, scores = [], []
    for cuts in partitions:
        groups = np.split(values, cuts)
        means, shares = np.array([(group.mean(), len(group) / len(values)) for group in groups]).T
        variances.append(sum(group.var() * len(group) for group in groups) / len(values) + 1e-6)
        # Schwarz's criterion, for a mixture of normal groups of one width.
        density = (
            np.exp(-((values[:, None] - means) ** 2) / (2 * variances[-1])) @ shares / np.sqrt(variances[-1])
        )
        is_apart = np.all(np.diff(means) > _APART * np.sqrt(variances[-1]))
        scores.append(
            np.log(density + 1e-300).sum() - len(cuts) * np.log(len(values)) if is_apart else -np.inf
        )
    if grouped := int(np.argmax(scores)):
        return boundaries(partitions[grouped]), "the groups that the plugs fall into"
    enough = next((n for n, left in enumerate(variances) if left <= (1 - _ENOUGH) * variances[0]), -1)
    return boundaries(partitions[enough]), "a division of a continuum, since the plugs fall into no groups"
