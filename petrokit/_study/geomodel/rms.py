"""RMS ASCII well files: a short header, and then a row of X, Y, TVDSS and logs for each point."""

import re
import unicodedata
from collections.abc import Collection, Mapping
from pathlib import Path

import numpy as np

from petrokit._base.output import whole_file
from petrokit._objects.curve import Curve
from petrokit._objects.well import Well
from petrokit._study.geomodel.positions import Wellhead
from petrokit._units.quantity import Quantity

_NULL = -999


def write_rms(
    logs: Well,
    wellhead: Wellhead | None,
    datum: Quantity | None,
    zones: Mapping[str, int],
    path: Path,
    discrete: Collection[str],
) -> None:
    """`logs` starts with X, Y and TVDSS. A row with no position, and a curve with no value, are left out."""
    x, y, z, *others = logs.curves.values()
    curves = [logs.depth.renamed("MD"), *(curve for curve in others if curve.valid)]
    rows = np.column_stack([curve.values for curve in (x, y, z, *curves)])
    rows = rows[~np.isnan(rows[:, :3]).any(axis=1)]
    head = rows[0, :2] if wellhead is None else wellhead[:2]
    height = "" if datum is None else f" {datum.m_as(z.unit):.3f}"
    lines = ["1.0", "Unknown", f"{_word(logs.name)} {head[0]:.3f} {head[1]:.3f}{height}", str(len(curves))]
    for curve in curves:
        if curve.name == "ZONE":
            lines.append(_discrete_log(curve, {code: name for name, code in zones.items()}))
        elif curve.name == "LAYER" or curve.name in discrete:
            codes = np.unique(curve.values[~np.isnan(curve.values)]).astype(int).tolist()
            lines.append(_discrete_log(curve, {code: str(code) for code in codes}))
        else:
            lines.append(f"{_word(curve.name)} UNK lin")
    with whole_file(path) as stream:
        stream.write("\n".join([*lines, ""]).encode("ascii"))
        np.savetxt(
            stream,
            np.where(np.isfinite(rows), rows, _NULL),
            ["%.3f", "%.3f", "%.4f"] + ["%.10g"] * len(curves),
        )


def _discrete_log(curve: Curve, names: Mapping[int, str]) -> str:
    return " ".join([_word(curve.name), "DISC", *(f"{code} {_word(name)}" for code, name in names.items())])


def _word(text: str) -> str:
    """The format parts its header at spaces, and names no encoding. So a name is one word of ASCII."""
    spelled = text.translate(str.maketrans({"Æ": "AE", "æ": "ae", "Ø": "O", "ø": "o", "ß": "ss"}))
    plain = "".join(c for c in unicodedata.normalize("NFKD", spelled) if not unicodedata.combining(c))
    words = re.sub(r"[\s\x00-\x1f\x7f]+", "_", plain.strip())
    return re.sub(r"[^!-~]", lambda match: f"u{ord(match[0]):04x}", words) or "_"
