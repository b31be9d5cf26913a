"""Calls the models that a Fluid or a Rock names as its equations."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

import pint

from petrokit._base.errors import PetrokitError

if TYPE_CHECKING:
    from petrokit._models.model import Model


def _model(name: str) -> "Model[..., Any]":
    from petrokit._models.registry import REGISTRY

    return REGISTRY.get(name).model


def versions(models: Sequence[str]) -> dict[str, str]:
    """Each model's full name and its plugin's version, as a curve's provenance has them."""
    return {name: version for model in models for name, version in _model(model)._version().items()}


def takes(model: str, parameter: str) -> bool:
    """Whether the model has an argument of this name."""
    return any(slot.name == parameter for slot in _model(model)._parameters)


def _arguments(model: str, offered: Mapping[str, Any], parameters: Mapping[str, Any]) -> dict[str, Any]:
    wanted = {name: value for name, value in offered.items() if value is not None and takes(model, name)}
    return {**wanted, **parameters}


def check_call(model: str, offered: Mapping[str, Any], parameters: Mapping[str, Any]) -> None:
    """Refuse now what the model would refuse when it is run."""
    found = _model(model)
    found._convert(found._bind((), _arguments(model, offered, parameters)))


def run_model(
    model: str, gives: Sequence[str], offered: Mapping[str, Any], parameters: Mapping[str, Any] | None = None
) -> Any:
    """Call a model with all of `parameters`, and those of `offered` that it asks for."""
    found = _model(model)
    result = found._call(found._bind((), _arguments(model, offered, parameters or {})))
    if not all(isinstance(getattr(result, name, None), pint.Quantity) for name in gives):
        raise PetrokitError(
            f"The model {model} does not fit here: it must return an object with {' and '.join(gives)}."
        )
    return result
