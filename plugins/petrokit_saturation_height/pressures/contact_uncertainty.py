"""Contacts and barriers as all the likely interpretations see them, each counted by its probability."""

from collections.abc import Callable, Sequence

import attrs
import numpy as np

import petrokit as pk
from petrokit_saturation_height.pressures.contacts_and_barriers import Boundary, Interpretation

CONFIDENCE = 0.95


@attrs.frozen
class Contact:
    """`probability` is that of there being a contact. If there is, it lies between the two limits."""

    probability: float
    depth: float
    shallowest: float
    deepest: float

    @property
    def error(self) -> float:
        return max(self.depth - self.shallowest, self.deepest - self.depth)


class Average:
    def __init__(self, interpretations: Sequence[Interpretation]) -> None:
        weights = np.exp([one.score - interpretations[0].score for one in interpretations])
        self.best = interpretations[0]
        self._weighted = list(zip(interpretations, (weights / weights.sum()).tolist(), strict=True))

    def typical_test(self, line: int) -> int:
        """The test that stands for a line of the best interpretation, in the others too."""
        rows = np.flatnonzero((self.best.lines.grouping.line == line) & self.best.lines.kept)
        return int(rows[(len(rows) - 1) // 2]) if len(rows) else 0

    def _chance(self, holds: Callable[[Interpretation], bool]) -> float:
        return sum(weight for one, weight in self._weighted if holds(one))

    def chance_of_fluid(self, line: int) -> float:
        test, fluid = self.typical_test(line), self.best.lines.fluid(line)
        return self._chance(lambda one: one.lines.fluid(one.lines.grouping.line[test]) == fluid)

    def chance_of_barrier(self, boundary: Boundary) -> float:
        """That no run of contacts leads from the one line's typical test to the other's."""
        above, below = self.typical_test(boundary.upper), self.typical_test(boundary.lower)
        connected = 0.0
        for one, weight in self._weighted:
            line, wanted = one.lines.grouping.line[[above, below]]
            while line != wanted and (contact := one.contact_below(line)) and contact.contact_odds:
                line, weight = contact.lower, weight * contact.contact_share
            connected += weight * (line == wanted)
        return 1 - connected

    def contact(self, line: int, fluid: int) -> Contact | None:
        """Where `fluid` starts, going down from a line of the best interpretation through contacts alone."""
        test = self.typical_test(line)
        found: list[tuple[Boundary, float]] = []
        for one, weight in self._weighted:
            at = one.lines.grouping.line[test]
            while (contact := one.contact_below(at)) and contact.contact_odds:
                at, weight = contact.lower, weight * contact.contact_share
                if one.lines.fluid(at) == fluid:
                    found.append((contact, weight))
                    break
        probability = sum(weight for _, weight in found)
        if probability < 0.01:
            return None
        shares = [
            (one, weight / probability / one.crossing_above(np.array([one.reach]))[0])
            for one, weight in found
        ]

        def chance_above(depths: pk.Array) -> pk.Array:
            return np.asarray(sum(share * one.crossing_above(depths) for one, share in shares))

        # A coarse grid finds where the probability lies, and a fine one reads it.
        grid = np.linspace(min(one.top for one, _ in found), max(one.reach for one, _ in found), 200)
        first, last = np.searchsorted(np.maximum.accumulate(chance_above(grid)), [0.01, 0.99])
        grid = np.linspace(grid[max(first - 1, 0)], grid[min(last, len(grid) - 1)], 400)
        levels = [0.5, (1 - CONFIDENCE) / 2, (1 + CONFIDENCE) / 2]
        return Contact(probability, *np.interp(levels, np.maximum.accumulate(chance_above(grid)), grid))
