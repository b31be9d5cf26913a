"""Curve families: what kind of curve a mnemonic names."""

import re
import tomllib
from collections.abc import Mapping
from functools import cache

import attrs
import numpy as np

from petrokit._base.errors import PetrokitError, warn
from petrokit._units.quantity import Array
from petrokit._units.registry import unit_data
from petrokit._units.spellings import parse_unit
from petrokit._units.unit import Unit


def _pair(values: tuple[float, float]) -> tuple[float, float]:
    first, second = values
    return float(first), float(second)


def _symbol(text: str) -> str:
    return parse_unit(text).symbol


def _upper(mnemonics: tuple[str, ...] | list[str]) -> tuple[str, ...]:
    return tuple(name.upper() for name in ([mnemonics] if isinstance(mnemonics, str) else mnemonics))


def _usual_guesses(family: "Family") -> tuple[str, ...]:
    return ("v/v", "%") if family.unit == "v/v" else (family.unit,)


@attrs.frozen
class Family:
    """A kind of curve: its working unit, plausible range, mnemonics (best first) and plot scale.

    `guesses` are the units that a curve with none may be in, and `typical` is where the bulk of such a
    curve lies. They default to the working unit (fraction or percent for v/v) and to `plausible`.
    """

    name: str
    unit: str = attrs.field(converter=_symbol)
    plausible: tuple[float, float] = attrs.field(converter=_pair)
    mnemonics: tuple[str, ...] = attrs.field(converter=_upper)
    scale: tuple[float, float] = attrs.field(converter=_pair)
    log: bool = False
    guesses: tuple[str, ...] = attrs.field(
        default=attrs.Factory(_usual_guesses, takes_self=True), converter=tuple[str, ...], kw_only=True
    )
    typical: tuple[float, float] = attrs.field(
        default=attrs.Factory(lambda family: family.plausible, takes_self=True), converter=_pair, kw_only=True
    )

    def __repr__(self) -> str:
        return f"<Family {self.name} [{self.unit}]>"


def units_that_fit(family: Family, values: Array) -> list[str]:
    """Those of the family's guesses in which the values look like this kind of curve."""
    valid = np.sort(values[~np.isnan(values)])
    if not valid.size:
        return []
    # np.percentile gives the same, but would take a third of the time that a short file takes to read.
    percentiles = np.interp(np.array([0.05, 0.5, 0.95]) * (len(valid) - 1), np.arange(len(valid)), valid)
    bulk, median = percentiles[::2], percentiles[1]  # spikes do not count
    if family.guesses == ("v/v", "%"):
        # Any fraction also fits as a percentage; but a log that never reaches 1.5 % is not one.
        size = float(np.abs(bulk).max())
        guesses = ["v/v"] if size <= 1.5 else ["%"] if size <= 150 else []
        return guesses if median >= -15 else []
    low, high = family.typical
    working = parse_unit(family.unit)
    converted = {guess: parse_unit(guess).convert(bulk, working) for guess in family.guesses}
    fitting = [guess for guess, (start, end) in converted.items() if low <= start and end <= high]
    if low < 0 and len(fitting) > 1:  # the same holds for a range round zero: the largest unit is meant
        return fitting[:1]
    return fitting


def could_be_in(family: Family, values: Array, unit: Unit) -> bool:
    """Whether values labelled with this unit give no cause to doubt it."""
    if any(parse_unit(guess).same(unit) for guess in units_that_fit(family, values)):
        return True
    working = parse_unit(family.unit)
    if not unit.fits(working):
        return True  # nothing can be said
    start, middle, end = unit.convert(np.nanpercentile(values, [5, 50, 95]), working)
    if family.guesses == ("v/v", "%"):
        # A fraction that was not clipped passes 1 a little. Percentages pass it many times over.
        return bool(unit.same(working) and middle <= 1.5 and end <= 3)
    is_a_guess = any(parse_unit(guess).same(unit) for guess in family.guesses)
    return not is_a_guess and bool(family.typical[0] <= start and end <= family.typical[1])


_added: dict[str, Family] = {}  # by mnemonic: the families of plugins and of `add_family`


@cache
def _built_in() -> dict[str, Family]:
    rows = tomllib.loads(unit_data("families.toml"))
    families = [Family(name, **row) for name, row in rows.items()]
    return {mnemonic: family for family in families for mnemonic in family.mnemonics}


@cache
def _load_plugin_families() -> None:
    from importlib.metadata import entry_points

    for entry in sorted(entry_points(group="petrokit.families"), key=lambda entry: entry.name):
        before = dict(_added)  # a plugin's families are added all or none
        try:
            for family in entry.load():
                _add(family)
        except (Exception, SystemExit) as error:
            _added.clear()
            _added.update(before)
            warn(f"The curve families of the plugin '{entry.name}' were left out: {error}")


def add_family(family: Family) -> None:
    """Add a family. One with the name of an existing family adds its mnemonics to that family's."""
    _load_plugin_families()
    _add(family)


def added_families() -> dict[str, Family]:
    """By mnemonic, all that is not built in: what another process needs to read wells as this one does."""
    _load_plugin_families()
    return dict(_added)


def set_added_families(families: Mapping[str, Family]) -> None:
    _load_plugin_families()  # or they would be added later, on top of these
    _added.clear()
    _added.update(families)


def _add(family: Family) -> None:
    """Refuses a family that would take a mnemonic from another, or change its namesake's unit."""
    known = _built_in() | _added
    namesake = next((other for other in known.values() if other.name == family.name), None)
    if namesake and namesake.unit != family.unit:
        raise PetrokitError(f"The family '{family.name}' works in {namesake.unit}, not {family.unit}.")
    for mnemonic in family.mnemonics:
        if mnemonic in known and known[mnemonic].name != family.name:
            raise PetrokitError(
                f"{mnemonic} already belongs to the family '{known[mnemonic].name}'. "
                f"Take it out of '{family.name}'."
            )
    _added.update({name: namesake or family for name in family.mnemonics if name not in known})


def built_in_family(mnemonic: str) -> Family | None:
    """The family of exactly this name, whatever plugins are installed."""
    return _built_in().get(mnemonic.upper())


def family_of(mnemonic: str) -> Family | None:
    """The family of a mnemonic, or of one that repeats it with a number (`SFLU_2`)."""
    name = mnemonic.upper()
    if name not in _built_in():
        _load_plugin_families()
    for spelling in (name, re.sub(r"[_:]\d$", "", name)):
        if family := _built_in().get(spelling) or _added.get(spelling):
            return family
    return None


def family_named(name: str, *, with_plugins: bool = True) -> Family | None:
    if with_plugins:
        _load_plugin_families()
    known = _built_in() | _added if with_plugins else _built_in()
    return next((family for family in known.values() if family.name == name), None)
