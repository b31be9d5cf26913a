"""How likely each depth shift between two logs is, all along the hole.

One window's best correlation often locks on to the wrong bed. Here the shift is instead the state of a hidden
Markov model, along with its rate of change (the cable's stretch) and the polarity: whether the logs move
together, against each other, or are unrelated there. The forward-backward algorithm weighs every path down
the hole by all the evidence.
"""

import attrs
import numpy as np

import petrokit as pk
from petrokit_logs.quality.log_pair import LogPair

_BLOCK = 1.5  # m of hole that share one state
_POLARITIES = np.array([1, -1, 0])
_CORRELATIONS = (0.3, 0.55, 0.8)  # how well related logs may agree in one block
_STRETCHES = np.array([-1, -0.65, -0.38, -0.17, 0, 0.17, 0.38, 0.65, 1])  # as shares of the greatest
_GREATEST_STRETCHES = (0.01, 0.03, 0.06, 0.13)  # m of shift a metre; the logs choose among these
_TRUST = 1.5  # times Bartlett's count of readings; at 2, unrelated logs start to match
# The chances, in each block, of a change of state.
_NEXT_STRETCH = 0.1
_FLIP = 0.001  # to each other polarity
_JUMP = 1e-5  # to any state, as at a splice or where a tool stuck


@attrs.frozen(eq=False)
class Alignment:
    """`chances[block, k]` is the probability that the log must move down by `shifts[k]` there, in metres."""

    depth: pk.Array
    shifts: pk.Array
    chances: pk.Array

    def best(self) -> pk.Array:
        """The mean shift near each block's likeliest, which leaves out a rival peak on another bed."""
        near = np.abs(self.shifts - self.shifts[self.chances.argmax(axis=1), None]) <= 0.5
        weights = self.chances * near
        found: pk.Array = weights @ self.shifts / weights.sum(axis=1)
        return found

    def chance_within(self, tolerance: float, of: pk.Array) -> pk.Array:
        """By block, the probability that the true shift is this near to `of`."""
        step = self.shifts[1] - self.shifts[0]
        inside = np.clip((tolerance - np.abs(self.shifts - of[:, None])) / step + 0.5, 0, 1)
        chance: pk.Array = (self.chances * inside).sum(axis=1)
        return chance


def _likelihoods(pair: LogPair) -> pk.Array:
    """By block, polarity and shift: how much likelier the two logs are than if they were unrelated."""
    has_log, has_reference = ~np.isnan(pair.log) * 1.0, ~np.isnan(pair.reference) * 1.0
    share = pair.block_means(has_log, has_reference)[:, None]
    squares = (pair.block_means(pair.log**2, has_reference) + pair.block_means(has_log, pair.reference**2))[
        :, None
    ]
    product = pair.block_means(pair.log, pair.reference)[:, None]
    readings = _TRUST * pair.readings()
    total = np.zeros((len(product), len(_POLARITIES), len(pair.shifts)))
    for strength in _CORRELATIONS:  # the ratio of a bivariate normal density to that of two unrelated ones
        r = strength * _POLARITIES[:, None]
        each = (r * product - r**2 * squares / 2) / (1 - r**2) - share * np.log1p(-(r**2)) / 2
        total += np.exp(np.clip(readings * each, -50, 50))
    return total / len(_CORRELATIONS)


def _turns() -> pk.Array:
    """The chances of passing from each polarity and stretch to each other. The matrix is symmetric."""
    stretch = _NEXT_STRETCH * (np.eye(len(_STRETCHES), k=1) + np.eye(len(_STRETCHES), k=-1))
    stretch += np.diag(1 - stretch.sum(axis=0))
    polarity = _FLIP + np.eye(len(_POLARITIES)) * (1 - _FLIP * len(_POLARITIES))
    return np.asarray(np.kron(polarity, stretch), dtype=float)


def _moves(shifts: pk.Array, greatest: float) -> pk.Array:
    """For each polarity and stretch, the chances [to, from] of the next shift. `greatest` is a block's."""
    miss = shifts[:, None] - shifts - np.tile(_STRETCHES, len(_POLARITIES))[:, None, None] * greatest
    moves: pk.Array = np.maximum(1 - np.abs(miss) / (shifts[1] - shifts[0]), 0)  # shared between two shifts
    return moves


def _one_way(likelihoods: pk.Array, moves: pk.Array) -> tuple[float, pk.Array]:
    """The log-likelihood of all the blocks; and each one's chances of every state, given those before it."""
    turns, evidence = _turns(), 0.0
    beliefs = np.empty((len(likelihoods), *moves.shape[:2]))
    belief = np.full(moves.shape[:2], 1 / beliefs[0].size)
    for block, seen in enumerate(likelihoods[:, :, None, :]):
        beliefs[block] = belief
        belief = (belief.reshape(len(_POLARITIES), len(_STRETCHES), -1) * seen).reshape(belief.shape)
        total = belief.sum()
        evidence += np.log(total)
        belief = (moves @ (turns @ belief)[:, :, None])[:, :, 0] / total + _JUMP / belief.size
    return evidence, beliefs


def align(log: pk.Curve, reference: pk.Curve, max_shift: float) -> Alignment | None:
    """None if the two logs have too little hole in common."""
    pair = LogPair.of(log, reference, max_shift, _BLOCK)
    if pair is None:
        return None
    likelihoods, block = _likelihoods(pair), pair.size * (pair.grid[1] - pair.grid[0])
    choices = (_moves(pair.shifts, greatest * block) for greatest in _GREATEST_STRETCHES)
    _, from_above, moves = max(((*_one_way(likelihoods, m), m) for m in choices), key=lambda tried: tried[0])
    from_below = _one_way(likelihoods[::-1], moves.transpose(0, 2, 1))[1][::-1]
    states = (from_above * from_below).reshape(len(likelihoods), len(_POLARITIES), len(_STRETCHES), -1)
    chances = (states.sum(axis=2) * likelihoods).sum(axis=1)
    return Alignment(pair.depth, pair.shifts, chances / chances.sum(axis=1, keepdims=True))
