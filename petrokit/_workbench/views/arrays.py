"""Arrays travel beside a view's JSON, named by their content, so that an unchanged curve is sent once."""

import hashlib
import math
from typing import Any

import numpy as np

KEY_LENGTH = 24  # a multiple of 8, so that the numbers after it stay aligned


class Arrays:
    def __init__(self) -> None:
        self.by_key: dict[str, bytes] = {}

    def values(self, values: Any) -> str:
        """Seven digits are more than a screen shows."""
        with np.errstate(over="ignore"):
            return self._add("f", np.asarray(values, dtype="<f4"))

    def depths(self, depths: Any) -> str:
        return self._add("d", np.asarray(depths, dtype="<f8"))

    def shades(self, shades: Any) -> str:
        return self._add("b", np.asarray(shades, dtype=np.uint8))

    def _add(self, kind: str, array: np.ndarray) -> str:
        data = array.tobytes()
        key = (kind + hashlib.sha1(data, usedforsecurity=False).hexdigest())[:KEY_LENGTH]
        self.by_key[key] = data
        return key


def finite(value: float) -> float | None:
    """JSON has no NaN."""
    return float(value) if math.isfinite(value) else None
