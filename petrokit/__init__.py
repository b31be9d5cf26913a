"""Well-log interpretation with units checked. The names here are the whole public API."""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING as _TYPE_CHECKING
from typing import Any as _Any

from petrokit._base import former_paths as _former_paths

if _TYPE_CHECKING:
    from petrokit._base.errors import (
        FileError,
        NotFoundError,
        PetrokitError,
        PetrokitWarning,
        ScriptError,
        UnitError,
        warn,
    )
    from petrokit._field.python_api import run_field
    from petrokit._files import read, read_survey, read_table, read_tops
    from petrokit._language.run.cache import RunCache
    from petrokit._language.script import compile, load
    from petrokit._models.field_quality import check_logs
    from petrokit._models.markers import (
        calibrated,
        converted_from,
        curve,
        nullable,
        quality_check,
        same_unit_as,
        valid,
    )
    from petrokit._models.namespace import models
    from petrokit._models.registry import model
    from petrokit._models.result import Recipe, Result
    from petrokit._objects.curve import Curve
    from petrokit._objects.fluid import Fluid
    from petrokit._objects.rock import Rock
    from petrokit._objects.same_depths import same_depths
    from petrokit._objects.survey import Survey
    from petrokit._objects.table import Table
    from petrokit._objects.well import Well
    from petrokit._objects.zone import Zone
    from petrokit._plots import plot_wells
    from petrokit._statistics import newey_west_lags, newey_west_variance, r_squared, rms
    from petrokit._study import read_study
    from petrokit._units.families import Family, add_family
    from petrokit._units.quantity import Array, Q, Quantity

__version__ = "0.1.0"

__all__ = [
    "Array",
    "Curve",
    "Family",
    "FileError",
    "Fluid",
    "NotFoundError",
    "PetrokitError",
    "PetrokitWarning",
    "Q",
    "Quantity",
    "Recipe",
    "Result",
    "Rock",
    "RunCache",
    "ScriptError",
    "Survey",
    "Table",
    "UnitError",
    "Well",
    "Zone",
    "add_family",
    "calibrated",
    "check_logs",
    "compile",
    "converted_from",
    "curve",
    "load",
    "model",
    "models",
    "newey_west_lags",
    "newey_west_variance",
    "nullable",
    "plot_wells",
    "quality_check",
    "r_squared",
    "read",
    "read_study",
    "read_survey",
    "read_table",
    "read_tops",
    "rms",
    "run_field",
    "same_depths",
    "same_unit_as",
    "valid",
    "warn",
]

# Each module loads at the first use of one of its names, so a program waits only for what it needs.
_HOMES = {
    "_base.errors": "FileError NotFoundError PetrokitError PetrokitWarning ScriptError UnitError warn",
    "_field.python_api": "run_field",
    "_files": "read read_survey read_table read_tops",
    "_language.run.cache": "RunCache",
    "_language.script": "compile load",
    "_models.field_quality": "check_logs",
    "_models.markers": "calibrated converted_from curve nullable quality_check same_unit_as valid",
    "_models.namespace": "models",
    "_models.registry": "model",
    "_models.result": "Recipe Result",
    "_objects.curve": "Curve",
    "_objects.fluid": "Fluid",
    "_objects.rock": "Rock",
    "_objects.same_depths": "same_depths",
    "_objects.survey": "Survey",
    "_objects.table": "Table",
    "_objects.well": "Well",
    "_objects.zone": "Zone",
    "_plots": "plot_wells",
    "_statistics": "newey_west_lags newey_west_variance r_squared rms",
    "_study": "read_study",
    "_units.families": "Family add_family",
    "_units.quantity": "Array Q Quantity",
}

_former_paths.install()

if not _TYPE_CHECKING:

    def __getattr__(name: str) -> _Any:
        for module, names in _HOMES.items():
            if name in names.split():
                globals()[name] = found = getattr(_import_module(f"petrokit.{module}"), name)
                return found
        raise AttributeError(f"module 'petrokit' has no attribute '{name}'")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
