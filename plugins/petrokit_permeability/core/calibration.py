"""Permeability models fitted to core, and ranked."""

from collections.abc import Sequence
from typing import Annotated

import attrs
import numpy as np

import petrokit as pk
from petrokit_permeability.arguments import BviFloor, Flags, counted, require_positive
from petrokit_permeability.core.calibration_result import PermeabilityCalibration
from petrokit_permeability.core.least_squares import Regression, regress
from petrokit_permeability.core.power_laws import (
    DEFAULTS,
    NEEDS,
    FractionLog,
    LawName,
    Logs,
    derived_logs,
    evaluate,
    given_logs,
    require_logs,
    terms,
)
from petrokit_permeability.nmr.bins import CUTOFFS
from petrokit_permeability.plug_matching import at_plugs, plug_depths, same_rows

Length = Annotated[float, "m"]
SPARE_PLUGS = 3
_CUTOFFS_A_DECADE = 20
_PLUGS_KEPT = 0.9  # a cut-off that leaves fewer of the plugs with both free and bound fluid is not tried
STEEPEST = (12, 6)  # b and c
_FLOOR_SHARE = 0.1


@attrs.frozen(eq=False)
class _Candidate:
    model: LawName
    cutoffs: pk.Array
    fit: Regression
    before: pk.Array  # log10 k by the defaults

    @property
    def cutoff(self) -> float:
        return float(self.cutoffs[self.fit.choice])

    @property
    def coefficients(self) -> tuple[float, float, float]:
        log_a, b, c = map(float, self.fit.coefficients)
        return float(np.power(10.0, log_a)), b, c


@pk.model(pooled=True)
def calibrate_permeability(
    permeability: Annotated[pk.Curve, "mD"],
    porosity: FractionLog | None = None,
    *,
    ffi: FractionLog | None = None,
    bvi: FractionLog | None = None,
    t2lm: Annotated[pk.Curve, "ms"] | None = None,
    swi: FractionLog | None = None,
    distribution: FractionLog | None = None,
    model: LawName | None = None,
    a: float | None = None,
    b: float | None = None,
    c: float | None = None,
    cutoff: Sequence[Annotated[float, "ms"]] | None = None,
    clay_cutoff: Annotated[float, "ms", pk.valid(0)] | None = None,
    bvi_floor: BviFloor | None = None,
    shift: Length = 0.0,
    max_shift: Length | None = None,
    window: Length | None = None,
    where: Annotated[pk.Curve, ""] | None = None,
) -> PermeabilityCalibration:
    """Fit permeability models to core plugs, and rank them by their error on plugs left out.

    Least squares on log k for a, b and c of Timur-Coates, SDR and Timur: each that the given logs allow,
    or only `model`. Give a, b or c to hold it. A `distribution` supplies all the logs, less what lies below
    `clay_cutoff`. It is divided at `cutoff` (33 ms); given two times, the best cut-off between them is found.
    Bound fluid is held above `bvi_floor`, if given; 0.02 is usual.
    The logs are read at the depths of the plugs' `permeability` plus `shift`, plus the best further shift
    within `max_shift`, and averaged over `window` if given. `where` is a flag, on the plugs or along the log,
    that picks the plugs to use.

    Range: three plugs more than there are unknowns, spanning the rock that the result is used on.
    Source: Branco (2012).

    >>> porosity, t2lm = np.array([0.1, 0.15, 0.2, 0.25, 0.3, 0.12]), np.array([9, 80, 30, 200, 60, 40])
    >>> fit = pk.models.calibrate_permeability(2 * porosity**3 * t2lm**1.5, porosity, t2lm=t2lm)
    >>> fit.model, round(fit.a, 3), round(fit.b, 3), round(fit.c, 3)
    ('sdr', 2.0, 3.0, 1.5)
    """
    core = permeability
    require_positive(a=a, max_shift=max_shift, window=window)
    given = given_logs(porosity=porosity, ffi=ffi, bvi=bvi, t2lm=t2lm, swi=swi, distribution=distribution)
    if distribution is None and (cutoff is not None or clay_cutoff is not None):
        raise pk.PetrokitError("A cut-off divides a T2 distribution. Give distribution=, or leave it out.")
    clay = clay_cutoff or 0.0
    usual, cutoffs = _cutoffs(cutoff, clay)
    logs = derived_logs(given, usual, clay, bvi_floor)
    models = _models_to_fit(model, logs, a)
    depth = next((curve.depth for curve in given.values() if curve.depth), None)
    if core.values.ndim != 1:
        raise pk.PetrokitError(f"{core.name} is an array curve. Give the core's permeability first.")
    if max_shift is not None:
        if core.depth is not None and core.depth.name == "POOLED_DEPTH":
            pk.warn(
                "max_shift finds one shift for all the wells. For each well's own, use find_shift beforehand."
            )
        shift += best_shift(core, where, terms(models[0], logs), depth, shift, max_shift)

    plugs = {name: at_plugs(curve, core, shift, window) for name, curve in given.items()}
    wanted = np.isfinite(core.values) & selected_plugs(where, core, shift)
    log_k = np.log10(np.where(wanted & (core.values > 0), core.values, np.nan))
    held = np.array([a and np.log10(a), b, c], dtype=float)
    candidates, used = _fit_all(models, plugs, log_k, held, usual, cutoffs, clay, bvi_floor)
    best, log_k = candidates[0], log_k[used]
    _warn_of_weak_fit(best, log_k, int(np.count_nonzero(wanted & ~used)), cutoffs)

    a, b, c = best.coefficients
    columns = {"CORE": log_k, "BEFORE": best.before, "AFTER": log_k - best.fit.residuals}
    divided = distribution is not None
    return PermeabilityCalibration(
        model=best.model,
        a=a,
        b=b,
        c=c,
        cutoff=pk.Q(best.cutoff, "ms") if divided and best.model != "sdr" else None,
        clay_cutoff=pk.Q(clay, "ms") if clay else None,
        bvi_floor=None if bvi_floor is None else pk.Q(bvi_floor, "v/v"),
        log_a_error=float(best.fit.errors[0]),
        b_error=float(best.fit.errors[1]),
        c_error=float(best.fit.errors[2]),
        shift=pk.Q(shift, "m"),
        n=len(log_k),
        r2=pk.r_squared(log_k, columns["AFTER"]),
        rmse_before=pk.rms(log_k - best.before),
        rmse=pk.rms(best.fit.residuals),
        cv_rmse=best.fit.cv_rmse,
        permeability=evaluate(
            best.model, derived_logs(given, best.cutoff, clay, bvi_floor), (a, b, c), depth
        ),
        permeability_before=evaluate(best.model, logs, DEFAULTS[best.model], depth).renamed("PERM_BEFORE"),
        ranking=_ranking(candidates, log_k, divided),
        plugs=pk.Table(
            {name: pk.Q(10**value, "mD") for name, value in columns.items()}, plug_depths(core, used, shift)
        ),
        search=(best.cutoffs, best.fit.rmse_by_choice) if len(best.cutoffs) > 1 else None,
    )


def _cutoffs(cutoff: Sequence[float] | None, clay: float) -> tuple[float, pk.Array]:
    """The cut-off that the defaults are judged at, and those to try."""
    ends = sorted(cutoff or [CUTOFFS["sandstone"]])
    if len(ends) > 2 or not clay < ends[0] <= ends[-1] < 1e5:
        raise pk.PetrokitError(
            "cutoff is one time, or two to search between. They must lie above clay_cutoff and under 100 s."
        )
    count = 1 + int(np.ceil(_CUTOFFS_A_DECADE * np.log10(ends[-1] / ends[0])))
    return float(np.clip(CUTOFFS["sandstone"], ends[0], ends[-1])), np.geomspace(ends[0], ends[-1], count)


def _models_to_fit(model: LawName | None, logs: Logs, a: float | None) -> list[LawName]:
    if model is not None:
        require_logs(model, logs)
        return [model]
    possible = [name for name, needs in NEEDS.items() if logs.keys() >= set(needs)]
    if not possible:
        raise pk.PetrokitError(
            "Give distribution=; or porosity with ffi= and bvi=, with t2lm=, or with swi=."
        )
    if a is not None and len(possible) > 1:
        raise pk.PetrokitError(
            f"a differs in kind from model to model. Give model=, one of {', '.join(possible)}."
        )
    return possible


def selected_plugs(where: pk.Curve | None, core: pk.Curve, shift: float) -> Flags:
    if where is None:
        return np.ones(len(core), dtype=bool)
    flags: Flags = (where if same_rows(where, core) else at_plugs(where, core, shift)).values >= 0.5
    return flags


def best_shift(
    core: pk.Curve,
    where: pk.Curve | None,
    design: pk.Array,
    depth: pk.Curve | None,
    start: float,
    most: float,
) -> float:
    if depth is None or core.depth is None:
        raise pk.PetrokitError("To search for a shift, take the core from a table and the logs from a well.")
    usable = np.where(selected_plugs(where, core, start) & (core.values > 0), core.values, np.nan)
    points = pk.Curve(core.name, usable, core.unit, depth=plug_depths(core, np.full(len(core), True), start))
    logs = [pk.Curve(f"TERM{i}", design[:, i], depth=depth) for i in (1, 2)]
    return float(
        pk.models.find_shift(points, *logs, max_shift=pk.Q(most, "m"), logarithmic=True).shift.m_as("m")
    )


def _fit_all(
    models: list[LawName],
    plugs: dict[str, pk.Curve],
    log_k: pk.Array,
    held: pk.Array,
    usual: float,
    cutoffs: pk.Array,
    clay: float,
    bvi_floor: float | None,
) -> tuple[list[_Candidate], Flags]:
    """The fits, best first, and the plugs used. All use the same plugs, or their errors would not compare."""
    at_usual = derived_logs(plugs, usual, clay, bvi_floor)
    at_each = [derived_logs(plugs, cutoff, clay, bvi_floor) for cutoff in cutoffs]
    used, trials = np.isfinite(log_k), {}
    for model in models:
        designs = np.array([terms(model, logs) for logs in at_each])
        usable = np.isfinite(designs).all(axis=2) & np.isfinite(log_k)
        tried = usable.sum(axis=1) >= _PLUGS_KEPT * usable.sum(axis=1).max()
        if model == "sdr" or (model == "timur" and "swi" in plugs):
            tried[1:] = False
        used &= usable[tried].all(axis=0) & np.isfinite(terms(model, at_usual)).all(axis=1)
        trials[model] = cutoffs[tried], designs[tried]
    unknowns = int(np.isnan(held).sum()) + (1 if len(cutoffs) > 1 else 0)
    fewest = unknowns + SPARE_PLUGS
    if used.sum() < fewest:
        raise pk.PetrokitError(
            f"This fit needs {fewest} plugs, but of {counted(np.isfinite(log_k).sum(), 'plug')} with a "
            f"permeability, {used.sum()} can be used: the rest are off the log, or where it is null or zero. "
            "Check the depths and their units, or hold b and c."
        )
    if np.ptp(log_k[used]) == 0:
        raise pk.PetrokitError("Every plug has the same permeability, so there is nothing to fit.")
    candidates = []
    for model, (times, designs) in trials.items():
        if fit := regress(designs[:, used], log_k[used], held):
            a, b, c = DEFAULTS[model]
            candidates.append(
                _Candidate(model, times, fit, terms(model, at_usual)[used] @ [np.log10(a), b, c])
            )
    if not candidates:
        raise pk.PetrokitError("The logs do not vary enough among the plugs to fix a, b and c. Hold b or c.")
    return sorted(candidates, key=lambda candidate: candidate.fit.cv_rmse), used


def plugs_at_floor(log_k: pk.Array) -> int:
    """How many plugs share the lowest reading, if so many that it must be the permeameter's limit."""
    count = int(np.count_nonzero(log_k == log_k.min()))
    return count if count > max(2, _FLOOR_SHARE * len(log_k)) else 0


def _warn_of_weak_fit(best: _Candidate, log_k: pk.Array, lost: int, cutoffs: pk.Array) -> None:
    def warn(text: str) -> None:
        pk.warn(f"calibrate_permeability: {text}")

    if lost:
        warn(f"left out {counted(lost, 'plug')}: off the log, or with a null or zero in the core or a log.")
    if floor := plugs_at_floor(log_k):
        warn(
            f"{floor} plugs all read {10 ** log_k.min():.3g} mD. If that is the instrument's floor, "
            "leave them out with where=."
        )
    for name, value, error, most in zip(
        "bc", best.coefficients[1:], best.fit.errors[1:], STEEPEST, strict=True
    ):
        if error and not 0 < value <= most:
            why = "it makes better rock less permeable" if value <= 0 else "no rock is that sensitive"
            warn(
                f"{name} = {value:.3g} is unphysical: {why}. Do not extrapolate with it; hold {name} instead."
            )
        elif error > abs(value) / 2:
            warn(f"the plugs barely fix {name} ({value:.2g} ± {error:.2g}). Consider holding it.")
    if best.fit.cv_rmse > pk.rms(log_k - best.before) + 1e-9:
        warn("on plugs left out, the fit does worse than the model's defaults.")
    if len(cutoffs) > 1 and len(best.cutoffs) > 1 and best.fit.choice in (0, len(best.cutoffs) - 1):
        warn(f"the best cut-off, {best.cutoff:.3g} ms, is at the end of those that could be tried.")


def _ranking(candidates: list[_Candidate], log_k: pk.Array, divided: bool) -> pk.Table:
    columns: dict[str, object] = {"MODEL": [one.model for one in candidates]}
    columns |= {name: [one.coefficients[i] for one in candidates] for i, name in enumerate("ABC")}
    if divided:
        columns["CUTOFF"] = pk.Q([np.nan if one.model == "sdr" else one.cutoff for one in candidates], "ms")
    columns["RMSE_BEFORE"] = [pk.rms(log_k - one.before) for one in candidates]
    columns["RMSE"] = [pk.rms(one.fit.residuals) for one in candidates]
    columns["CV_RMSE"] = [one.fit.cv_rmse for one in candidates]
    return pk.Table(columns)
