"""Every built-in function, by its name in upper case."""

from petrokit._language.check.functions.by_depth import DEPTH_FUNCTIONS
from petrokit._language.check.functions.by_sample import PASTED_FUNCTIONS, SAMPLE_FUNCTIONS
from petrokit._language.check.functions.distributions import DISTRIBUTIONS
from petrokit._language.check.functions.from_well import WELL_FUNCTIONS
from petrokit._language.check.functions.lookup import LOOKUP
from petrokit._language.check.functions.solve import SOLVE

# No model can take one of these names.
RESERVED = SAMPLE_FUNCTIONS | DISTRIBUTIONS | DEPTH_FUNCTIONS
# A plugin's model wins over one of these, so that adding one changes no script. A new function goes here.
GIVING_WAY = PASTED_FUNCTIONS | WELL_FUNCTIONS | {"LOOKUP": LOOKUP, "SOLVE": SOLVE}
BUILT_INS = RESERVED | GIVING_WAY

# What np.NAME and math.NAME are here. Their trigonometry is in radians, and is left to be rewritten.
PYTHON_MODULES = ("NP", "NUMPY", "MATH")
FROM_PYTHON = {
    **{name: name for name in ("LOG10", "EXP", "SQRT", "ABS", "POW", "POWER", "CLIP", "TRUNC")},
    "LOG": "LN",
    "FABS": "ABS",
    "MINIMUM": "MIN",
    "MAXIMUM": "MAX",
    "ISNAN": "ISNULL",
    "WHERE": "IF",
}

_FORWARD = {name: f"{name}(x [rad]) for an angle in radians" for name in ("SIN", "COS", "TAN")}
_BACK = {prefix + name: f"(A{name}(x) in [rad])" for name in ("SIN", "COS", "TAN") for prefix in ("A", "ARC")}
# What to write for a function of another language.
INSTEAD = {
    "AVG": "mean",
    "AVERAGE": "mean",
    "SUM": "integral",
    "VLOOKUP": "lookup",
    "INTERP": "lookup",
    "RADIANS": "the angle alone: SIN, COS and TAN take degrees",
    "DEGREES": "the angle alone",
    **{f"{module}.{name}": text for module in PYTHON_MODULES for name, text in (_FORWARD | _BACK).items()},
}
