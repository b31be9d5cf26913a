"""Checks that a result can be drawn, saved and loaded."""

import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

import petrokit
from petrokit._base.errors import PetrokitError
from petrokit._models.model import Model
from petrokit._models.result import is_figure, overrides, result_fields
from petrokit._units.quantity import Q
from petrokit.testing._calls import TOLERANCE, Arguments


def result_faults(model: Model[..., Any], given: Arguments) -> Iterator[str]:
    """A result must draw, and come back from its saved file with the figures that it went in with."""
    result = model._call(given)
    stage = "draw"
    try:
        if overrides(result, "draw"):
            result.plot()
        stage = "recipe"
        if overrides(result, "recipe"):
            with tempfile.TemporaryDirectory() as folder:
                try:
                    result.save(path := Path(folder, "saved.pk"))
                except PetrokitError:
                    return  # this one holds nothing for another well, and says so
                rebuilt = petrokit.load(path)
            if changed := _changed_figures(result, rebuilt):
                yield f"recipe: saving and loading changes {', '.join(changed)}."
    except Exception as error:
        if stage == "recipe" or not isinstance(error, PetrokitError):
            yield f"{stage}: {type(error).__name__}: {error}"


def _changed_figures(saved: Any, loaded: Any) -> list[str]:
    """The single numbers that both results have, and that differ."""
    before, after = (dict(result_fields(result)) for result in (saved, loaded))
    pairs = {
        name: (Q(value), Q(after[name]))
        for name, value in before.items()
        if all(is_figure(one) and not isinstance(one, str) for one in (value, after.get(name)))
    }
    return [
        name
        for name, (old, new) in pairs.items()
        if not np.isclose(new.m_as(old.unit), old.magnitude, rtol=TOLERANCE, atol=0, equal_nan=True)
    ]
