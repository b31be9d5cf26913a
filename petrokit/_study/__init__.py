"""Studies, and the wells that a command is given: which files are whose, and how each is read."""

from petrokit._study.finding import Wells, WellsGiven, find_wells
from petrokit._study.source import WellSource
from petrokit._study.study import Study, is_study, read_study

__all__ = ["Study", "WellSource", "Wells", "WellsGiven", "find_wells", "is_study", "read_study"]
