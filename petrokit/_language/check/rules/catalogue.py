"""Every file of rules. Importing one declares its rules, so a new file is listed here."""

from petrokit._language.check.rules import (  # noqa: F401
    absurd_constants,
    angles,
    coefficients,
    curve_names,
    hand_conversions,
    known_formulas,
    labels,
    misplaced_conversions,
    no_customary_unit,
    percent,
    percent_in_later_lines,
    percent_regressions,
    punctuation,
)
from petrokit._language.check.rules.rule import RULES

__all__ = ["RULES"]
