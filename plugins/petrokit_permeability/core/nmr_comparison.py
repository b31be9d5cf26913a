"""Timur-Coates and SDR beside core, before and after calibration; or as they stand, with no core."""

from typing import TYPE_CHECKING, Annotated, Literal

import attrs
import numpy as np

import petrokit as pk
from petrokit_permeability.arguments import BviFloor, Flags, counted
from petrokit_permeability.core.calibration import (
    SPARE_PLUGS,
    STEEPEST,
    best_shift,
    plugs_at_floor,
    selected_plugs,
)
from petrokit_permeability.core.comparison_plot import ModelCurves, ModelFit, draw_comparison
from petrokit_permeability.core.least_squares import regress
from petrokit_permeability.core.power_laws import (
    DEFAULTS,
    LawName,
    PermeabilityLaw,
    derived_logs,
    evaluate,
    logs_of_volumes,
    terms,
)
from petrokit_permeability.nmr.volumes import NmrVolumes
from petrokit_permeability.plug_matching import at_plugs, plug_depths, same_rows

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# With fewer plugs, some wrong shift or pair of exponents fits them by chance.
_PLUGS_FOR_SHIFT, _PLUGS_FOR_EXPONENTS = 15, 10
_POOR_FIT = 1.0  # decades
_MEANS_APART = 3.0  # as a ratio


@attrs.frozen(eq=False, repr=False, kw_only=True, getstate_setstate=False)
class NmrPermeability(PermeabilityLaw):
    """The model to use, and in `basis` what its coefficients rest on. With no core, that is all.

    The errors are in decades, at `n` plugs. `ranking` has a row for each model, best first, with the
    arithmetic means at the plugs, which a fit on log k does not preserve. `plugs` has a row for each plug
    used, at log depth.
    """

    basis: str
    n: int
    shift: Annotated[pk.Quantity, "m"] | None = None
    rmse_before: float | None = None
    rmse: float | None = None
    cv_rmse: float | None = None
    ranking: pk.Table | None = None
    plugs: pk.Table | None = None
    _curves: tuple[ModelCurves, ...]

    def draw(self, figure: "Figure") -> None:
        """Each model along depth and against core, before and after calibration."""
        draw_comparison(figure, self._curves, None if self.plugs is None else self.plugs["CORE"], self.model)


@pk.model
def compare_nmr_permeability(
    volumes: NmrVolumes,
    *,
    model: Literal["best", "timur_coates", "sdr"] = "best",
    bvi_floor: BviFloor = 0.02,
    shift: Annotated[float, "m"] = 0.0,
    max_shift: Annotated[float, "m", pk.valid(0)] = 0.0,
    where: Annotated[pk.Curve, ""] | None = None,
    permeability: Annotated[pk.Curve, "mD", pk.curve("CPERM")] | None = None,
    core: pk.Table | None = None,
) -> NmrPermeability:
    """Timur-Coates and SDR calibrated on core, and the better of them; with no core, the textbook's.

    The plugs are the permeability column of the table `core`, or else the curve `permeability`; `where`
    picks among them. They are moved by `shift` and, given 15 or more, by the best further shift within
    `max_shift`. Each model gets its own a. From 10 plugs up it gets its own b and c too, if they are physical
    and better predict plugs left out. The result is a calibration, which `perm_from_calibration` applies.

    Range: 4 plugs or more, spanning the rock that it is used on. The textbook's coefficients suit sandstone.
    Source: Branco (2012).

    >>> free = np.array([0.02, 0.05, 0.09, 0.12, 0.16])
    >>> well = pk.Well("A", pk.Q(np.arange(5), "m"), {"FFI": pk.Q(free, "v/v"), "BVI": pk.Q([4] * 5, "pu")})
    >>> core = pk.Table({"CPERM": pk.Q(3000 * (free + 0.04) ** 4 * (free / 0.04) ** 2, "mD")}, well.depth)
    >>> round(pk.models.compare_nmr_permeability(well.models.nmr_volumes(), core=core).a)
    3000
    """
    given = logs_of_volumes(volumes)
    logs, depth = derived_logs(given, np.inf, 0, bvi_floor), volumes.porosity.depth
    if model == "sdr" and volumes.t2lm is None:
        raise pk.PetrokitError(
            "SDR needs T2LM, but the log has neither that curve nor bins. Use timur_coates."
        )
    models: list[LawName] = ["timur_coates"] if volumes.t2lm is None else ["timur_coates", "sdr"]
    before = {name: evaluate(name, logs, DEFAULTS[name], depth) for name in models}

    measured = permeability if core is None else _permeability_column(core)
    plugs = None
    if measured is not None and measured.valid:
        plugs = _match_plugs(measured.renamed("CPERM"), where, given, models, bvi_floor, shift, max_shift)
    if plugs is None:
        chosen: LawName = "timur_coates" if model == "best" else model
        a, b, c = DEFAULTS[chosen]
        return NmrPermeability(
            model=chosen,
            a=a,
            b=b,
            c=c,
            cutoff=None,
            clay_cutoff=None,
            bvi_floor=pk.Q(bvi_floor, "v/v"),
            basis="no core: the textbook's coefficients for sandstone",
            n=0,
            curves=tuple(ModelCurves(name, before[name]) for name in models),
        )

    fits = {name: _fit(name, plugs.terms[name], plugs.log_k) for name in models}
    ranked = sorted(models, key=lambda name: fits[name].cv_rmse)
    chosen = ranked[0] if model == "best" else model
    fit, (a, b, c) = fits[chosen], fits[chosen].coefficients
    _warn_of_weak_fit(fit, plugs.log_k)
    columns = {"CORE": plugs.log_k}
    for name in models:
        columns |= {f"{name}_BEFORE".upper(): fits[name].before, f"{name}_AFTER".upper(): fits[name].after}
    return NmrPermeability(
        model=chosen,
        a=a,
        b=b,
        c=c,
        cutoff=None if chosen == "sdr" else volumes.cutoff,
        clay_cutoff=None,
        bvi_floor=pk.Q(bvi_floor, "v/v"),
        basis=f"{fit.fitted} fitted to {len(plugs.log_k):,} of {counted(plugs.offered, 'plug')}",
        n=len(plugs.log_k),
        shift=pk.Q(plugs.shift, "m"),
        rmse_before=pk.rms(fit.before - plugs.log_k),
        rmse=pk.rms(fit.after - plugs.log_k),
        cv_rmse=fit.cv_rmse,
        ranking=_ranking({name: fits[name] for name in ranked}, plugs.log_k),
        plugs=pk.Table({name: pk.Q(10**value, "mD") for name, value in columns.items()}, plugs.depth),
        curves=tuple(
            ModelCurves(name, before[name], evaluate(name, logs, fits[name].coefficients, depth), fits[name])
            for name in models
        ),
    )


def _warn(text: str) -> None:
    pk.warn(f"compare_nmr_permeability: {text}")


def _permeability_column(core: pk.Table) -> pk.Curve | None:
    for family in ("CPERM", "PERM"):
        if (column := core.columns.find(family)) is not None and column.valid:
            return column.to("mD")
    _warn(
        f"nothing is calibrated, since the core has no permeability among {', '.join(core.columns)}. "
        "Head that column CPERM."
    )
    return None


@attrs.frozen(eq=False)
class _Plugs:
    """The plugs that every model can use. On different plugs, the models' errors would not compare."""

    log_k: pk.Array
    terms: dict[LawName, pk.Array]
    depth: pk.Curve | None  # on the log
    shift: float
    offered: int


def _match_plugs(
    core: pk.Curve,
    where: pk.Curve | None,
    given: dict[str, pk.Curve],
    models: list[LawName],
    bvi_floor: float,
    shift: float,
    max_shift: float,
) -> _Plugs | None:
    """The logs at the plugs; or None, with a warning, if too few plugs can be used."""
    if core.values.ndim != 1:
        raise pk.PetrokitError("The core's permeability is an array curve. Give one permeability a plug.")

    def read_logs(shift: float) -> tuple[dict[LawName, pk.Array], Flags, Flags]:
        there = {name: at_plugs(curve, core, shift) for name, curve in given.items()}
        designs = {name: terms(name, derived_logs(there, np.inf, 0, bvi_floor)) for name in models}
        wanted = np.isfinite(core.values) & selected_plugs(where, core, shift)
        usable = (core.values > 0) & np.isfinite(np.hstack(list(designs.values()))).all(axis=1)
        return designs, wanted, wanted & usable

    designs, wanted, used = read_logs(shift)
    log = given["porosity"]
    # Core that comes as a curve of the log has been put on depth already.
    if max_shift and used.sum() >= _PLUGS_FOR_SHIFT and not same_rows(core, log):
        along_log = terms("timur_coates", derived_logs(given, np.inf, 0, bvi_floor))
        shift += best_shift(core, where, along_log, log.depth, shift, max_shift)
        designs, wanted, used = read_logs(shift)
    count, offered = int(used.sum()), int(wanted.sum())
    why = "off the log, or where the core or a log is null or zero"
    if count <= SPARE_PLUGS:
        lost = f" Another {offered - count} are {why}; check their depths." if offered > count else ""
        _warn(f"nothing is calibrated, since that takes {SPARE_PLUGS + 1} plugs and there are {count}.{lost}")
        return None
    if count < 0.75 * offered:
        _warn(f"left out {offered - count:,} of {offered:,} plugs: {why}.")
    kept = {name: design[used] for name, design in designs.items()}
    return _Plugs(np.log10(core.values[used]), kept, plug_depths(core, used, shift), shift, offered)


def _fit(model: LawName, design: pk.Array, log_k: pk.Array) -> ModelFit:
    """a alone, unless the plugs also fix exponents that are safe to use on the rest of the log."""
    a, b, c = DEFAULTS[model]
    fitted, best = "a", regress(design[None], log_k, np.array([np.nan, b, c]))
    assert best is not None  # two plugs always fix a constant
    free = regress(design[None], log_k, np.full(3, np.nan)) if len(log_k) >= _PLUGS_FOR_EXPONENTS else None
    if free is not None and free.cv_rmse < best.cv_rmse:
        exponents = free.coefficients[1:]
        if np.all((exponents > 0) & (exponents <= STEEPEST)):
            fitted, best = "a, b and c", free
    log_a, *own = map(float, best.coefficients)
    before = design @ [np.log10(a), b, c]
    return ModelFit((10**log_a, own[0], own[1]), fitted, best.cv_rmse, before, log_k - best.residuals)


def _warn_of_weak_fit(fit: ModelFit, log_k: pk.Array) -> None:
    if floor := plugs_at_floor(log_k):
        _warn(
            f"{floor} plugs all read {10 ** log_k.min():.3g} mD. If that is the instrument's floor, leave "
            "them out with where=, which in the script nmr_log is --set USE_PLUGS=..."
        )
    if fit.cv_rmse > _POOR_FIT:
        _warn(
            f"even calibrated, the log misses the plugs by {fit.cv_rmse:.1f} decades. Check the core's "
            "depths, and calibrate each kind of rock apart."
        )
    # A fit on log k follows the geometric mean, but flow capacity is a sum, which the best rock rules.
    ours, theirs = np.mean(10**fit.after), np.mean(10**log_k)
    if not 1 / _MEANS_APART < ours / theirs < _MEANS_APART:
        _warn(
            f"the plugs average {theirs:.3g} mD, but the calibrated log {ours:.3g} mD at the same depths. "
            "Its mean and its kh may be as far out."
        )


def _ranking(fits: dict[LawName, ModelFit], log_k: pk.Array) -> pk.Table:
    rows = fits.values()
    return pk.Table(
        {
            "MODEL": list(fits),
            **{name: [fit.coefficients[i] for fit in rows] for i, name in enumerate("ABC")},
            "RMSE_BEFORE": [pk.rms(fit.before - log_k) for fit in rows],
            "RMSE": [pk.rms(fit.after - log_k) for fit in rows],
            "CV_RMSE": [fit.cv_rmse for fit in rows],
            "MEAN_CORE": pk.Q([np.mean(10**log_k)] * len(rows), "mD"),
            "MEAN_BEFORE": pk.Q([np.mean(10**fit.before) for fit in rows], "mD"),
            "MEAN_AFTER": pk.Q([np.mean(10**fit.after) for fit in rows], "mD"),
        }
    )
