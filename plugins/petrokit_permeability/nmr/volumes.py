"""Porosity, free and bound fluid and T2LM, from whatever a vendor delivered."""

from typing import Annotated

import attrs
import numpy as np

import petrokit as pk
from petrokit_permeability.arguments import counted, per_depth
from petrokit_permeability.nmr.bins import CUTOFFS, axis_times, bin_times, log_edges, log_mean, volume_between
from petrokit_permeability.nmr.t2_distribution import CLAY_CUTOFF
from petrokit_permeability.nmr.t2_inversion import t2_inversion
from petrokit_permeability.nmr.vendor_bins import disagreement_with_t2lm, find_bins
from petrokit_permeability.plug_matching import require_same_rows

Volume = Annotated[pk.Curve, "v/v"]

# Which of the vendors' curves count the clay-bound water in.
_TOTAL_POROSITY = ("TCMR", "MPHS", "MSIG")
_EFFECTIVE_POROSITY = ("MPHI", "MPHIA", "MPHE", "CMRP_3MS", "CMRP")
_TOTAL_BOUND_FLUID = ("BFV",)
_NOISE = 0.01  # v/v, by which a log's volumes may fail to add up
_GIVE_BINS = (
    "Bins with their times, t2_distribution(B1, B2, ..., shortest = ..., longest = ...), go in "
    "distribution=, or for the script nmr_log in --set BINS=..."
)


@attrs.frozen(eq=False, repr=False, kw_only=True)
class NmrVolumes(pk.Result):
    """What an NMR log says of the pore space. `source` tells where each curve came from.

    `bfv` is all the porosity that is not free. `cutoff` is set where one T2 divided the whole log here.
    """

    source: str
    cutoff: Annotated[pk.Quantity, "ms"] | None
    porosity: Volume
    ffi: Volume
    bfv: Volume
    t2lm: Annotated[pk.Curve, "ms"] | None
    distribution: Volume | None


@pk.model
def nmr_volumes(
    *,
    cutoff: Annotated[pk.Array, "ms", pk.valid(0), pk.nullable] | None = None,
    distribution: Volume | None = None,
    porosity: Annotated[Volume, pk.curve("PHI_NMR")] | None = None,
    ffi: Annotated[Volume, pk.curve("FFI")] | None = None,
    bvi: Annotated[Volume, pk.curve("BVI")] | None = None,
    cbw: Annotated[Volume, pk.curve("CBW")] | None = None,
    t2lm: Annotated[pk.Curve, "ms", pk.curve("T2LM")] | None = None,
    well: pk.Well,
) -> NmrVolumes:
    """Porosity, free and bound fluid and T2LM, from a vendor's volumes or bins.

    The vendor's own curves are used where the well has them: any two of porosity, free fluid and bound
    fluid will do. The rest comes from the T2 `distribution`, divided at 33 ms. Where `cutoff` is given, the
    distribution is divided there instead, and replaces the vendor's free fluid. Bound fluid is the rest of
    the porosity, so it includes clay-bound water if the porosity does.

    With no `distribution`, it takes the well's own, or bins named as a CMR's, an MRIL's or a MagTrak's, or
    inverts the well's echoes. Bins whose times do not reproduce the file's T2LM are left out.

    Range: water-wet rock; 33 ms suits sandstone, and 92 ms carbonate.
    Source: Coates, Xiao and Prammer (1999), NMR Logging Principles and Applications.

    >>> well = pk.Well("A", pk.Q([100, 101], "m"), {"TCMR": pk.Q([20, 9], "pu"), "CMFF": pk.Q([15, 1], "pu")})
    >>> well.models.nmr_volumes().bfv.values
    array([0.05, 0.08])
    """
    given = {"PHI_NMR": porosity, "FFI": ffi, "BVI": bvi, "CBW": cbw, "T2LM": t2lm}
    porosity, ffi, bvi, cbw, t2lm = (_vendor_curve(name, curve, well) for name, curve in given.items())
    total, free = _vendor_volumes(porosity, ffi, bvi, cbw)
    if distribution is not None:
        require_same_rows(well["DEPTH"], distribution)
        bins_source = "as given"
    else:
        distribution, bins_source = _distribution_of(well, porosity, t2lm, may_invert=free is None)
    cutoffs = per_depth(np.nan if cutoff is None else cutoff, len(well), "cutoff")
    if free is None:
        cutoffs = np.where(np.isnan(cutoffs), CUTOFFS["sandstone"], cutoffs)
    divided = np.isfinite(cutoffs)

    if distribution is not None:
        total = total or _Found(volume_between(distribution, 0, np.inf), "the bins")
        if divided.any():
            free = _divide(distribution, cutoffs, free)
            _warn_if_bins_miss_porosity(distribution, total)
    elif free is None or total is None:
        raise pk.PetrokitError(
            f"{well.name or 'The well'} has too few NMR curves. Any two of porosity, free fluid and bound "
            f"fluid will do; name them as in --map PHI_NMR=TPOR, or FFI, or BVI. {_GIVE_BINS}"
        )
    elif divided.any():
        raise pk.PetrokitError(
            "A T2 cut-off divides bins, but this well has none whose times are known. Leave the cut-off "
            f"out, to use the vendor's volumes. {_GIVE_BINS}"
        )
    assert free is not None

    mean = None if t2lm is None else _Found(t2lm.values, t2lm.name)
    if mean is None and distribution is not None:
        mean = _Found(log_mean(distribution.values, bin_times(distribution)), "the bins")
    _warn_if_free_exceeds_total(total, free)
    pores = np.maximum(total.values, 0)
    movable = np.clip(free.values, 0, pores)  # noise can take either a little past its limit
    sources = {"porosity": total, "free fluid": free, "T2LM": mean}
    said = [f"{name} from {found.source}" for name, found in sources.items() if found is not None]

    def log(name: str, values: pk.Array, unit: str, description: str) -> pk.Curve:
        return pk.Curve(name, values, unit, description=description, depth=well.depth)

    return NmrVolumes(
        source="; ".join(said if distribution is None else [*said, f"bins {bins_source}"]),
        cutoff=pk.Q(cutoffs[0], "ms") if np.ptp(cutoffs) == 0 else None,
        porosity=log("PHI_NMR", pores, "v/v", "NMR porosity"),
        ffi=log("FFI", movable, "v/v", "Free fluid"),
        bfv=log("BFV", pores - movable, "v/v", "Bound fluid"),
        t2lm=None if mean is None else log("T2LM", mean.values, "ms", "Logarithmic mean T2"),
        distribution=distribution,
    )


@attrs.frozen(eq=False)
class _Found:
    values: pk.Array
    source: str


def _vendor_curve(name: str, curve: pk.Curve | None, well: pk.Well) -> pk.Curve | None:
    """The curve under the file's mnemonic, which tells whether it counts clay-bound water.

    A script does not pass the mnemonic on, so it is found again by the values. Failing that it is `name`.
    """
    if curve is None or not curve.valid:  # vendors write a curve that they did not process as all nulls
        return None
    if curve.values.ndim != 1:
        raise pk.PetrokitError(f"{name} is an array curve. Give a T2 distribution as distribution=.")
    require_same_rows(well["DEPTH"], curve)
    for own in well.curves.values():
        is_kin = own.family == curve.family and own.unit and own.values.shape == curve.values.shape
        if is_kin and curve.family and np.allclose(own.to(curve.unit).values, curve.values, equal_nan=True):
            return curve.renamed(own.name)
    return curve.renamed(name)


def _vendor_volumes(
    porosity: pk.Curve | None, ffi: pk.Curve | None, bvi: pk.Curve | None, cbw: pk.Curve | None
) -> tuple[_Found | None, _Found | None]:
    """Porosity and free fluid, each as delivered or from the other curves, where that can be done."""
    total = None if porosity is None else _Found(porosity.values, porosity.name)
    free = None if ffi is None else _Found(ffi.values, ffi.name)
    if bvi is None:
        return total, free
    bound_has_clay = bvi.name.upper() in _TOTAL_BOUND_FLUID
    # Beside a total bound fluid, an effective porosity would drop clay that the vendor counted.
    is_short = bound_has_clay and porosity is not None and porosity.name.upper() in _EFFECTIVE_POROSITY
    if ffi is not None and (porosity is None or is_short):
        parts = [ffi, bvi] if cbw is None or bound_has_clay else [ffi, bvi, cbw]
        total = _Found(np.sum([part.values for part in parts], axis=0), " + ".join(p.name for p in parts))
    elif porosity is not None and ffi is None:
        free = _free_by_difference(porosity, bvi, cbw)
    return total, free


def _free_by_difference(porosity: pk.Curve, bvi: pk.Curve, cbw: pk.Curve | None) -> _Found:
    """Porosity less bound fluid, put right where only one of the two counts the clay-bound water."""
    name, bound_has_clay = porosity.name.upper(), bvi.name.upper() in _TOTAL_BOUND_FLUID
    if name in (*_TOTAL_POROSITY, *_EFFECTIVE_POROSITY):
        is_total = name in _TOTAL_POROSITY
    else:  # only the curves beside it tell which kind it is
        is_total = bound_has_clay or cbw is not None
    values, source = porosity.values - bvi.values, f"{porosity.name} - {bvi.name}"
    if is_total == bound_has_clay:
        return _Found(values, source)
    if cbw is None:
        pk.warn(
            f"nmr_volumes: free fluid is taken as {source}, though by their names only one of the two counts "
            "clay-bound water. In shaly rock give that too, as CBW."
        )
        return _Found(values, source)
    if is_total:
        return _Found(values - cbw.values, f"{source} - {cbw.name}")
    return _Found(values + cbw.values, f"{source} + {cbw.name}")


def _distribution_of(
    well: pk.Well, porosity: pk.Curve | None, t2lm: pk.Curve | None, may_invert: bool
) -> tuple[pk.Curve | None, str]:
    """The distribution that the well holds in one form or another, and where it came from."""
    array, echoes = well.curves.find("T2DIST"), well.curves.find("ECHO")
    if array is not None and array.values.ndim == 2 and axis_times(array) is not None:
        found: tuple[pk.Curve, str] | None = array.to("v/v"), array.name
    else:
        found = find_bins(well, porosity)
    if found is None:
        if may_invert and echoes is not None and axis_times(echoes) is not None:
            return t2_inversion(echoes).distribution, f"inverted from {echoes.name}"
        return None, ""
    distribution, source = found
    if doubt := disagreement_with_t2lm(distribution, t2lm):
        pk.warn(f"nmr_volumes: left out {source}: {doubt}")
        return None, ""
    return distribution, f"from {source}"


def _divide(distribution: pk.Curve, cutoffs: pk.Array, vendors: _Found | None) -> _Found:
    """Free fluid above each depth's cut-off, and the vendor's at a depth that has none."""
    divided = np.isfinite(cutoffs)
    low, high = cutoffs[divided].min(), cutoffs[divided].max()
    first, last = np.exp(log_edges(bin_times(distribution))[[0, -1]])
    if low <= first or high >= last:
        raise pk.PetrokitError(
            f"A cut-off of {low if low <= first else high:g} ms lies outside the bins, which run from "
            f"{first:.3g} to {last:.4g} ms. Check its unit."
        )
    free = volume_between(distribution, np.where(divided, cutoffs, low), np.inf)
    source = f"the bins above {low:g} ms" if low == high else f"the bins above {low:g} to {high:g} ms"
    if vendors is None or divided.all():
        return _Found(free, source)
    return _Found(np.where(divided, free, vendors.values), f"{source}, and elsewhere {vendors.source}")


def _warn_if_bins_miss_porosity(distribution: pk.Curve, total: _Found) -> None:
    """Bound fluid is then the vendor's porosity less the bins' free fluid, so it takes up their misfit."""
    misfits = []
    for shortest in (0, CLAY_CUTOFF):  # the porosity may be total or effective
        differences = volume_between(distribution, shortest, np.inf) - total.values
        misfits.append(pk.rms(differences[np.isfinite(differences)]))
    if min(misfits) > _NOISE:
        pk.warn(
            f"nmr_volumes: the bins miss {total.source} by {100 * min(misfits):.1f} p.u. rms, and bound "
            "fluid is out by as much. Check that both are on depth, and from one processing."
        )


def _warn_if_free_exceeds_total(total: _Found, free: _Found) -> None:
    excess = np.maximum(free.values - total.values, -free.values)
    count = np.count_nonzero(excess > _NOISE)
    if count > 0.02 * np.count_nonzero(np.isfinite(excess)):
        pk.warn(
            f"nmr_volumes: free fluid ({free.source}) is not between zero and the porosity ({total.source}) "
            f"at {counted(count, 'depth')}, and was held there. Check their units."
        )
