"""The description and provenance that a property of a Fluid or a Rock gives to a curve."""

from typing import TYPE_CHECKING, Any

from petrokit._objects.curve import Provenance
from petrokit._objects.materials import named_models
from petrokit._objects.materials.display import in_one_line

if TYPE_CHECKING:
    from petrokit._objects.fluid import Fluid
    from petrokit._objects.rock import Rock

_IN_WORDS = {
    "vp": "Vp",
    "vs": "Vs",
    "vp_vs": "Vp/Vs",
    "p_impedance": "P impedance",
    "s_impedance": "S impedance",
    "poisson_ratio": "Poisson's ratio",
    "lame_lambda": "Lame's lambda",
}


def _origin(
    kind: str, name: str, subject: str, given: dict[str, Any], models: list[str]
) -> tuple[str, Provenance]:
    # "Modelled" also keeps the curve from being recognised as a measured log by its description.
    description = f"Modelled {_IN_WORDS.get(name, name.replace('_', ' '))} of {subject}"
    return description, Provenance(
        equations=(f"{kind}({', '.join(dict.fromkeys(models))}).{name}",),
        parameters={key: in_one_line(value) for key, value in given.items() if value is not None},
        models=named_models.versions(models),
    )


def _fluid_models(fluid: "Fluid") -> list[str]:
    own = [fluid.model] if fluid.model else []
    return own + [model for part in fluid.parts for model in _fluid_models(part)]


def _fluid_given(fluid: "Fluid", prefix: str = "") -> dict[str, Any]:
    """The composition and state, with the composition of each fluid of a mixture."""
    given = {prefix + key: value for key, value in fluid._listed(False).items()}
    for part in fluid.parts:
        composition = _fluid_given(part, f"{prefix}{part.name}.")
        given |= {key: value for key, value in composition.items() if not key.endswith(_STATE)}
    return given


_STATE = (".pressure", ".temperature")


def of_fluid(fluid: "Fluid", name: str) -> tuple[str, Provenance]:
    return _origin("Fluid", name, fluid.name, _fluid_given(fluid), _fluid_models(fluid))


def of_rock(rock: "Rock", name: str) -> tuple[str, Provenance]:
    given: dict[str, Any] = {}
    for kind, share in rock.minerals.items():
        given[f"{kind.name}.fraction"] = share
        given |= {f"{kind.name}.{key}": getattr(kind, key) for key in ("bulk_modulus", "shear_modulus")}
    given |= {"porosity": rock.porosity, "effective_pressure": rock.effective_pressure, **rock.parameters}
    given |= _fluid_given(rock.fluid, "fluid.")
    subject = f"{' + '.join(kind.name for kind in rock.minerals)} with {rock.fluid.name}"
    models = [rock.mixing, rock.frame, rock.substitution, *_fluid_models(rock.fluid)]
    return _origin("Rock", name, subject, given, models)
