"""A pandas Series brings its own depths, which must not be dropped without a look."""

import sys
from collections.abc import Iterable
from typing import Any

import numpy as np

from petrokit._base.errors import PetrokitError


def series_index(value: Any) -> Any:
    """The index of a Series, unless it is the plain 0, 1, 2. None for anything else."""
    pandas = sys.modules.get("pandas")
    if pandas is None or not isinstance(value, pandas.Series):
        return None
    index = value.index.to_numpy()
    return None if np.array_equal(index, np.arange(len(index))) else index


def refuse_misaligned_series(values: Iterable[Any], depth: Any) -> None:
    """Each Series among the values must be indexed like the others, and by `depth` if that is a Curve."""
    indexes = [index for index in map(series_index, values) if index is not None]
    if indexes and depth is not None:
        indexes.append(depth.values)
    if not all(np.array_equal(index, indexes[0]) for index in indexes[1:]):
        raise PetrokitError(
            "The index of a pandas Series differs from the depths of the other logs. Reindex it to those, "
            "or give series.to_numpy() if its rows are already in their order."
        )
