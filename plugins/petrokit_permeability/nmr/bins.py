"""T2 bins: making them, reading them from a curve, and splitting them on log T2."""

from collections.abc import Sequence

import numpy as np

import petrokit as pk
from petrokit_permeability.arguments import Lithology, per_depth, require_positive

CUTOFFS: dict[Lithology, float] = {"sandstone": 33.0, "carbonate": 92.0}  # ms
MOST_BINS = 512
_MOST_EVEN_BINS = 15


def make_bins(
    t2: Sequence[float] | None, count: int, shortest: float | None, longest: float | None
) -> pk.Array:
    """The listed bin times, or else `count` of them, log-spaced."""
    if t2 is None:
        if shortest is None or longest is None:
            raise pk.PetrokitError(
                "The bins' times are missing. Give t2=, a list of them, or shortest= and longest= for "
                "log-spaced bins. The vendor's log heading states them; t2_distribution also has preset=."
            )
        require_positive(shortest=shortest, longest=longest)
        if shortest >= longest:
            raise pk.PetrokitError(f"shortest ({shortest:g} ms) must be less than longest ({longest:g} ms).")
    elif shortest is not None or longest is not None:
        raise pk.PetrokitError("Give either t2=, or shortest= and longest=, but not both.")
    else:
        count = len(t2)
    if not 2 <= count <= MOST_BINS:
        raise pk.PetrokitError(f"A T2 distribution has 2 to {MOST_BINS} bins, not {count:,}.")
    return require_rising(
        np.geomspace(shortest or 1, longest or 1, count) if t2 is None else np.array(t2), "bin times"
    )


def require_rising(times: pk.Array, what: str) -> pk.Array:
    if not (np.all(times > 0) and np.all(np.diff(times) > 0)):
        raise pk.PetrokitError(f"The {what} must be above zero, in rising order, and free of nulls.")
    return times


def axis_times(curve: pk.Curve) -> pk.Array | None:
    """The curve's axis in ms, if it has one and that is a time."""
    if curve.axis is None or curve.axis.dimensionality != pk.Q(1, "ms").dimensionality:
        return None
    return np.asarray(curve.axis.m_as("ms"), dtype=float)


def bin_times(distribution: pk.Curve) -> pk.Array:
    times = axis_times(distribution)
    if distribution.values.ndim != 2 or times is None or len(times) < 2:
        raise pk.PetrokitError(
            f"{distribution.name} is not a T2 distribution that knows its bin times. Make one with "
            "t2_inversion, or from a vendor's bins with t2_distribution."
        )
    steps = np.diff(require_rising(times, f"bin times of {distribution.name}"))
    if len(times) > _MOST_EVEN_BINS and np.allclose(steps, steps[0], rtol=1e-3):
        raise pk.PetrokitError(
            f"{distribution.name} is evenly spaced in time, so it holds echo trains. Use t2_inversion first."
        )
    return times


def log_edges(t2: pk.Array) -> pk.Array:
    """ln T2 at the bins' edges: half way between bins, and as far again beyond the outer ones."""
    centres = np.log(t2)
    inner = (centres[1:] + centres[:-1]) / 2
    return np.concatenate([[2 * centres[0] - inner[0]], inner, [2 * centres[-1] - inner[-1]]])


def share_below(t2: pk.Array, cutoff: pk.Array | float) -> pk.Array:
    """The share of each bin that lies below the cut-off; a row of shares for each, given several."""
    edges = log_edges(t2)
    with np.errstate(divide="ignore"):
        share: pk.Array = np.clip((np.log(cutoff)[..., None] - edges[:-1]) / np.diff(edges), 0, 1)
    return share


def volume_between(distribution: pk.Curve, low: pk.Array | float, high: pk.Array | float) -> pk.Array:
    t2 = bin_times(distribution)
    for limit in (low, high):
        per_depth(np.asarray(limit), len(distribution), "The cut-off")
    if np.any(np.greater(low, high)):
        raise pk.PetrokitError("The lower T2 cut-off is above the upper one. Check their order and units.")
    volume: pk.Array = (distribution.values * (share_below(t2, high) - share_below(t2, low))).sum(axis=1)
    return volume


def log_mean(amplitudes: pk.Array, t2: pk.Array) -> pk.Array:
    total = amplitudes.sum(axis=-1)
    mean: pk.Array = np.exp(amplitudes @ np.log(t2) / np.where(total > 0, total, np.nan))
    return mean


def time_reaching(amplitudes: pk.Array, t2: pk.Array, volume: pk.Array) -> pk.Array:
    """The T2 at which each row's cumulative volume first reaches `volume`; null if it never does."""
    rows, edges = np.arange(len(amplitudes)), log_edges(t2)
    cumulative = np.cumsum(amplitudes, axis=1)
    reached = (cumulative >= volume[:, None] * (1 - 1e-12)) & (amplitudes > 0)
    index = reached.argmax(axis=1)
    found = reached.any(axis=1) & np.isfinite(cumulative[:, -1])
    unused = (cumulative[rows, index] - volume) / np.where(found, amplitudes[rows, index], np.nan)
    times: pk.Array = np.exp(edges[index + 1] - unused * np.diff(edges)[index])
    return times


def as_distribution(amplitudes: pk.Array, t2: pk.Array, depth: pk.Curve | None) -> pk.Curve:
    amplitudes.flags.writeable = False  # spares the curve a copy
    return pk.Curve(
        "T2DIST", amplitudes, "v/v", description="T2 distribution", depth=depth, axis=pk.Q(t2, "ms")
    )
