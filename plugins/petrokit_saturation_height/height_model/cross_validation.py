"""A fit repeated with plugs, wells or depths left out: its errors on them, and how firm its level is."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

import petrokit as pk
from petrokit_saturation_height.arguments import Names, Rows
from petrokit_saturation_height.height_model.functions import Form
from petrokit_saturation_height.height_model.least_squares import Solution, level_range
from petrokit_saturation_height.height_model.samples import Samples, folds

_LOOSE_LEVEL = 0.5  # an error above this share of the logged column's height leaves the level unfixed


class Validation(NamedTuple):
    """A fit, and the same fit without each fold."""

    samples: Samples
    solution: Solution
    fold: Rows
    left_out: str
    without: dict[int, Solution]


def validated(
    samples: Samples, of_plugs: bool, fit: Callable[[Samples], Solution | None]
) -> Validation | None:
    solution = fit(samples)
    if solution is None:
        return None
    fold, left_out = folds(samples, of_plugs)
    numbers = np.unique(fold).tolist() if fold.any() else []
    without = {number: own for number in numbers if (own := fit(samples.only(fold != number)))}
    return Validation(samples, solution, fold, left_out, without)


def level_and_error(trial: Validation) -> tuple[float, float]:
    """The level and its error, by the jackknife or its rivals; or null, with a warning, if that is large."""
    from scipy.special import stdtrit

    level, samples = trial.solution.level, trial.samples
    levels = np.array([own.level for own in trial.without.values()])
    error = (
        np.inf
        if len(levels) < 2
        else stdtrit(max(len(levels) - 1, 4), 0.975) * levels.std() * np.sqrt(len(levels) - 1)
    )
    others = [level, *levels, *trial.solution.rivals]
    error = max(error, *(abs(other - level) for other in others))
    column = min(level, samples.depth.max()) - samples.depth.min()
    if error <= _LOOSE_LEVEL * column and level < level_range(samples)[1] - 1:
        return level, float(error)
    pk.warn(
        f"The logs do not fix a free-water level: those from {min(others):.0f} to {max(others):.0f} m "
        "fit them. It is null; give one from pressure tests."
    )
    return np.nan, np.nan


def held_out_errors(trial: Validation, form: Form) -> tuple[pk.Array, pk.Table]:
    """Each sample's Sw by the fit that left it out, and the errors by plug, well or block of depths."""
    samples, predicted = trial.samples, np.full(len(trial.samples), np.nan)
    for number, solution in trial.without.items():
        predicted[trial.fold == number] = solution.sw(form, samples.only(trial.fold == number))
    names: Names = samples.source.copy()
    if trial.left_out not in ("plugs", "wells"):
        names = np.array([f"blocks {number + 1}" for number in trial.fold], dtype=object)
    parts = {name: (samples.only(names == name), predicted[names == name]) for name in dict.fromkeys(names)}
    columns = {
        "LEFT_OUT": list(parts),
        "N": [len(own) for own, _ in parts.values()],
        "RMSE": pk.Q([pk.rms(sw - own.sw) for own, sw in parts.values()], "v/v"),
        "HCPT": pk.Q([own.pore_thickness(own.sw) for own, _ in parts.values()], "m"),
        "HCPT_MODEL": pk.Q([own.pore_thickness(sw) for own, sw in parts.values()], "m"),
    }
    return predicted, pk.Table(columns)
