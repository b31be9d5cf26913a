"""Fitting a saturation-height model to plugs or to logs, and judging it on what was left out."""

from typing import TYPE_CHECKING, Annotated, Literal

import attrs
import numpy as np

import petrokit as pk
from petrokit_saturation_height.arguments import counted, listed, require, require_same_length
from petrokit_saturation_height.capillary.curves import (
    CapillaryCurves,
    capillary_curves,
    has_levelled_off,
    not_irreducible,
)
from petrokit_saturation_height.height_model.cross_validation import (
    Validation,
    held_out_errors,
    level_and_error,
    validated,
)
from petrokit_saturation_height.height_model.drawing import draw_fit
from petrokit_saturation_height.height_model.functions import DEFAULTS, Form
from petrokit_saturation_height.height_model.least_squares import (
    Solution,
    fit_functions,
    fit_level,
    has_enough,
)
from petrokit_saturation_height.height_model.samples import (
    Samples,
    log_samples,
    plug_heights,
    plug_samples,
)
from petrokit_saturation_height.height_model.saved_model import (
    AnyPermeability,
    DensityDifference,
    ReservoirTension,
    SaturationHeight,
    groups_of,
)
from petrokit_saturation_height.rock_types import RockTypes

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_MOST_GROUPS = 30
_POOR_FIT = 0.15  # in Sw


@attrs.frozen(eq=False, repr=False, kw_only=True)
class SaturationHeightFit(SaturationHeight):
    """A model and how well it does. `basis` says what it rests on, and `left_out` what `cv_rmse` left out.

    `hcpt_error` is the model's hydrocarbon pore thickness over the measured, less one. `cv_hcpt_error` is its
    root mean square over the things left out, which `held_out` lists. `free_water_level_error` is about two
    standard errors, where the level was solved for.
    """

    basis: str
    free_water_level_error: Annotated[pk.Quantity, "m"]
    n: int
    rmse: Annotated[pk.Quantity, "v/v"]
    left_out: str
    cv_rmse: Annotated[pk.Quantity, "v/v"]
    hcpt_error: Annotated[pk.Quantity, "%"]
    cv_hcpt_error: Annotated[pk.Quantity, "%"]
    held_out: pk.Table
    _points: tuple[Samples, pk.Array, pk.Array]  # with their heights, and Sw as predicted without each

    def draw(self, figure: "Figure") -> None:
        """Sw against height with the model for three rocks, and the prediction of what was left out."""
        draw_fit(self, figure)


def _fit_plugs(
    curves: CapillaryCurves, form: Form, types: RockTypes | None, max_height: float
) -> tuple[Validation, str]:
    """The fit to plugs, and what must be said of their irreducible saturation."""
    needs_flow = form.function != "cuddy" or types is not None
    plugs = [
        plug for plug in curves._curves if plug.porosity > 0 and (plug.permeability > 0 or not needs_flow)
    ]
    needs = "a porosity" + " and a permeability" * needs_flow
    require(plugs, f"No plug has {needs}. Add them to the table, or give capillary_curves a table of plugs.")
    if lacking := [plug.name for plug in curves._curves if plug not in plugs]:
        pk.warn(f"Left out {counted(len(lacking), 'plug')} ({listed(lacking)}): each needs {needs}.")
    groups = groups_of(types, None, *np.array([(plug.porosity, plug.permeability) for plug in plugs]).T)
    samples = plug_samples(plugs, groups, form, max_height)
    trial = validated(samples, True, lambda some: fit_functions(form, some, 0.0, True))
    assert trial is not None
    open_ended = []
    for plug in plugs:
        # Higher steps do not count: mercury goes on into pores that oil never enters.
        steps = int(np.searchsorted(plug_heights(plug, form), max_height)) + 1
        if not has_levelled_off(plug.pressure[:steps], plug.sw[:steps]):
            open_ended.append(plug.name)
    if 2 * len(open_ended) <= len(plugs):
        return trial, ""
    doubt = (
        f"{not_irreducible(open_ended, len(plugs))} within {-samples.depth.min():.0f} m of free water. "
        "The model holds only up to there, and any Swirr in it is a constant of the fit and no measurement."
    )
    pk.warn(doubt)
    return trial, f" {doubt}"


@pk.model(pooled=True)
def fit_saturation_height(
    sw: Annotated[pk.Array, "v/v", pk.curve("SW")] | None = None,
    tvdss: Annotated[pk.Array, "m", pk.curve("TVDSS")] | None = None,
    porosity: Annotated[pk.Array, "v/v", pk.curve("PHIE"), pk.valid(0, 1)] | None = None,
    permeability: AnyPermeability | None = None,
    *,
    curves: CapillaryCurves | None = None,
    capillary: pk.Table | None = None,
    fit_to: Literal["auto", "plugs", "logs"] = "auto",
    function: Literal["auto", "leverett", "brooks_corey", "thomeer", "cuddy"] = "auto",
    free_water_level: Annotated[pk.Array, "m", pk.nullable] | None = None,
    density_difference: DensityDifference = 300.0,
    tension: ReservoirTension = 26.0,
    rock_types: RockTypes | None = None,
    by: pk.Curve | None = None,
    where: Annotated[pk.Array, ""] | None = None,
    wells: pk.Curve | None = None,
    max_height: Annotated[float, "m", pk.valid(1)] = 200.0,
) -> SaturationHeightFit:
    """Fit Sw against height to plugs or to logs, overall or by rock type, and find the free-water level.

    It is fitted to plugs if there are any: `curves`, or a table `capillary` that needs no options, up to
    `max_height`. Otherwise it is fitted to the log `sw`, `where` a flag is true. The `function` is
    Leverett's, or Cuddy's where there is no permeability; `saturation_height` gives them all. With no
    `free_water_level`, the one that best fits the log is found. Give `rock_types`, or for logs a facies curve
    `by`, for a function each. Errors are measured on plugs left out; or on wells, if `wells` names each
    sample's; or on depths.

    Range: one column at drainage equilibrium; logs in thick, clean beds that production has not swept.
    Source: least squares on Sw, weighted by porosity; the jackknife, for the level's error.

    >>> depth = pk.Q(np.linspace(2000, 2048, 60), "m")
    >>> sw, porosity = 0.9 * (2050 - depth.magnitude) ** -0.4, np.full(60, 0.2)
    >>> fit = pk.models.fit_saturation_height(sw, depth, porosity, free_water_level=pk.Q(2050, "m"))
    >>> fit.equation
    'φ Sw = 0.18 H^-0.4'
    """
    if fit_to != "logs" and curves is None and capillary is not None and len(capillary):
        curves = capillary_curves.plain(capillary)
    curves = None if fit_to == "logs" else curves
    require(curves or fit_to != "plugs", "There are no plugs to fit. Give --table capillary=FILE, or curves.")
    require(curves is None or by is None, "Plugs have no facies curve. Give rock_types in place of by.")
    flow = np.asarray(np.nan if permeability is None else permeability)
    if function == "auto":
        # A model that needs permeability is of no use in a well that has none.
        of_plugs = curves is None or np.any(curves.plugs["PERMEABILITY"].values > 0)
        of_logs = np.any(flow > 0) or (curves is not None and (porosity is None or not porosity.ndim))
        function = "leverett" if of_plugs and of_logs else "cuddy"
    form = Form(function, density_difference, tension)
    given = np.ravel(np.nan if free_water_level is None else free_water_level)
    levels = np.unique(given[np.isfinite(given)])

    logs = None
    if sw is not None and tvdss is not None and porosity is not None and np.ndim(sw + tvdss + porosity):
        require_same_length(sw=sw, tvdss=tvdss, porosity=porosity, permeability=flow if flow.ndim else None)
        flow = np.broadcast_to(flow, sw.shape)
        usable = (flow > 0) | (function == "cuddy" and rock_types is None)
        usable = usable if where is None else usable & (where == 1)
        # Levels that differ by well or zone are brought to zero, so that depth is minus the height.
        depth = tvdss - given if len(levels) > 1 else tvdss
        logs = log_samples(
            sw, depth, porosity, flow, groups_of(rock_types, by, porosity, flow), wells, usable
        )
        require(
            len(set(logs.group)) <= _MOST_GROUPS, "`by` has too many values. Give facies, not a measurement."
        )

    level, error = float(levels[0]) if len(levels) == 1 else np.nan, np.nan
    if curves is not None:
        trial, doubt = _fit_plugs(curves, form, rock_types, max_height)
        basis = f"{counted(len(set(trial.samples.source)), 'plug')}: {curves.fluids}.{doubt}"
        if not len(levels) and logs is not None and has_enough(logs, np.inf, False):
            held = trial.solution
            located = validated(
                logs, False, lambda some: fit_level(form, some, lambda _, at, __: held._replace(level=at))
            )
            level, error = level_and_error(located) if located else (level, error)
    else:
        needed = {"SW": sw, "TVDSS": tvdss, "porosity": porosity}
        lacking = [name for name, log in needed.items() if log is None or np.isnan(log).all()]
        require(not lacking, f"With no plugs to fit, it needs logs, but has no {' or '.join(lacking)}.")
        trial = _fit_logs(logs, form, 0.0 if len(levels) > 1 else level)
        basis = f"{counted(len(trial.samples), 'log sample')}."
        level, error = (level, error) if len(levels) else level_and_error(trial)
        if not len(levels) and np.isnan(level):
            basis += f" Its heights are from {trial.solution.level:.0f} m, a guess, so it is not saved."
            return attrs.evolve(_result(trial, form, rock_types, basis, level, error), can_be_saved=False)
    return _result(trial, form, rock_types, basis, level, error)


def _fit_logs(logs: Samples | None, form: Form, level: float) -> Validation:
    def fit(some: Samples) -> Solution | None:
        if not has_enough(some, np.inf if np.isnan(level) else level, False) or not np.any(some.sw < 0.7):
            return None
        if np.isnan(level):
            return fit_level(form, some, lambda few, at, near: fit_functions(form, few, at, False, near))
        return fit_functions(form, some, level, False)

    # Below a known level there is nothing to fit, and the water there would only flatter the errors.
    trial = None if logs is None else validated(logs.only(~(logs.depth >= level)), False, fit)
    if trial is None:
        needs = "SW, TVDSS, porosity" + " and permeability" * (form.function != "cuddy")
        span = f"{len(logs):,}, from {logs.depth.min():.0f} to {logs.depth.max():.0f} m" if logs else "none"
        raise pk.PetrokitError(
            f"A fit to logs needs 30 samples above free water with {needs}, some with Sw under 0.7. "
            f"The samples with those logs are {span}. Check the logs, `where` and the level; or give plugs."
        )
    return trial


def _tidy(name: str, value: float) -> float:
    """To six figures. A coefficient that ends at a bound of zero only comes near it."""
    return float(f"{value:.6g}") if abs(value) > 1e-4 or name not in DEFAULTS else 0.0


def _result(
    trial: Validation, form: Form, types: RockTypes | None, basis: str, level: float, error: float
) -> SaturationHeightFit:
    samples, solution = trial.samples, trial.solution
    if few := sorted(set(samples.group) - {*solution.functions}):
        pk.warn(f"Too few points for a function of their own, so they take the overall one: {listed(few)}.")
    fitted, height = solution.sw(form, samples), solution.level - samples.depth
    predicted, held_out = held_out_errors(trial, form)
    scored = (height > 0) | (samples.sw < 0.9)  # not the water leg, where any model is right
    cv_rmse = pk.rms((predicted - samples.sw)[scored])
    if cv_rmse > _POOR_FIT:
        pk.warn(
            f"The model misses the Sw of {trial.left_out} left out by {cv_rmse:.2f}. "
            "Try rock types, or a stricter choice of samples."
        )
    measured, modelled = held_out["HCPT"].values, held_out["HCPT_MODEL"].values
    return SaturationHeightFit(
        free_water_level=pk.Q(level, "m"),
        form=form,
        functions={
            g: {name: _tidy(name, x) for name, x in own.items()} for g, own in solution.functions.items()
        },
        rock_types=types,
        heights=(round(max(float(height.min()), 0), 1), round(float(height.max()), 1)),
        basis=basis,
        free_water_level_error=pk.Q(error, "m"),
        n=len(samples),
        rmse=pk.Q(pk.rms((fitted - samples.sw)[scored]), "v/v"),
        left_out=trial.left_out,
        cv_rmse=pk.Q(cv_rmse, "v/v"),
        hcpt_error=pk.Q(100 * (samples.pore_thickness(fitted) / measured.sum() - 1), "%"),
        cv_hcpt_error=pk.Q(100 * pk.rms(modelled - measured) / measured.mean(), "%"),
        held_out=held_out,
        points=(samples, height, predicted),
    )
