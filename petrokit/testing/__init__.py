"""Checks of a plugin's models, for its own tests. They need no test framework."""

import os
from typing import Any

from petrokit._base.errors import PetrokitError, collect_warnings
from petrokit._base.names import counted
from petrokit._base.output import PathLike
from petrokit._models.model import Model
from petrokit._models.registry import REGISTRY, load_plugin_file
from petrokit._objects.table import Table
from petrokit._objects.well import Well
from petrokit._objects.zone import Zone
from petrokit.testing._calls import Arguments
from petrokit.testing._docstrings import docstring_faults, run_example
from petrokit.testing._nulls import as_logs, log_length, null_faults, takes_logs
from petrokit.testing._results import result_faults
from petrokit.testing._units import unit_faults

__all__ = ["check_models"]

_MOST_CALLS = 3  # of each model, that are tried again


def check_models(plugin: PathLike) -> dict[str, str]:
    """Check every model of a plugin, given by its name or as a `.py` file. Those of a notebook are 'local'.

    Each docstring must have a summary, `Range:`, `Source:` and an example that works. The calls that the
    examples make are then repeated in other units, and with nulls in their logs. Results are drawn, saved
    and loaded.

    Raises one `AssertionError` that lists every fault. Returns what could not be tried, by model.

    >>> from petrokit.testing import check_models
    >>> check_models("acme")  # doctest: +SKIP
    {}
    """
    models = _models_of(plugin)
    calls: dict[Model[..., Any], list[Arguments]] = {model: [] for model in models}
    faults = {model: [f"documentation: {fault}" for fault in docstring_faults(model)] for model in models}
    untried = {}
    with collect_warnings():
        for model in models:
            made, failure = run_example(model)
            faults[model] += [f"documentation: its example fails.\n{failure}"] if failure else []
            for called, arguments in made:
                if called in calls:  # its own example comes first; another's may be the only one to reach it
                    calls[called].insert(0 if called is model else len(calls[called]), arguments)
        for model in models:
            found, gaps = _repeat_calls(model, calls[model][:_MOST_CALLS])
            faults[model] += [
                *found,
                *(fault for given in calls[model][:1] for fault in result_faults(model, given)),
            ]
            if gaps:
                untried[model.name] = "; ".join(gaps)
    lines = [f"{model.name}: {fault}".replace("\n", "\n    ") for model in models for fault in faults[model]]
    if lines:
        raise AssertionError("\n  ".join([f"{counted(len(lines), 'fault')} in {plugin}:", *lines]))
    return untried


def _models_of(plugin: PathLike) -> list[Model[..., Any]]:
    name = os.fspath(plugin)
    if name.endswith(".py"):
        name = load_plugin_file(plugin)
    if models := [entry.model for entry in REGISTRY.entries() if entry.plugin == name]:
        return models
    raise PetrokitError(
        f"No plugin called '{name}' has models.{REGISTRY.failures()} Give a .py file, or the name of an "
        f"installed plugin: {', '.join(sorted(REGISTRY.plugins()))}."
    )


def _repeat_calls(model: Model[..., Any], calls: list[Arguments]) -> tuple[list[str], list[str]]:
    """Repeats a model's calls in other units and with nulls. Gives the faults, and what was not tried."""
    if not calls:
        return [], ["not tried, since no example calls it"]
    faults: dict[str, str] = {}  # one of each kind is enough
    untried_logs = {slot.name for slot in model._parameters if takes_logs(slot)}
    holders = set()  # arguments with logs inside them, where no null can be planted
    for given in calls:
        for fault in unit_faults(model, given):
            faults.setdefault("units", f"units: {fault}")
        logs = as_logs(model, given)
        for fault in null_faults(model, logs):
            faults.setdefault("nulls", f"nulls: {fault}")
        untried_logs -= {slot.name for slot in model._parameters if log_length(slot, logs.get(slot.name))}
        holders |= {name for name, value in given.items() if isinstance(value, Well | Zone | Table)}
    missed = [slot.name for slot in model._parameters if slot.name in untried_logs | holders]
    return list(faults.values()), [
        f"nulls not tried in {', '.join(missed)}: no example gives a plain log there"
    ] if missed else []
