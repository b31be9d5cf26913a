"""`pk.models` and `obj.models`: models as attributes, with what an object can supply filled in."""

import functools
from typing import TYPE_CHECKING, Any

import numpy as np

from petrokit._base.errors import NotFoundError, PetrokitError
from petrokit._models.arguments import CONDITION, zone_flag
from petrokit._models.provenance import with_provenance
from petrokit._models.registry import REGISTRY, Entry
from petrokit._models.signature import REQUIRED, Kind, Slot
from petrokit._objects.curve import Curve, derive
from petrokit._objects.fluid import Fluid
from petrokit._objects.rock import Rock
from petrokit._objects.survey import Survey
from petrokit._objects.table import Table
from petrokit._objects.well import Well
from petrokit._objects.zone import Zone
from petrokit._units.quantity import Quantity

if TYPE_CHECKING:
    from petrokit._models.known import AllModels
else:
    AllModels = object


class _NoSuchModel(NotFoundError, AttributeError):
    """Also an AttributeError, so that `hasattr` and tab completion work."""


class Models(AllModels):
    """Every installed model by name. `models.acme.name` picks one plugin's, and `models[name]` takes text."""

    def __init__(self, owner: object = None, plugin: str = "") -> None:
        self._owner = owner
        self._prefix = f"{plugin}." if plugin else ""

    def __getitem__(self, name: str) -> Any:
        entry = REGISTRY.get(self._prefix + name)
        if self._owner is None:
            return entry.model
        if not self._offers(entry):
            kinds = " or ".join(kind.__name__ for kind in entry.model.on)
            raise _NoSuchModel(
                f"{name} is a model of a {kinds}. Call it on one, or as pk.models.{name}(...)."
            )
        return functools.wraps(entry.model.plain)(functools.partial(_call_on, self._owner, entry))

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        if not self._prefix and name in REGISTRY.plugins() and not REGISTRY.find(name):
            return Models(self._owner, name)
        try:
            return self[name]
        except NotFoundError as error:
            raise _NoSuchModel(str(error)) from None

    def _offers(self, entry: Entry) -> bool:
        """Whether the model is of this plugin, and declared on this kind of object. A zone has its well's."""
        owner = self._owner
        on_zone = isinstance(owner, Zone) and Well in entry.model.on
        return entry.qualified_name.startswith(self._prefix) and (
            owner is None or on_zone or isinstance(owner, entry.model.on)
        )

    def __dir__(self) -> list[str]:
        return sorted({entry.model.name for entry in REGISTRY.entries() if self._offers(entry)})

    def __repr__(self) -> str:
        return f"<models: {', '.join(dir(self))}>"


models = Models()


def supplied_object(well: Well, slot: Slot) -> Any:
    """The well itself, its survey, or its table of the parameter's name, where the parameter asks for one."""
    if slot.kind is not Kind.OBJECT or slot.is_list or slot.is_variadic:
        return None
    if Well in slot.classes:
        return well
    if Survey in slot.classes:
        return well.survey
    if Table in slot.classes:
        return next((table for name, table in well.tables.items() if name.casefold() == slot.name), None)
    return None


def _supplied_by(owner: object, slot: Slot) -> Any:
    """What the object has for an argument that the caller left out, or None.

    A fluid, rock or survey gives its attribute of that name. A zone gives its parameter of that name, and
    else, as a well does, the curve that the model asks for, or its survey or a table.
    """
    if slot.kind is Kind.OBJECT and isinstance(owner, slot.classes):
        return owner
    if not isinstance(owner, Well | Zone):
        return getattr(owner, slot.name, None)
    if isinstance(owner, Zone):
        for name, value in owner.parameters.items():
            if name.casefold() == slot.name.casefold():
                return value
    if slot.curve and (slot.curve in owner or slot.default is REQUIRED):
        return owner[slot.curve]
    return supplied_object(owner if isinstance(owner, Well) else owner.well, slot)


def _call_on(owner: object, entry: Entry, /, *args: Any, **kwargs: Any) -> Any:
    """`owner.models.name(...)`. A result along a well or zone comes back as a Curve, with its provenance."""
    model = entry.model
    given = model._bind(args, kwargs)
    for slot in model._parameters:
        value = given.get(slot.name)
        try:
            if slot.name not in given:
                value = _supplied_by(owner, slot)
            elif isinstance(owner, Well | Zone) and slot.kind in (Kind.ARRAY, Kind.CURVE):
                value = _as_seen_from(owner, _condition(owner, value) if slot.name == CONDITION else value)
            elif (
                isinstance(owner, Zone)
                and isinstance(value, Rock | Fluid)
                and value._rows not in (None, len(owner.depth))
            ):
                raise PetrokitError(
                    f"it has {value._rows:,} samples, and {owner.name} has {len(owner.depth):,}. "
                    "Build it from the zone's curves, or call the well's model with where=zone."
                )
        except PetrokitError as error:
            raise type(error)(f"Cannot call {model.name}: {slot.name}: {error}") from None
        if value is not None:
            given[slot.name] = value
    result = with_provenance(model._call(given), model, given)
    if not isinstance(owner, Well | Zone) or not isinstance(result, Quantity):
        return result
    depth = owner.depth
    if np.shape(result.magnitude)[:1] != (len(depth),):
        return result
    return Curve(model.name.upper(), result, depth=depth)


def _condition(owner: Well | Zone, value: Any) -> Any:
    """A zone, or the name of one that no curve has, becomes its flag along the whole well."""
    well = owner if isinstance(owner, Well) else owner.well
    if isinstance(value, str) and value not in well.curves and value in well.zones:
        value = well.zones[value]
    return zone_flag(value) if isinstance(value, Zone) else value


def _as_seen_from(owner: Well | Zone, value: Any) -> Any:
    """A name becomes the owner's curve, and a curve of the whole well is cut to the zone."""
    if isinstance(value, tuple):
        return tuple(_as_seen_from(owner, item) for item in value)
    if isinstance(value, str) and value[:1].isalpha():
        return owner[value]
    if isinstance(owner, Zone) and isinstance(value, Curve) and value.depth is owner.well.depth:
        return derive(value, values=value.values[owner.mask], depth=owner.depth)
    return value
