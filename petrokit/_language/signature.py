"""All that a check depends on, beside the script: equal signatures give the same program."""

from collections.abc import Hashable, Iterable, Mapping
from typing import Any, NamedTuple

from petrokit._language.check.overrides import as_text
from petrokit._models.registry import REGISTRY
from petrokit._objects.curve import Curve
from petrokit._objects.family_lookup import implied_unit
from petrokit._objects.well import Well


class GivenValue(NamedTuple):
    """A value for a parameter, from outside the script."""

    parameter: str  # in upper case
    origin: Hashable  # with the thickness of each zone that it may be for, since a thinner zone's value wins
    label: str  # as it was written, such as Hugin:RW
    text: str


class Signature(NamedTuple):
    well: Hashable  # its curves, units and zones, the mapping, and the models that are installed
    values: tuple[GivenValue, ...]

    def differing_parameters(self, other: "Signature") -> set[str]:
        def given(signature: Signature, parameter: str) -> list[GivenValue]:
            return [value for value in signature.values if value.parameter == parameter]

        names = {value.parameter for value in (*self.values, *other.values)}
        return {name for name in names if given(self, name) != given(other, name)}


def signature_of(
    well: Well, forced: Mapping[str, Any], well_wide: Mapping[str, Any], mapping: Mapping[str, str]
) -> Signature | None:
    """None where a value is an array, an object or a saved file."""
    aims_at_zones = any(":" in label for label in forced)
    thicknesses = tuple(zone.gross().magnitude for zone in well.zones.values()) if aims_at_zones else ()
    origins: list[tuple[Hashable, Mapping[str, Any]]] = [(thicknesses, forced), ("table", well_wide)]
    origins += [((z.name, z.gross().magnitude), z.parameters) for z in well.zones.values() if z.parameters]
    values = []
    for origin, given in origins:
        for label, value in given.items():
            text = as_text(value)
            if text is None or text.lower().endswith(".pk"):
                return None
            values.append(GivenValue(label.rpartition(":")[2].strip().upper(), origin, label, text))
    curves = _kinds([well.depth, *well.curves.values()])
    tables = tuple((name, _kinds([t.depth, *t.columns.values()])) for name, t in well.tables.items())
    path = None if well.survey is None else well.survey.datum is None
    of_well = curves, tuple(well.zones), tables, path, tuple(mapping.items()), REGISTRY.revision
    return Signature(of_well, tuple(values))


def _kinds(curves: Iterable[Curve | None]) -> Hashable:
    return tuple(
        (c.name, c.unit, implied_unit(c), c.description, id(c.family), c.values.ndim, c.is_text, c.valid > 0)
        for c in curves
        if c is not None
    )
