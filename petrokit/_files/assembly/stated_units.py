"""Units that the user states, to correct or supply those of a file."""

from collections.abc import Mapping

from petrokit._base.errors import UnitError, warn
from petrokit._base.names import did_you_mean
from petrokit._files.frame import Column
from petrokit._units.spellings import is_blank, known_unit


class StatedUnits:
    """The units that the user gave by mnemonic, or by `table.COLUMN`."""

    def __init__(self, units: Mapping[str, str] | None) -> None:
        if units is not None and not isinstance(units, Mapping):
            raise UnitError("Give units by mnemonic: units={'DEN': 'g/cm3'}.")
        self.units = {str(name).upper(): str(unit) for name, unit in (units or {}).items()}
        self.seen: dict[str, str] = {}  # every name met, and the table that had it first

    def of(self, column: Column, table: str = "", *, index: bool = False) -> str | None:
        """A bare name corrects the first place that has it; elsewhere it only fills a missing unit."""
        doubtful = is_blank(column.unit) or known_unit(column.unit, "m") is None
        own = column.name.upper()
        aliases = ("DEPTH", "DEPT", "MD") if doubtful else ("DEPTH", "DEPT") if own.startswith("DEPT") else ()
        names = [own, *(aliases if index else ())]
        found = None
        for name in [*(f"{table.upper()}.{name}" for name in names if table), *names]:
            if self.seen.setdefault(name, table) == table or doubtful:
                found = self.units.get(name) if found is None else found
        return found

    def report_unused(self, source: str) -> None:
        for name in self.units:
            if name not in self.seen:
                warn(
                    f"A unit is given for {name}, but {source} has no such "
                    f"curve.{did_you_mean(name, self.seen)}"
                )
