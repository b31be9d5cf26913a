"""The check for a well whose log reads differently from the same log in the other wells."""

from collections.abc import Sequence
from typing import Annotated

import numpy as np

import petrokit as pk
from petrokit_logs.quality.log_arrays import as_plotted, numbers, track_width

_FEWEST_WELLS = 2  # to compare with
_FEWEST_SAMPLES = 100  # about 15 m; a thinner zone may be one bed
_PERCENTS = (10, 50, 90)
_SPREADS = 4  # robust standard deviations between the other wells


@pk.model(pooled=False)
def flag_apart(
    log: pk.Curve,
    others: Sequence[Annotated[pk.Curve, pk.nullable]],
    least: Annotated[float, "", pk.valid(0)] = 0.08,
) -> Annotated[pk.Array, "", pk.quality_check("apart from field", ("GR", "RHOB", "NPHI", "DT", "PEF"))]:
    """Flag of a whole log that reads higher or lower than the same log does in the other wells.

    Its 10th, 50th and 90th percentiles must all lie beyond the others', since more sand or shale moves the
    median, but a calibration moves both ends. One of them must be 4 times the others' scatter away. And the
    median must be out by `least` of the usual track: 0.08 is 12 gAPI, 0.08 g/cm3, 0.048 v/v or 8 us/ft.

    Range: 100 samples of the same rock in three wells; `petrokit qc` goes zone by zone. Geology can be the
    cause, so look before you normalize. Resistivity is not compared, since it follows the fluid.
    Source: the comparison of histograms that comes before any normalization.

    >>> wells = [pk.Curve("GR", np.arange(20, 121) + shift, "gAPI") for shift in (40, 0, 3, -2)]
    >>> bool(pk.models.flag_apart(wells[0], wells[1:]).magnitude.all())
    True
    """

    def levels(curve: pk.Curve) -> pk.Array:
        values = as_plotted(log, numbers(curve if curve.unit == log.unit else curve.to(log.unit)))
        return np.asarray(np.percentile(values[~np.isnan(values)], _PERCENTS))

    field = np.array([levels(other) for other in others if other.valid >= _FEWEST_SAMPLES])
    is_apart = False
    if len(field) >= _FEWEST_WELLS and log.valid >= _FEWEST_SAMPLES:
        usual = np.median(field, axis=0)
        scatter = 1.4826 * np.median(np.abs(field - usual), axis=0)
        offset, floor = levels(log) - usual, least * track_width(log)
        # In a large field, the odd well or two among the others must not hide this one.
        furthest = np.percentile((field - usual) * np.sign(offset[1]), 90, axis=0, method="higher")
        beyond = offset * np.sign(offset[1]) - furthest
        is_clear = np.abs(offset) > np.maximum(floor, _SPREADS * scatter)
        is_apart = bool(is_clear.any() and abs(offset[1]) > floor and (beyond > floor / 10).all())
    return np.where(np.isnan(log.values), np.nan, is_apart)
