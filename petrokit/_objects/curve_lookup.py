"""A set of curves on one depth index, found by mnemonic or by family."""

import re
from collections.abc import Iterable, Iterator, Mapping
from functools import lru_cache
from typing import TYPE_CHECKING, Any

from petrokit._base.errors import NotFoundError, PetrokitError
from petrokit._base.names import did_you_mean, listing
from petrokit._objects.curve import Curve, derive, warn_of_inferred_unit
from petrokit._objects.family_lookup import best_of_family, likely_curves
from petrokit._units.families import family_of

if TYPE_CHECKING:
    from petrokit._objects.table import Table

CurvesLike = Mapping[str, Any] | Iterable[Curve]


def as_curves(given: CurvesLike) -> list[Curve]:
    """Curves from curves, or from a mapping of names to curves, quantities or plain values."""
    if isinstance(given, Mapping):
        return [
            Curve(name, value)
            if not isinstance(value, Curve)
            else (value if value.name == name else value.renamed(name))
            for name, value in given.items()
        ]
    curves = list(given)
    if not all(isinstance(curve, Curve) for curve in curves):
        raise PetrokitError("Give Curve objects, or a dict of names and quantities.")
    return curves


@lru_cache(maxsize=4096)
def _plain(name: str) -> str:
    return re.sub(r"[\W_]+", "_", name.upper()).strip("_")


class Curves(Mapping[str, Curve]):
    """Names ignore case. `[]` falls back on the name's family; `in` asks for the mnemonic itself."""

    def __init__(self, curves: Iterable[Curve], depth: Curve | None) -> None:
        self._by_name: dict[str, Curve] = {}
        rows = None if depth is None else len(depth)
        for curve in curves:
            rows = len(curve) if rows is None else rows
            if len(curve) != rows:
                raise PetrokitError(f"{curve.name} has {len(curve):,} values where the others have {rows:,}.")
            if curve.name.upper() in self._by_name:
                raise PetrokitError(f"Two curves are called {curve.name}. Rename one.")
            self._by_name[curve.name.upper()] = curve if curve.depth is depth else derive(curve, depth=depth)

    def find(self, name: str) -> Curve | None:
        """The curve with this mnemonic, else the best one of its family."""
        if (exact := self._by_name.get(name.upper())) is not None:
            return exact
        family = family_of(name)
        if family is None:  # a column headed `He-por` or `TVD SS`
            alike = [curve for key, curve in self._by_name.items() if _plain(key) == _plain(name)]
            return alike[0] if len(alike) == 1 else None
        return best_of_family(self._by_name.values(), family)

    def __getitem__(self, name: str) -> Curve:
        if not isinstance(name, str):
            raise PetrokitError(f"Ask for a curve by its name, not by {name!r}. There are: {listing(self)}.")
        found = self.find(name)
        if found is None:
            raise no_such_curve(name, self, {})
        if found.family and found.unit and not self._by_name[found.name.upper()].unit:
            warn_of_inferred_unit(found)
        return found

    def __contains__(self, name: object) -> bool:
        return isinstance(name, str) and name.upper() in self._by_name

    def __iter__(self) -> Iterator[str]:
        return (curve.name for curve in self._by_name.values())

    def __len__(self) -> int:
        return len(self._by_name)

    def values(self) -> Any:
        return self._by_name.values()

    def __repr__(self) -> str:
        return f"<Curves {listing(self)}>"


def no_such_curve(name: str, curves: Curves, tables: Mapping[str, "Table"]) -> NotFoundError:
    family = family_of(name)
    kind = f", nor any other {family.name} curve" if family else ""
    hint = "" if family else did_you_mean(name, curves)  # DT is no stand-in for DTS
    hint += likely_curves(name, curves.values(), tables)
    return NotFoundError(f"There is no {name}{kind}.{hint} There are: {listing(curves)}.")
