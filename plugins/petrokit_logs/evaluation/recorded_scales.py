"""The scales that logs were recorded on: a porosity's matrix, and a gamma ray that is not in API units."""

import re
from typing import Annotated, Literal

import attrs
import numpy as np

import petrokit as pk

_DENSITY = {"limestone": 2.71, "sandstone": 2.65, "dolomite": 2.87}  # g/cm3
_WORDS = {
    "limestone": r"lime(stone)?|lim|lst?|calcite",
    "sandstone": r"sand(stone)?|san|sst?|quartz",
    "dolomite": r"dolo?(mite|stone)?",
}
# Contractors end a porosity's mnemonic with its matrix: NPHILS, NPRS, DPHD, NPCKLFM.
_STEM = r"(?:[ND]PHI?|[ND]PR|[ND]P|TNP|CN|NPCK?)"
_MNEMONICS = {
    "limestone": rf"{_STEM}(LS|LIM|L(FM|M)?)|[ND]LIM|APLC|FPLC|NCNPL|DLDPL",
    "sandstone": rf"{_STEM}(SS|SAN)|(?:[ND]PH|[ND]PR|NPCK?|NP)S(FM|M)?|APSC",
    "dolomite": rf"{_STEM}(DL|DOL)|(?:[ND]PH|[ND]PR)D|APDC",
}
_SHALE_READING = 120.0  # gAPI


@attrs.frozen(eq=False, repr=False)
class RecordedMatrix(pk.Result):
    """The matrix that a porosity log assumes, its grain density, and where the file says so."""

    matrix: str
    density: Annotated[pk.Quantity, "g/cm3"]
    note: str


def _matrix_in(text: str) -> str:
    """The one matrix that the words name. Nothing if they name none, or several."""
    words = re.findall(r"[a-z]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text).lower())
    named = [matrix for matrix, pattern in _WORDS.items() if any(re.fullmatch(pattern, w) for w in words)]
    return named[0] if len(named) == 1 else ""


def _from_curve(curve: pk.Curve, well: pk.Well) -> tuple[str, str]:
    """The matrix that a curve's description or name gives, and which of them gave it."""
    if matrix := "" if "=" in curve.description else _matrix_in(curve.description):
        return matrix, f"the description of {curve.name}"
    # A curve that was mapped to another name shares its values with the one that has the file's name.
    for name in (other.name for other in well.curves.values() if other.values is curve.values):
        stem = re.sub(r"_\d$", "", name.upper())
        coded = (matrix for matrix, pattern in _MNEMONICS.items() if re.fullmatch(pattern, stem))
        if matrix := next(coded, "") or _matrix_in(name):
            return matrix, f"the name {name}"
    return "", ""


def _from_header(well: pk.Well) -> str:
    found = set()
    for line in well.header.lines:
        if line.mnemonic.upper() in ("MATR", "NMAT") or re.search(r"(?i)neutron.*matrix$", line.description):
            # A code is explained beside it, as in the LAS standard's (0=LIME,1=SAND,2=DOLO).
            legend = dict(re.findall(r"(\d)\s*=\s*([A-Za-z]+)", line.description))
            found.add(_matrix_in(legend.get(line.value.partition(".")[0], line.value)))
    found.discard("")
    if len(found) > 1:
        pk.warn(
            f"The header gives the neutron several matrices, {' and '.join(sorted(found))}. None is used."
        )
    return found.pop() if len(found) == 1 else ""


def _header_density(well: pk.Well) -> float | None:
    """MDEN in g/cm3. Its size tells its unit, which is often left out."""
    try:
        value = float(well.header.get("MDEN", "").replace(",", "."))
    except ValueError:
        return None
    value = value / 1000 if value > 100 else value
    return value if 2.5 <= value <= 3 else None


@pk.model
def recorded_matrix(
    name: str,
    stated: Literal["as recorded", "limestone", "sandstone", "dolomite"] = "as recorded",
    *,
    well: pk.Well,
) -> RecordedMatrix:
    """The matrix on which the well's neutron or density porosity of this name was recorded.

    The curve's description or mnemonic says it (NPHI_SAN, NPRL), else the header does: MATR, and before that
    MDEN for a density porosity, which otherwise follows the neutron. Failing all, it is limestone. `stated`
    overrules the file.

    Range: one matrix for the whole log. A well that lacks the curve gives limestone.
    Source: the LAS 2.0 standard's MATR and MDEN, and contractors' mnemonics.

    >>> well = pk.Well("A-1", pk.Q([1000], "m"), {"NPHI_SAN": pk.Q([0.2], "v/v")})
    >>> found = well.models.recorded_matrix("NPHI")
    >>> found.matrix, found.density
    ('sandstone', <2.65 g/cm3>)
    """

    def result(matrix: str, note: str, density: float | None = None) -> RecordedMatrix:
        return RecordedMatrix(
            matrix=matrix, density=pk.Q(density or _DENSITY[matrix], "g/cm3"), note=f"{matrix}, {note}"
        )

    if stated != "as recorded":
        return result(stated, "as stated")
    if (curve := well.curves.find(name)) is None:
        return result("limestone", f"for want of any {name}")
    matrix, source = _from_curve(curve, well)
    if matrix:
        return result(matrix, f"from {source}")
    is_density_porosity = curve.family is not None and curve.family.name == "density porosity"
    if is_density_porosity and (density := _header_density(well)):
        nearest = min(_DENSITY, key=lambda matrix: abs(_DENSITY[matrix] - density))
        return result(nearest, "from MDEN in the header", density)
    if matrix := _from_header(well):
        return result(matrix, "from the header")
    neutron = well.curves.find("NPHI") if is_density_porosity else None
    if neutron is not None and (matrix := _from_curve(neutron, well)[0]):
        return result(matrix, f"as {neutron.name} is")
    return result("limestone", "assumed, since the file does not say")


@pk.model
def gamma_ray_as_api(gr: Annotated[pk.Curve, pk.curve("GR")]) -> Annotated[pk.Array, "gAPI"]:
    """A gamma ray in API units as it is; one in counts or uR/h scaled so that its shale reads 120 gAPI.

    Its 95th percentile is taken for shale, and a warning gives the factor.

    Range: for a gamma-ray index, which no factor changes. It is no calibration.
    Source: the index (GR - clean)/(shale - clean) is the same on every linear scale.

    >>> pk.models.gamma_ray_as_api(pk.Curve("GR", [3, 12, 12], "uR/h")).magnitude
    array([ 30., 120., 120.])
    """
    if gr.unit in ("gAPI", "") or not gr.valid:
        return gr.values
    if not gr.quantity.is_compatible_with("uR/h") and not gr.quantity.is_compatible_with("cps"):
        raise pk.UnitError(f"{gr.name} is in {gr.unit}. A gamma ray is in gAPI, cps or uR/h.")
    shale = float(np.nanpercentile(gr.values, 95))
    if shale <= 0:
        raise pk.PetrokitError(f"{gr.name} has almost no readings above zero, so it cannot be scaled.")
    factor = _SHALE_READING / shale
    pk.warn(
        f"{gr.name} is in {gr.unit}, and is scaled by {factor:.4g} to stand for gAPI. That changes no "
        "gamma-ray index, but figures in gAPI are on this scale."
    )
    scaled: pk.Array = gr.values * factor
    return scaled
