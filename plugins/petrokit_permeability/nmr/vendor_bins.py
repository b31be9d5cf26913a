"""Vendors' T2 bins: the times of each tool's, their mnemonics, and a check of the times against T2LM."""

import re
from typing import Literal

import numpy as np

import petrokit as pk
from petrokit_permeability.nmr.bins import as_distribution, bin_times, log_mean
from petrokit_permeability.plug_matching import same_rows

Tool = Literal["cmr", "mril", "magtrak"]

_CMR_EDGES = np.array([0.3, 1, 3, 10, 33, 100, 300, 1000, 3000])  # ms
_TIMES: dict[Tool, pk.Array] = {
    "cmr": np.sqrt(_CMR_EDGES[:-1] * _CMR_EDGES[1:]),
    "mril": np.geomspace(4, 512, 8),
    "magtrak": np.geomspace(0.5, 4096, 27),
}
_MNEMONICS: dict[Tool, str] = {"cmr": r"CBP(\d+)", "magtrak": r"TPOR(\d+)", "mril": r"P(\d+)A?"}

# Eight coarse bins give the T2LM of a fine distribution within a few percent. Times that are out by half
# of a bin that doubles are out by 41 %.
_TOLERATED_RATIO = 1.15
_LEAST_POROSITY = 0.01  # below this, T2LM is mostly noise and rounding


def preset_times(tool: Tool, count: int) -> pk.Array:
    times = _TIMES[tool]
    if count != len(times):
        raise pk.PetrokitError(
            f"The {tool} preset has {len(times)} bins, but there are {count} here. Give them all, or state "
            "their times with t2=, or with shortest= and longest=."
        )
    return times


def disagreement_with_t2lm(distribution: pk.Curve, t2lm: pk.Curve | None) -> str:
    """What is wrong, if the bins do not reproduce the file's own T2LM. Nothing if there is none to go by."""
    if t2lm is None or t2lm.values.ndim != 1 or not same_rows(distribution, t2lm):
        return ""
    amplitudes = distribution.values
    usable = (amplitudes.sum(axis=1) > _LEAST_POROSITY) & (t2lm.values > 0)
    if not usable.any():
        return ""

    def errors(times: pk.Array) -> pk.Array:
        return np.asarray(np.log(log_mean(amplitudes[usable], times) / t2lm.values[usable]))

    def fits(times: pk.Array) -> bool:
        """At most depths, and not only on average: a wrong spacing errs high in sand and low in shale."""
        return bool(np.percentile(np.abs(errors(times)), 75) < np.log(_TOLERATED_RATIO))

    times = bin_times(distribution)
    if fits(times):
        return ""
    ratio = np.exp(np.median(errors(times)))
    how = "scatters widely about" if abs(np.log(ratio)) < 0.1 else f"is {ratio:.2g} times"
    better = [tool for tool, own in _TIMES.items() if len(own) == len(times) and fits(own)]
    fix = f"preset = '{better[0]}' reproduces it." if better else "Check them against the log's heading."
    return f"the bins' times look wrong, since their log mean {how} the file's T2LM. {fix}"


def find_bins(well: pk.Well, porosity: pk.Curve | None) -> tuple[pk.Curve, str] | None:
    """A distribution from curves that are named as some tool's bins, and what it was made from."""
    for tool, pattern in _MNEMONICS.items():
        numbered = sorted(
            (int(match[1]), name) for name in well.curves if (match := re.fullmatch(pattern, name.upper()))
        )
        # With more bins or fewer, the tool was run in another mode, whose times are not known.
        if [number for number, _ in numbered] != list(range(1, len(_TIMES[tool]) + 1)):
            continue
        curves = [well[name] for _, name in numbered]
        if (amplitudes := _as_fractions(curves, porosity)) is not None:
            source = f"{curves[0].name} to {curves[-1].name} at the times of the {tool} preset"
            return as_distribution(amplitudes, _TIMES[tool], well.depth), source
    return None


def _as_fractions(curves: list[pk.Curve], porosity: pk.Curve | None) -> pk.Array | None:
    """The bins in v/v, or None if they are not volumes: P1 to P8 could as well be pressures."""
    if any(curve.is_text or curve.values.ndim != 1 for curve in curves):
        return None
    if any(curve.unit for curve in curves):
        # One bin's unit serves those whose heading left it out.
        stated = next(curve.unit for curve in curves if curve.unit)
        try:
            return np.column_stack([pk.Q(curve.values, curve.unit or stated).m_as("v/v") for curve in curves])
        except pk.UnitError:
            return None
    amplitudes = np.column_stack([curve.values for curve in curves])
    total = amplitudes.sum(axis=1)
    if not np.any(total > 0):
        return None
    if porosity is not None and (both := (total > 0) & (porosity.values > 0)).any():
        ratio = np.median(total[both] / porosity.values[both])
        # The porosity may leave out clay-bound water that the bins hold, or the other way round.
        return next((amplitudes / scale for scale in (1, 100) if scale / 5 < ratio < scale * 5), None)
    highest = np.nanpercentile(total, 99)
    if highest > 100:
        return None
    unit = "%" if highest > 1 else "v/v"
    pk.warn(f"{curves[0].name} to {curves[-1].name} have no unit. Their sum fits {unit}, so that is used.")
    return np.asarray(pk.Q(amplitudes, unit).m_as("v/v"))
