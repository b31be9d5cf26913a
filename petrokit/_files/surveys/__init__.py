"""Deviation surveys: from a table of angles or of positions to a well's path."""

from petrokit._files.surveys.datum import fitted_to_tops
from petrokit._files.surveys.reader import as_survey

__all__ = ["as_survey", "fitted_to_tops"]
