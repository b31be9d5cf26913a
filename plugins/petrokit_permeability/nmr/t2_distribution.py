"""What a T2 distribution gives: volumes, its log mean, and other bins."""

from collections.abc import Sequence
from typing import Annotated

import numpy as np

import petrokit as pk
from petrokit_permeability.arguments import Cutoff, Distribution, Lithology, per_depth
from petrokit_permeability.nmr.bins import (
    CUTOFFS,
    as_distribution,
    bin_times,
    log_edges,
    log_mean,
    make_bins,
    share_below,
    volume_between,
)
from petrokit_permeability.nmr.vendor_bins import Tool, disagreement_with_t2lm, preset_times
from petrokit_permeability.plug_matching import require_same_rows

Volume = Annotated[pk.Curve, "v/v"]
CLAY_CUTOFF = 3.0  # ms
_SPECTRAL_SLOPES: dict[Lithology, float] = {"sandstone": 0.0618, "carbonate": 0.0113}  # 1/ms


@pk.model
def t2_distribution(
    *bins: Annotated[pk.Curve, "v/v"],
    t2: Sequence[Annotated[float, "ms"]] | None = None,
    shortest: Annotated[float, "ms"] | None = None,
    longest: Annotated[float, "ms"] | None = None,
    preset: Tool | None = None,
    t2lm: Annotated[pk.Curve, "ms", pk.curve("T2LM")] | None = None,
) -> Volume:
    """A T2 distribution from a vendor's bins: a curve for each bin, or one array curve.

    The times of the bins' centres are `t2`, or are log-spaced from `shortest` to `longest`, or are a tool's
    `preset`. Give the curves shortest first. For a single laboratory spectrum, give its amplitudes as the
    only curve. It warns if the times do not reproduce `t2lm`, the file's own log mean.

    Range: 2 to 512 bins.
    Source: the presets were inferred from public logs, not from vendors' documents.

    >>> pk.models.t2_distribution(pk.Q([[2, 6, 12]], "pu"), t2=pk.Q([4, 32, 256], "ms")).axis
    <[  4.  32. 256.] ms>
    """
    if not bins:
        raise pk.PetrokitError("Give the bin curves first: t2_distribution(P1, P2, P3, t2 = ...).")
    depth = bins[0].depth
    if len(bins) == 1 and bins[0].values.ndim == 1:
        if depth is not None:
            raise pk.PetrokitError(
                f"{bins[0].name} is one bin only. Give all the bin curves, shortest first."
            )
        amplitudes = bins[0].values[None].copy()
    else:
        require_same_rows(*bins)
        amplitudes = np.column_stack([curve.values for curve in bins])
    if preset is None:
        times = make_bins(t2, amplitudes.shape[1], shortest, longest)
    elif t2 is None and shortest is None and longest is None:
        times = preset_times(preset, amplitudes.shape[1])
    else:
        raise pk.PetrokitError("Give either preset=, or the bins' times, but not both.")
    if len(times) != amplitudes.shape[1]:
        raise pk.PetrokitError(f"There are {len(times)} times in t2 for {amplitudes.shape[1]} bins.")
    total = amplitudes.sum(axis=1)
    if np.isfinite(total).any() and (usual := np.nanmedian(total)) > 1.1:
        raise pk.UnitError(
            f"The bins add up to {100 * usual:,.0f} % porosity. If they are in percent, state that: "
            f"--unit {bins[0].name}=pu for each, or pk.Q(values, 'pu')."
        )
    distribution = as_distribution(amplitudes, times, depth)
    if doubt := disagreement_with_t2lm(distribution, t2lm):
        pk.warn(f"t2_distribution: {doubt}")
    return distribution


@pk.model
def rebin_t2(
    distribution: Distribution,
    *,
    bins: int = 64,
    shortest: Annotated[float, "ms"] | None = None,
    longest: Annotated[float, "ms"] | None = None,
    t2: Sequence[Annotated[float, "ms"]] | None = None,
) -> Volume:
    """The distribution on other bins, with the same porosity.

    Each old bin is shared among the new ones by their overlap in log T2; what lies beyond them goes to the
    end bins. The new bins are `t2`, or `bins` log-spaced ones, by default over the old range.

    Range: 2 to 512 bins.
    Source: none; this is conservative resampling.

    >>> fine = pk.models.t2_distribution(pk.Q([1, 2, 3, 4], "pu"), t2=[2, 4, 8, 16])
    >>> pk.models.rebin_t2(fine, t2=[2, 16]).values
    array([[0.03, 0.07]])
    """
    old = bin_times(distribution)
    if t2 is None:
        shortest, longest = old[0] if shortest is None else shortest, old[-1] if longest is None else longest
    new = make_bins(t2, bins, shortest, longest)
    edges = np.concatenate([[0], np.exp(log_edges(new)[1:-1]), [np.inf]])
    shares = np.diff(share_below(old, edges), axis=0)
    return as_distribution(distribution.values @ shares.T, new, distribution.depth)


def _curve_like(name: str, values: pk.Array, distribution: pk.Curve, unit: str = "v/v") -> pk.Curve:
    return pk.Curve(name, values, unit, depth=distribution.depth)


@pk.model
def porosity_nmr(
    distribution: Distribution, *, above: Cutoff | None = None, below: Cutoff | None = None
) -> Volume:
    """NMR porosity: all of it, or that between two T2 cut-offs.

    The sum of the bins. The bin that a cut-off falls in is split on log T2. `above` 3 ms gives effective
    porosity, and `below` 3 ms the clay-bound water.

    Range: any T2 distribution.
    Source: Coates, Xiao and Prammer (1999), NMR Logging Principles and Applications.

    >>> bins = pk.models.t2_distribution(pk.Q([2, 6, 12], "pu"), t2=[1, 10, 100])
    >>> pk.models.porosity_nmr(bins, above=pk.Q(10, "ms")).values
    array([0.15])
    """
    volume = volume_between(distribution, 0 if above is None else above, np.inf if below is None else below)
    return _curve_like("PHI_NMR", volume, distribution)


@pk.model
def t2_log_mean(distribution: Distribution) -> Annotated[pk.Curve, "ms"]:
    """The logarithmic mean T2, T2LM.

    T2LM = exp(Σ f ln T2 / Σ f).

    Range: null where there is no porosity.
    Source: Kenyon, Day, Straley and Willemsen (1988).

    >>> pk.models.t2_log_mean(pk.models.t2_distribution(pk.Q([5, 5], "pu"), t2=[10, 1000])).values
    array([100.])
    """
    return _curve_like("T2LM", log_mean(distribution.values, bin_times(distribution)), distribution, "ms")


@pk.model
def cbw_cutoff(distribution: Distribution, clay_cutoff: Cutoff = CLAY_CUTOFF) -> Volume:
    """Clay-bound water, by a T2 cut-off.

    The porosity below `clay_cutoff`, with the bin that it falls in split on log T2.

    Range: the echo spacing must be short enough to see the clay, about 0.6 ms or less.
    Source: Coates, Xiao and Prammer (1999), NMR Logging Principles and Applications.

    >>> pk.models.cbw_cutoff(pk.models.t2_distribution(pk.Q([2, 6, 12], "pu"), t2=[1, 9, 81])).values
    array([0.02])
    """
    return _curve_like("CBW", volume_between(distribution, 0, clay_cutoff), distribution)


@pk.model
def bvi_cutoff(
    distribution: Distribution,
    cutoff: Cutoff | None = None,
    *,
    clay_cutoff: Cutoff = CLAY_CUTOFF,
    preset: Lithology = "sandstone",
) -> Volume:
    """Capillary-bound fluid, BVI, by T2 cut-offs.

    The porosity between `clay_cutoff` and `cutoff`, which is 33 ms in sandstone and 92 ms in carbonate
    unless given. A `clay_cutoff` of 0 gives all the bound fluid.

    Range: water-wet rock; viscous oil counts as bound.
    Source: Straley and others (1997) for 33 ms; Chang and others (1994) for 92 ms.

    >>> bins = pk.models.t2_distribution(pk.Q([2, 6, 12], "pu"), t2=[1, 9, 81])
    >>> pk.models.bvi_cutoff(bins, pk.Q(27, "ms")).values
    array([0.06])
    """
    high = CUTOFFS[preset] if cutoff is None else cutoff
    return _curve_like("BVI", volume_between(distribution, clay_cutoff, high), distribution)


@pk.model
def ffi_cutoff(
    distribution: Distribution, cutoff: Cutoff | None = None, *, preset: Lithology = "sandstone"
) -> Volume:
    """Free fluid, FFI, by a T2 cut-off.

    The porosity above `cutoff`, which is 33 ms in sandstone and 92 ms in carbonate unless given.

    Range: water-wet rock.
    Source: Straley and others (1997) for 33 ms; Chang and others (1994) for 92 ms.

    >>> bins = pk.models.t2_distribution(pk.Q([2, 6, 12], "pu"), t2=[1, 9, 81])
    >>> pk.models.ffi_cutoff(bins, pk.Q(27, "ms")).values
    array([0.12])
    """
    low = CUTOFFS[preset] if cutoff is None else cutoff
    return _curve_like("FFI", volume_between(distribution, low, np.inf), distribution)


@pk.model
def bvi_spectral(
    distribution: Distribution,
    *,
    m: Annotated[pk.Array, "1/ms", pk.valid(0)] | None = None,
    b: Annotated[float, pk.valid(0)] = 1.0,
    clay_cutoff: Cutoff = CLAY_CUTOFF,
    preset: Lithology = "sandstone",
) -> Volume:
    """Spectral bound fluid: every pore keeps a film of water, and small pores keep more.

    BVI = Σ f min(1, 1/(m T2 + b)), over the bins above `clay_cutoff`. Unless given, m is 0.0618/ms in
    sandstone and 0.0113/ms in carbonate.

    Range: water-wet, water-filled pores; light hydrocarbon makes it read low.
    Source: Coates, Marschall, Mardon and Galford (1997).

    >>> bins = pk.models.t2_distribution(pk.Q([6, 12], "pu"), t2=[10, 100])
    >>> pk.models.bvi_spectral(bins).values.round(4)
    array([0.0538])
    """
    t2, count = bin_times(distribution), len(distribution)
    slope = per_depth(np.array(_SPECTRAL_SLOPES[preset]) if m is None else m, count, "m")[:, None]
    kept = 1 - share_below(t2, per_depth(clay_cutoff, count, "clay_cutoff"))
    weights = np.minimum(1, 1 / (slope * t2 + b)) * kept
    return _curve_like("BVI", (distribution.values * weights).sum(axis=1), distribution)


@pk.model
def swi_nmr(
    porosity: Annotated[pk.Array, "v/v", pk.curve("PHI_NMR"), pk.valid(0, 1)],
    bvi: Annotated[pk.Array, "v/v", pk.curve("BVI"), pk.valid(0, 1)],
) -> Annotated[pk.Array, "v/v"]:
    """Irreducible water saturation from bound fluid.

    Swi = BVI/φ. Count clay-bound water in both, or in neither.

    Range: null where BVI exceeds the porosity by more than rounding (0.1 p.u.).
    Source: Coates, Xiao and Prammer (1999), NMR Logging Principles and Applications.

    >>> pk.models.swi_nmr(0.2, pk.Q(5, "pu"))
    <0.25 v/v>
    """
    return np.where((porosity > 0) & (bvi <= porosity + 1e-3), np.minimum(bvi / porosity, 1), np.nan)
