"""Well-known formulas, as data that plugins supply: a formulas.toml in the package, or beside a plugin file.

The files are found without importing any plugin, so that checking a script stays quick.
"""

import importlib.util
import re
import tomllib
from collections.abc import Collection, Iterator
from functools import cache, lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from petrokit._base.errors import PetrokitError, warn
from petrokit._models.registry import REGISTRY, plugin_folders
from petrokit._units.spellings import parse_unit
from petrokit._units.unit import Unit

FILE_NAME = "formulas.toml"
_CONSTANT = re.compile(r"([+/^]?)(\d*\.?\d+(?:e-?\d+)?)(?:\.\.(\d*\.?\d+))?")
_ROUNDING = 0.002  # 0.136 is also printed as 0.1358

# A constant in a script: the part that it plays ("" any, "+" added, "/" divisor, "^" exponent), and its size.
# A quantity's unit is a mark too, as ("[ohm.m]", 1).
Mark = tuple[str, float]


class KnownFormula(NamedTuple):
    name: str
    constants: tuple[tuple[str, float, float], ...]  # the part that each plays, and its least and most
    units: tuple[Unit, ...]  # the one that it is written for, in each kind of quantity that matters
    model: str
    logarithm: str

    def is_among(self, marks: Collection[Mark]) -> bool:
        for role, low, high in self.constants:  # a plain loop, since every line meets every formula
            for own, size in marks:
                if low <= size <= high and own == role:
                    break
            else:
                return False
        return True


def known_formulas() -> list[KnownFormula]:
    return _gathered(REGISTRY.revision)


@lru_cache(maxsize=1)
def _gathered(revision: int) -> list[KnownFormula]:
    """A plugin file that is loaded later changes the registry's revision."""
    files = dict.fromkeys([*_installed_files(), *(folder / FILE_NAME for folder in sorted(plugin_folders()))])
    return [
        formula for file in files if file.is_file() for formula in _formulas_in(file, file.stat().st_mtime_ns)
    ]


@cache
def _installed_files() -> list[Path]:
    from importlib.metadata import entry_points

    packages = sorted({point.module.partition(".")[0] for point in entry_points(group="petrokit.models")})
    specs = filter(None, map(importlib.util.find_spec, packages))
    return [Path(folder, FILE_NAME) for spec in specs for folder in spec.submodule_search_locations or ()]


@cache
def _formulas_in(file: Path, modified: int) -> list[KnownFormula]:
    """Read again when the time at which it was `modified` changes."""
    try:
        rows = tomllib.loads(file.read_text(encoding="utf-8"))
        return [_formula(name, row) for name, row in rows.items()]
    except (OSError, ValueError, PetrokitError) as error:
        warn(f"The formulas in {file} were left out: {error}")
        return []


def _formula(name: str, row: Any) -> KnownFormula:
    keys = {"constants": list, "units": list, "model": str, "logarithm": str}
    is_sound = isinstance(row, dict) and all(
        isinstance(value, keys.get(key, ())) for key, value in row.items()
    )
    if not is_sound or not row.get("constants") or not row.get("units"):
        raise PetrokitError(
            f"[{name}] takes the lists constants and units, and may name a model and a logarithm."
        )
    units = tuple(parse_unit(str(symbol)) for symbol in row["units"])
    constants = tuple(_constants(name, row["constants"]))
    return KnownFormula(name, constants, units, row.get("model", ""), row.get("logarithm", "").upper())


def _constants(name: str, written: list[Any]) -> Iterator[tuple[str, float, float]]:
    for text in map(str, written):
        if text.startswith("["):
            yield f"[{parse_unit(text)}]", 1, 1
        elif found := _CONSTANT.fullmatch(text):
            low, high = float(found[2]), float(found[3] or found[2])
            yield found[1], low * (1 - _ROUNDING), high * (1 + _ROUNDING)
        else:
            raise PetrokitError(
                f"In [{name}], '{text}' is no constant. Write one as 0.136, ^4.4, +6.77 or /6..15."
            )
