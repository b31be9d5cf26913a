"""What the heading of a print says: the well, its datum, and the parameters behind the curves."""

import re
from collections.abc import Iterable

from petrokit._objects.curve import Curve
from petrokit._objects.display import number
from petrokit._objects.well import Well

Entry = tuple[str, str]  # a label and its text

_HEADER = {"FLD": "Field", "COMP": "Company", "UWI": "UWI", "API": "API", "CTRY": "Country"}
_ELEVATIONS = ("EKB", "EDF", "EREF", "ELZ", "ELEV")
_UNSTATED = ("", "UNKNOWN", "UNK", "N/A", "NA", "NONE", "-", "-999.25", "-999.2500")


def well_facts(well: Well) -> list[Entry]:
    """Those that its header states."""
    stated = ((label, well.header.get(key, "").strip()) for key, label in _HEADER.items())
    return [(label, text) for label, text in stated if text.upper() not in _UNSTATED]


def datum_of(well: Well, unit: str) -> str:
    """The datum from which TVDSS is taken, or else the elevation as the header has it."""
    if well.survey is not None and well.survey.datum is not None:
        datum = well.survey.datum.to(unit) if unit in ("m", "ft") else well.survey.datum
        return f"{number(datum.magnitude)} {datum.unit} above sea level"
    for line in filter(None, map(well.header.line, _ELEVATIONS)):
        if line.value.strip().upper() not in _UNSTATED and line.value.strip(" 0."):  # zero is a filler too
            value = re.sub(r"^(-?\d+)(?:\.0*|(\.\d*?)0*)$", r"\1\2", line.value.strip())
            return f"{line.mnemonic} {value} {line.unit}".strip() + " (header)"
    return "not stated"


def parameters_of(curves: Iterable[Curve]) -> tuple[Entry, ...]:
    """The parameters in the curves' provenance, which a script leaves there and a LAS file keeps."""
    entries = (entry for curve in curves for entry in curve.provenance.parameters.items())
    return tuple(sorted({(name, _as_read(text)) for name, text in entries}))


def _as_read(text: str) -> str:
    """'0.030535 ohm.m = FOUND.rw' as '0.03054 ohm.m', and '2 [in]' as '2 in', in each zone's part."""

    def computed(found: re.Match[str]) -> str:
        return found[1] + number(float(found[2]), 4) + found[3]

    parts = [
        re.sub(r"^((?:.*?: )?)(-?\d[\d.e+-]*)((?: \S+){0,3}?) = .*", computed, part)
        for part in text.split("; ")
    ]
    return re.sub(r"(?<=\d) \[([^\]]+)\]", r" \1", "; ".join(parts))
