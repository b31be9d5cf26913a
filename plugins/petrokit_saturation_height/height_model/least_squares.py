"""Least squares on the volume of water, for a function's coefficients and for the free-water level."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

import petrokit as pk
from petrokit_saturation_height.height_model.functions import (
    COEFFICIENTS,
    DEFAULTS,
    REFERENCE_PERMEABILITY,
    REFERENCE_POROSITY,
    Coefficients,
    Form,
)
from petrokit_saturation_height.height_model.samples import Samples
from petrokit_saturation_height.height_model.saved_model import sw_by_group

_LOGARITHMIC = ("a", "entry_pressure")
_BOUNDS = {
    "a": (-25, 25),
    "entry_pressure": (-15, 10),
    "b": (0.25, 5),  # any lower, and logs that miss the transition zone would leave it out of the model
    "g": (0.01, 5),
    "swirr": (0, 1),
    "swirr_slope": (-0.5, 0),
    "permeability_exponent": (-1.5, 0),
    "porosity_exponent": (-3, 3),
}
# These stay near their defaults unless the rock varies enough to fix them. Each is pulled as by one sample
# that is off by this much in Sw for each unit that it moves.
_RESTRAINT = {"swirr_slope": 0.1, "permeability_exponent": 0.05, "porosity_exponent": 0.05}
_MOST_SAMPLES = 5000  # more than this are thinned evenly
_FEWEST_PLUGS, _FEWEST_SAMPLES = 3, 30  # for a group to have a function of its own
_LEVELS_TRIED = 9


class Solution(NamedTuple):
    functions: dict[str, Coefficients]  # by group, and overall under ''
    level: float
    rivals: tuple[float, ...] = ()  # other levels that were tried, and fit as well within the noise

    def sw(self, form: Form, samples: Samples) -> pk.Array:
        rock = samples.porosity, samples.permeability
        return sw_by_group(form, self.functions, samples.group, self.level - samples.depth, *rock)


def _thinned(samples: Samples) -> Samples:
    return samples.only(np.arange(0, len(samples), len(samples) // _MOST_SAMPLES + 1))


def misfit(form: Form, solution: Solution, samples: Samples) -> pk.Array:
    """In Sw, weighted by porosity, since it is volumes that are booked."""
    return np.asarray((solution.sw(form, samples) - samples.sw) * samples.porosity / samples.porosity.mean())


def _starts(form: Form, samples: Samples, height: pk.Array) -> list[Coefficients]:
    """Functions that give half the movable water at a typical sample, and at a tenth of its height."""
    above = height > 0
    typical, porosity, flow = (
        np.asarray(np.median(x[above])) for x in (height, samples.porosity, samples.permeability)
    )
    if form.function == "cuddy":
        return [
            {
                "a": max(np.median((samples.porosity * samples.sw)[above]), 1e-3) * float(typical) ** 0.4,
                "b": -0.4,
            }
        ]
    starts: list[Coefficients] = []
    for entry in (typical / 3, typical / 30):
        quality = np.sqrt(flow / REFERENCE_PERMEABILITY * REFERENCE_POROSITY / porosity)
        scales = {
            "a": float(form.j(entry, porosity, flow)) ** 0.8,
            "entry_pressure": float(form.psi(entry) * quality),
        }
        starts.append({**DEFAULTS, **scales, "b": 0.8, "g": 0.3, "swirr": 0.1, "swirr_slope": -0.01})
    return starts


def _fit_function(form: Form, samples: Samples, level: float, start: Coefficients | None) -> Coefficients:
    from scipy.optimize import least_squares

    names, height = COEFFICIENTS[form.function], level - samples.depth
    bounds = np.array(
        [(-5, 0) if (form.function, name) == ("cuddy", "b") else _BOUNDS[name] for name in names]
    )
    weight = samples.porosity / samples.porosity.mean()

    def as_terms(unknowns: pk.Array) -> Coefficients:
        return {
            name: float(np.exp(x) if name in _LOGARITHMIC else x)
            for name, x in zip(names, unknowns, strict=True)
        }

    def residuals(unknowns: pk.Array) -> pk.Array:
        terms = as_terms(unknowns)
        pulls = [size * (terms[name] - DEFAULTS[name]) for name, size in _RESTRAINT.items() if name in terms]
        return np.concatenate(
            [weight * (form.sw(terms, height, samples.porosity, samples.permeability) - samples.sw), pulls]
        )

    fits = []
    for terms in [start] if start else _starts(form, samples, height):
        first = np.clip(
            [np.log(terms[name]) if name in _LOGARITHMIC else terms[name] for name in names], *bounds.T
        )
        fits.append(least_squares(residuals, first, bounds=tuple(bounds.T), ftol=1e-5, max_nfev=40))
    return as_terms(min(fits, key=lambda fit: fit.cost).x)


def has_enough(samples: Samples, level: float, of_plugs: bool) -> bool:
    if of_plugs:
        return len(set(samples.source)) >= _FEWEST_PLUGS
    return bool(np.count_nonzero(samples.depth < level) >= _FEWEST_SAMPLES)


def fit_functions(
    form: Form, samples: Samples, level: float, of_plugs: bool, near: Solution | None = None
) -> Solution:
    """The overall function, and one for each group that has enough points. `near` is where to start."""
    starts = near.functions if near else {}
    functions = {"": _fit_function(form, _thinned(samples), level, starts.get(""))}
    for group in sorted(set(samples.group) - {""}):
        if has_enough(own := samples.only(samples.group == group), level, of_plugs):
            functions[group] = _fit_function(form, _thinned(own), level, starts.get(group, functions[""]))
    return Solution(functions, level)


def _base_of_column(samples: Samples) -> float:
    """The depth that best parts hydrocarbon above from water below, whatever stray samples lie deeper."""
    order = np.argsort(samples.depth, kind="stable")
    return float(samples.depth[order][np.argmax(np.cumsum((samples.porosity * (0.8 - samples.sw))[order]))])


def level_range(samples: Samples) -> tuple[float, float]:
    """Free water is sought from halfway down the column to well below the logs."""
    top = float(np.median(samples.depth[samples.depth <= _base_of_column(samples)]))
    return top, float(samples.depth.max() + max(2 * np.ptp(samples.depth), 200))


def fit_level(
    form: Form, samples: Samples, at_level: Callable[[Samples, float, Solution | None], Solution]
) -> Solution:
    """The free-water level that leaves the least misfit. `at_level` gives the functions for a trial one."""
    from scipy.optimize import minimize_scalar

    few = _thinned(samples)
    top, base = level_range(samples)
    lowest = _base_of_column(samples)
    # Steps are shortest near the lowest hydrocarbon, where the misfit changes fastest.
    below = lowest + np.geomspace(0.5, base - lowest, _LEVELS_TRIED)
    trials = np.unique(np.r_[np.linspace(top + 0.01, lowest + 0.01, 3), below])
    # Each starts afresh: the function that suits a far level can give Sw = 1 throughout at a near one.
    solutions = [at_level(few, float(level), None) for level in trials]
    best = int(np.argmin([pk.rms(misfit(form, solution, few)) for solution in solutions]))

    def cost(level: float) -> float:
        return pk.rms(misfit(form, at_level(few, level, solutions[best]), few))

    reach = trials[max(best - 1, 0)], trials[min(best + 1, len(trials) - 1)]
    level = float(minimize_scalar(cost, bounds=reach, options={"xatol": 0.02}).x)
    found = at_level(samples, round(level, 2), solutions[best])

    # Neighbouring samples err alike, so a rival must be worse by more than independent ones would need.
    errors = misfit(form, found, few)
    own = errors[few.depth < found.level]
    alike = float(np.clip(own[1:] @ own[:-1] / (own @ own + 1e-12), 0, 0.98))
    allowed = errors @ errors + 4 * np.mean(own**2) * (1 + alike) / (1 - alike)
    rivals = [one.level for one in solutions if np.sum(misfit(form, one, few) ** 2) <= allowed]
    return found._replace(rivals=tuple(rivals))
