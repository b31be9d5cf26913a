"""From what people write to a `Unit`, through the explicit table in spellings.toml."""

import re
import tomllib
import unicodedata
from functools import cache, lru_cache
from typing import Any

import attrs
from pint.util import ParserHelper, UnitsContainer

from petrokit._base.errors import UnitError
from petrokit._base.names import did_you_mean
from petrokit._units.registry import registry, unit_data
from petrokit._units.unit import PURE, TEMPERATURE, Unit

_TABLE = tomllib.loads(unit_data("spellings.toml"))
_DEFINITIONS: dict[str, str] = {symbol: row[0] for symbol, row in _TABLE["units"].items()}
_SYMBOLS: dict[str, str] = {
    spelling.casefold(): symbol for symbol, row in _TABLE["units"].items() for spelling in (symbol, *row[1:])
}
_DIFFERENCES = {"degC": "delta_degC", "degF": "delta_degF", "K": "delta_degC", "degR": "delta_degF"}
_TOKEN = re.compile(r"\s*(\*\*|\^|[*/.()]|-?\d+(?:\.\d+)?|[^\s\d*/.()^-]+\d?)")
_INDIVISIBLE = ("b/e", "w/w")  # their parts are not units
_LONGEST = 80


def _tidy(text: str) -> str:
    text = unicodedata.normalize("NFKC", text.replace("º", "°")).strip()
    if text[:1] + text[-1:] == "[]":
        text = text[1:-1].strip()
    return text.replace("μ", "u").replace("Μ", "U").replace("·", ".").replace("−", "-")


@lru_cache(maxsize=1024)
def is_blank(text: str) -> bool:
    """Whether the spelling says nothing, as `-` and `UNKNOWN` do."""
    return _tidy(text).casefold() in _TABLE["blank"]


@lru_cache(maxsize=4096)
def parse_unit(text: str, like: str | None = None) -> Unit:
    """Read a spelling. `like` is a unit of the expected kind, to settle `F`, `API` or `MS/M`."""
    tidy = _tidy(text)
    if is_blank(tidy):
        return PURE
    if len(tidy) > _LONGEST:
        raise UnitError(f"'{tidy[:20]}…' is too long to be a unit.")
    return _look_up(tidy, like) or _look_up("".join(tidy.split()), like) or _Compound(tidy).read()


def known_unit(text: str, like: str | None = None) -> Unit | None:
    try:
        return parse_unit(text, like)
    except UnitError:
        return None


def is_of_another_kind(text: str, like: str) -> bool:
    """Whether the spelling cannot be a unit of the kind of `like`, whichever way it is read."""
    ambiguous = _TABLE["ambiguous"].get(_tidy(text).casefold(), {})
    unit = known_unit(text, like)
    if unit is None:
        return bool(ambiguous)  # `like` would have settled it, if any of its meanings fitted
    return bool(unit.symbol) and not unit.fits(parse_unit(like))


def _look_up(text: str, like: str | None = None) -> Unit | None:
    folded = text.casefold()
    choice = _TABLE["ambiguous"].get(folded)
    if choice and like:
        for symbol in (text, *choice["among"]):
            if symbol in _DEFINITIONS and _named(symbol).fits(parse_unit(like)):
                return _named(symbol)
    if text in ("S", "MS"):  # upper-case files mean seconds, never siemens
        return _named(text.lower())
    if text in _DEFINITIONS:
        return _named(text)
    if choice and "otherwise" in choice:
        return _named(choice["otherwise"])
    if choice and len(choice["among"]) > 1:
        raise UnitError(f"The unit '{text}' can mean {' or '.join(choice['among'])}. Write one of those.")
    return _named(_SYMBOLS[folded]) if folded in _SYMBOLS and not choice else None


@cache
def _named(symbol: str) -> Unit:
    units = registry()
    container = _container(symbol)
    scale: Any = units._get_root_units(container, check_nonmult=False)[0]
    powers: Any = units._get_dimensionality(container)
    dimensions = tuple(sorted((name, float(power)) for name, power in powers.items()))
    definition = units._units.get(_DEFINITIONS[symbol])
    offset = getattr(definition.converter, "offset", 0.0) if definition else 0.0
    return Unit(((symbol, 1.0),), dimensions, float(scale), float(offset), symbol in _DIFFERENCES)


@cache
def _container(symbol: str) -> UnitsContainer:
    return UnitsContainer(dict(ParserHelper.from_string(_DEFINITIONS[symbol])))


@lru_cache(maxsize=1024)
def to_pint(unit: Unit) -> UnitsContainer:
    container = UnitsContainer()
    for symbol, power in unit.factors:
        container *= _container(symbol) ** (int(power) if power == int(power) else power)
    return container


@lru_cache(maxsize=1024)
def from_pint(container: UnitsContainer) -> Unit:
    symbols = _symbols_by_container()
    if container in symbols:
        return _named(symbols[container])
    unit = PURE
    powers: Any = container
    for name, power in powers.items():
        unit = unit * _as_factor(_named(symbols[UnitsContainer({name: 1})])) ** float(power)
    return _simplest(unit)


@cache
def _symbols_by_container() -> dict[UnitsContainer, str]:
    return {_container(symbol): symbol for symbol in _DEFINITIONS}


def _as_factor(unit: Unit) -> Unit:
    """Inside a compound, as in degC/km, a temperature is a difference and a gauge has no zero."""
    if unit.is_temperature:
        return _named(_DIFFERENCES[unit.symbol])
    return _named(unit.symbol.removesuffix("g")) if unit.offset else unit


def difference_of(temperature: Unit) -> Unit:
    return _as_factor(temperature)


def _simplest(unit: Unit) -> Unit:
    """The table's own symbol for a compound that spells one, so that µs/m and US/M compare equal."""
    return _named(unit.symbol) if unit.symbol in _DEFINITIONS and len(unit.factors) > 1 else unit


class _Compound:
    """Reads units such as `kg/m3*m/s`, `psi*h^0.5` and `deg/30m`."""

    def __init__(self, text: str) -> None:
        self.text = text
        self.tokens = _TOKEN.findall(text)[::-1]
        if "".join(self.tokens[::-1]) != "".join(text.split()):
            raise self.unknown()

    def unknown(self) -> UnitError:
        hint = did_you_mean(self.text, _DEFINITIONS) or " docs/units-reference.md lists the spellings."
        return UnitError(f"'{self.text}' is not a unit that petrokit knows.{hint}")

    def read(self) -> Unit:
        unit = self.product()
        if self.tokens:
            raise self.unknown()
        return _simplest(unit)

    def product(self) -> Unit:
        unit = self.power()
        while self.tokens and self.tokens[-1] != ")":
            sign = self.tokens.pop()
            if sign not in ("*", "/", "."):  # `m D` and `mg/g OC` are not products
                raise self.unknown()
            unit = unit / self.power() if sign == "/" else unit * self.power()
        return unit

    def power(self) -> Unit:
        unit = self.atom()
        if self.tokens and self.tokens[-1] in ("^", "**"):
            self.tokens.pop()
            try:
                power = float(self.tokens.pop())
            except (IndexError, ValueError):
                raise self.unknown() from None
            return unit**power
        return unit

    def atom(self) -> Unit:
        token = self.tokens.pop() if self.tokens else ""
        if token == "(":
            unit = self.product()
            if not self.tokens:
                raise self.unknown()
            self.tokens.pop()
            return unit
        if token == "1":
            return PURE
        if token[:1].isdigit() and self.tokens:  # as in deg/30m and 0.1in/s
            token += self.tokens.pop().casefold()
        if token == "S" and self.tokens[-2:] in (["m", "/"], ["cm", "/"]):
            token = "mho"  # S/m in its own case; elsewhere S is an upper-case file's second
        if token == "G" and self.tokens[-2:] == ["cm", "/"]:
            token = "gauss"  # likewise G/cm, where G is otherwise a gram
        if (ratio := token + "".join(self.tokens[:-3:-1])).casefold() in _INDIVISIBLE:
            del self.tokens[-2:]
            return _named(ratio.casefold())
        name, power = (token[:-1], int(token[-1])) if token[-1:] in ("2", "3", "4") else (token, 1)
        found = _look_up(name) if name else None
        if found is None:
            raise self.unknown()
        return _as_factor(found) ** power


@attrs.frozen
class _Trade:
    customary: tuple[Unit, ...]
    usual: tuple[Unit, ...]


@cache
def _trade() -> _Trade:
    return _Trade(*(tuple(map(parse_unit, _TABLE["trade"][kind])) for kind in ("customary", "usual")))


def customary_unit(unit: Unit) -> Unit | None:
    """The unit that a bare number of this kind is in. Pressure, temperature, velocity and depth have none."""
    return next((other for other in _trade().customary if other.fits(unit)), None)


def usual_units(unit: Unit) -> list[Unit]:
    """The trade's units for this kind of quantity."""
    if unit.dimensions == TEMPERATURE:
        return []
    return [other for other in _trade().usual if other.fits(unit)]


def candidate_units(unit: Unit) -> list[list[Unit]]:
    """The units that formulas are written for in this kind of quantity, in lists from the commonest."""
    lists = [[parse_unit(symbol) for symbol in symbols] for symbols in _TABLE["trade"]["candidates"]]
    return [units for units in lists if units[0].fits(unit)]


def has_two_meanings(mnemonic: str) -> bool:
    return mnemonic.upper() in _TABLE["trade"]["two_meanings"]


def takes_bare_numbers(unit: Unit) -> bool:
    """Whether a number with no unit can be taken to be in this one without doubt."""
    customary = customary_unit(unit)
    return unit.symbol in ("in", "cps") or (customary is not None and customary.same(unit))
