"""What lies between one line and the next, a contact or a barrier, and how likely the whole picture is."""

from collections.abc import Iterator

import attrs
import numpy as np

import petrokit as pk
from petrokit_saturation_height.pressures.robust_lines import BAR_PER_M, OIL, WATER, Lines, Tests, cauchy

# The odds of each thing before the tests are seen, against those of a contact somewhere among them.
_BARRIER_ODDS, _STEP_SIZE = 0.1, 1.0  # bar
_OTHER_WELL_ODDS, _OTHER_WELL_STEP = 0.5, 3.0  # of a well at a pressure of its own; bar
_NEW_FLUID_AT_BARRIER = 0.3
_SECOND_GRADIENT = 0.03  # of a second gas, oil or water
# Just above free water, the rock that oil has not entered still gives the water's pressure.
_ENTRY_HEIGHT, _ENTRY_ODDS = 10.0, 0.05  # m
# Few oils are heavier than this in the reservoir, and no water is much lighter.
_OIL_OR_WATER, _OVERLAP = 0.9, 0.025  # g/cm3
_USUAL_CONTRAST = 0.1  # g/cm3; fluids closer than this seldom meet
_LEAST_SPAN = 20.0  # m


@attrs.frozen(eq=False)
class Boundary:
    """Two lines, with the deepest good test of the upper (`top`) and the shallowest of the lower (`base`)."""

    lines: Lines
    upper: int
    lower: int
    top: float
    base: float
    contact_odds: float = 0.0
    barrier_odds: float = 0.0

    @property
    def contact_share(self) -> float:
        return self.contact_odds / (self.contact_odds + self.barrier_odds)

    @property
    def reach(self) -> float:
        """The deepest that a contact here could be."""
        return max(self.top, self.base) + _ENTRY_HEIGHT * (self.lines.fluid(self.lower) == WATER)

    def crossing_above(self, depth: pk.Array) -> pk.Array:
        """The chance that the lines cross above each depth and where a contact can be, by Fieller's rule."""
        from scipy.special import stdtr

        base = max(self.top, self.base)
        ends = np.concatenate([[self.top, base], np.clip(depth, self.top, self.reach)])
        step, error = self.lines.step(self.upper, self.lower, ends)
        chance = stdtr(self.lines.freedom + 1, step / error)
        between = np.where(ends[2:] < base, chance[2:], chance[1]) - chance[0]
        return np.asarray(np.maximum(between, 0) + _ENTRY_ODDS * np.maximum(chance[2:] - chance[1], 0))


@attrs.frozen(eq=False)
class Interpretation:
    lines: Lines
    boundaries: tuple[Boundary, ...]
    score: float  # the logarithm of its probability, but for a constant

    def contact_below(self, line: int) -> Boundary | None:
        below = [one for one in self.boundaries if one.upper == line]
        return max(below, key=lambda one: one.contact_share, default=None)


def _neighbours(tests: Tests, lines: Lines) -> Iterator[tuple[int, int, float, float]]:
    """Each pair of lines that follow one another down a well; or, failing that, from one well to another."""
    line, depth, well = lines.grouping.line[lines.kept], tests.depth[lines.kept], tests.well[lines.kept]
    count = len(lines.grouping.kinds)
    if count == 1:
        return
    shallowest, deepest = np.full(count, np.inf), np.full(count, -np.inf)
    np.minimum.at(shallowest, line, depth)
    np.maximum.at(deepest, line, depth)
    order = np.argsort(well, kind="stable")
    line, depth, well = line[order], depth[order], well[order]
    tops: dict[tuple[int, int], float] = {}
    bases: dict[tuple[int, int], float] = {}
    for row in np.flatnonzero((line[1:] != line[:-1]) & (well[1:] == well[:-1])):
        pair = int(line[row]), int(line[row + 1])
        bases[pair] = min(bases.get(pair, np.inf), depth[row + 1])
        if lines.fluid(pair[0]) == lines.fluid(pair[1]):  # a contact is level, but a barrier may dip
            tops[pair] = max(tops.get(pair, -np.inf), depth[row])
    for upper in sorted(set(range(count)) - {upper for upper, _ in bases}):
        deeper = np.flatnonzero(shallowest > deepest[upper])
        if len(deeper):
            lower = int(deeper[shallowest[deeper].argmin()])
            bases[upper, lower] = shallowest[lower]
    for (upper, lower), base in bases.items():
        yield upper, lower, float(tops.get((upper, lower), deepest[upper])), float(base)


def _boundary(tests: Tests, lines: Lines, upper: int, lower: int, top: float, base: float) -> Boundary:
    span = max(tests.depth[-1] - tests.depth[0], _LEAST_SPAN)
    step, error = lines.step(upper, lower, (top + base) / 2)
    room = (max(base - top, 0) / span + 1 / len(tests)) / 2  # a wide gap more likely hides a barrier
    barrier = _BARRIER_ODDS * room * float(cauchy(step, _STEP_SIZE + error))
    if lines.fluid(upper) != lines.fluid(lower):
        barrier *= _NEW_FLUID_AT_BARRIER
    found = Boundary(lines, upper, lower, top, base, barrier_odds=barrier)
    steeper = lines.gradient[lower] - lines.gradient[upper]
    if lines.fluid(upper) >= lines.fluid(lower) or steeper <= 0:
        return found
    chance = found.crossing_above(np.array([found.reach]))[0]
    rarity = min(steeper / BAR_PER_M / _USUAL_CONTRAST, 1) ** 2
    return attrs.evolve(found, contact_odds=rarity * chance / (span * steeper))


def interpret(tests: Tests, lines: Lines) -> Interpretation:
    """Add to the fit's evidence the odds of each line's pressure, given a neighbour's."""
    boundaries = [_boundary(tests, lines, *pair) for pair in _neighbours(tests, lines)]
    kinds = lines.grouping.kinds
    score = lines.log_evidence + np.log(_SECOND_GRADIENT) * sum(kind > WATER for kind in set(kinds))
    for kind in set(kinds):
        excess = lines.terms[kind] / BAR_PER_M - _OIL_OR_WATER
        score -= (max({OIL: excess, WATER: -excess}.get(kind % 3, 0), 0) / _OVERLAP) ** 2 / 2
    family = list(range(len(kinds)))  # of lines that are tied to one another, the number of one
    for one in sorted(boundaries, key=lambda one: -one.contact_odds - one.barrier_odds):
        old, new = sorted((family[one.upper], family[one.lower]), reverse=True)
        odds = one.contact_odds + one.barrier_odds
        score += np.log(odds if old != new else min(odds, 1 / len(tests)))
        family = [new if number == old else number for number in family]
    for line in set(family) - {0}:
        depth = float(tests.depth[lines.grouping.line == line].mean())
        offset = min(abs(lines.at(other, depth) - lines.at(line, depth)) for other in range(line))
        score += np.log(_OTHER_WELL_ODDS * float(cauchy(np.asarray(offset), _OTHER_WELL_STEP)))
    return Interpretation(lines, tuple(boundaries), float(score))
