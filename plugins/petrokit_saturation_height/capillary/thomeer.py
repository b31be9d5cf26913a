"""Thomeer's hyperbolas through one plug's curve: one for each pore system."""

from typing import NamedTuple

import numpy as np

import petrokit as pk
from petrokit_saturation_height.capillary.laboratory_tables import Plug

MOST_SYSTEMS = 3
_G_RANGE = (0.02, 3.0)
# A further system is kept only if it does all of this.
_GAIN = {2: 0.6, 3: 0.5}  # the misfit falls to this share
_GOOD_ENOUGH = 0.012  # of the pores: a misfit that needs no further system
_LEAST_SHARE = 0.04  # of the pores, in each system
_LEAST_APART = 0.4  # decades between entry pressures


class Systems(NamedTuple):
    """By pore system, the largest throats first."""

    share: pk.Array  # of the pores, at infinite pressure
    log_entry: pk.Array  # log10 of psi
    g: pk.Array

    def filled(self, pressure: pk.Array) -> pk.Array:
        return np.asarray(_hyperbolas(self, np.log10(pressure))[0] @ self.share)


def _hyperbolas(systems: Systems, decades: pk.Array) -> tuple[pk.Array, pk.Array]:
    above = np.maximum(decades[:, None] - systems.log_entry, 1e-6)
    return np.exp(-systems.g / above), above


def _refined(plug: Plug, start: Systems) -> tuple[float, Systems]:
    from scipy.optimize import least_squares

    decades, count = np.log10(plug.pressure), len(start.g)

    def residuals(unknowns: pk.Array) -> pk.Array:
        return Systems(*unknowns.reshape(3, count)).filled(plug.pressure) - plug.filled

    def slopes(unknowns: pk.Array) -> pk.Array:
        systems = Systems(*unknowns.reshape(3, count))
        shape, above = _hyperbolas(systems, decades)
        by_g = -systems.share * shape / above
        return np.hstack([shape, by_g * systems.g / above, by_g])

    low = np.repeat([0, decades[0] - 1, _G_RANGE[0]], count)
    high = np.repeat([1.5, decades[-1], _G_RANGE[1]], count)
    fit = least_squares(
        residuals, np.clip(np.ravel(start), low, high), slopes, (low, high), ftol=1e-6, max_nfev=60
    )
    terms = fit.x.reshape(3, count)
    return pk.rms(fit.fun), Systems(*terms[:, np.argsort(terms[1])])


def _best(plug: Plug, count: int) -> tuple[float, Systems]:
    """The best of several starts, each of which gives the systems other shares of the mercury."""
    total = plug.filled.max()
    splits = {
        1: [[0.0], [0.1]],
        2: [[0, 0.15], [0, 0.5], [0, 0.8]],
        3: [[0, 0.15, 0.6], [0, 0.4, 0.8], [0, 0.7, 0.9]],
    }
    fits = []
    for split in splits[count]:
        reached = total * (np.array(split) + 0.03)
        entry = np.interp(reached, np.maximum.accumulate(plug.filled), np.log10(plug.pressure)) - 0.1
        fits.append(_refined(plug, Systems(total * np.diff([*split, 1.05]), entry, np.full(count, 0.3))))
    return min(fits, key=lambda fit: fit[0])


def fit_thomeer(plug: Plug, count: int | None) -> Systems:
    """With `count` pore systems, or as many as the curve shows."""
    misfit, systems = _best(plug, count or 1)
    for more in range(2, 1 if count else MOST_SYSTEMS + 1):
        if misfit < _GOOD_ENOUGH or np.count_nonzero(plug.filled > 0) < 5 * more:
            break
        new_misfit, new = _best(plug, more)
        is_distinct = new.share.min() >= _LEAST_SHARE and np.diff(new.log_entry).min() >= _LEAST_APART
        if is_distinct and new_misfit < _GAIN[more] * misfit:
            misfit, systems = new_misfit, new
    return systems
