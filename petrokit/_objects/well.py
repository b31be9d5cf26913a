"""Well: header, depth, curves, zones, survey and point tables."""

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any, cast

import attrs
import numpy as np

from petrokit._base.errors import NotFoundError, PetrokitError, warn
from petrokit._base.names import counted
from petrokit._base.output import PathLike
from petrokit._objects import merge_and_splice, resampling
from petrokit._objects.curve import SUMMARY_HEADINGS, Curve, Provenance, derive, extent, summary_row
from petrokit._objects.curve_lookup import Curves, CurvesLike, as_curves, no_such_curve
from petrokit._objects.depth_grid import DEPTH_TOLERANCE, as_depth, length_unit, metres
from petrokit._objects.depth_unit import well_in_unit
from petrokit._objects.display import html_table, number
from petrokit._objects.header import Header
from petrokit._objects.pandas_series import series_index
from petrokit._objects.survey import Survey, locate
from petrokit._objects.table import Table
from petrokit._objects.thickness import NO_PATH, thickness_curve
from petrokit._objects.vertical_depth import index_kind, positive_downwards
from petrokit._objects.zone import Zone, Zones
from petrokit._units.quantity import Q, Quantity

if TYPE_CHECKING:
    import lasio
    import pandas

    from petrokit._models.known import WellModels


_NO_DATUM = (
    "{} needs the height of depth zero above sea level. Give --datum '25 m' (datum= when reading in Python)."
)


@attrs.frozen(init=False, eq=False, repr=False)
class Well:
    """Curves on one depth index, with what else is known of the hole. Operations return a new well.

    `well[name]` gives the curve with that mnemonic, else the best of that name's family, or DEPTH, TVD or
    TVDSS. `warnings` holds what was doubtful in its files.

    >>> well = pk.Well("A-1", pk.Q([1000, 1000.5], "m"), {"DEN": pk.Q([2300, 2450], "kg/m3")})
    >>> well["RHOB"]
    <Curve DEN [kg/m3], bulk density: 2 values, 2300 to 2450>
    """

    name: str
    depth: Curve
    curves: Curves
    header: Header
    _zones: Zones
    survey: Survey | None
    tables: Mapping[str, Table]
    warnings: tuple[str, ...]

    def __init__(
        self,
        name: str,
        depth: Curve | Quantity,
        curves: CurvesLike = (),
        *,
        header: Mapping[str, object] | None = None,
        zones: Iterable[Zone] | Mapping[str, Zone] = (),
        survey: Survey | None = None,
        tables: Mapping[str, Table] | None = None,
        warnings: Iterable[str] = (),
    ) -> None:
        index = as_depth(depth)
        if index.valid < len(index):
            raise PetrokitError(f"The index {index.name} of {name} has nulls. Drop those rows.")
        self.__attrs_init__(
            name,
            index,
            Curves(curves.values() if isinstance(curves, Curves) else as_curves(curves), index),
            header if isinstance(header, Header) else Header(header or {}),
            zones.seen_from(None)
            if isinstance(zones, Zones)
            else Zones(zones.values() if isinstance(zones, Mapping) else zones),
            survey,
            dict(tables or {}),
            tuple(warnings),
        )

    @property
    def zones(self) -> Zones:
        """By name, from the top down. Each is a view of this well."""
        return self._zones.seen_from(self)

    def __len__(self) -> int:
        return len(self.depth)

    def __getitem__(self, name: str) -> Curve:
        key = str(name).upper()
        if key in ("TVD", "TVDSS") and self.survey is not None:
            if index_kind(self.depth) in ("TVD", "TVDSS"):
                return self._from_vertical_index(self.survey, key)
            return self._vertical_depth(self.survey, key)
        if name not in self.curves and self._names_index(key):
            return derive(self.depth, depth=self.depth)
        if key in ("TVD", "TVDSS") and name not in self.curves:
            raise NotFoundError(f"{key} needs the path of {self.name or 'the well'}. {NO_PATH}")
        if isinstance(name, str) and self.curves.find(name) is None:
            raise no_such_curve(name, self.curves, self.tables)
        return self.curves[name]

    def __contains__(self, name: str) -> bool:
        key = name.upper()
        if key in ("TVD", "TVDSS") and self.survey is not None:
            needs_no_datum = "TVDSS" if index_kind(self.depth) == "TVDSS" else "TVD"
            if self.survey.datum is not None or key == needs_no_datum:
                return True
        return self._names_index(key) or self.curves.find(name) is not None

    def _names_index(self, key: str) -> bool:
        """MD names only an index of measured depth, and DEPTH only one that is a depth of some kind."""
        if key not in ("DEPTH", "DEPT", "MD", "TVD", "TVDSS") or key == self.depth.name.upper():
            return key == self.depth.name.upper()
        kind = index_kind(self.depth)
        return kind != "other" if key in ("DEPTH", "DEPT") else key == kind

    def _from_vertical_index(self, survey: Survey, name: str) -> Curve:
        """An index that is already vertical must not go through the path. It needs only the datum."""
        index = derive(self.depth, depth=self.depth)
        if name == index_kind(index):
            return self.curves[name].to(index.unit) if name in self.curves else index
        if survey.datum is None:
            if name in self.curves:
                return self.curves[name].to(index.unit)
            raise NotFoundError(_NO_DATUM.format(name))
        datum = survey.datum.m_as(index.unit)
        values = index.values - datum if name == "TVDSS" else positive_downwards(index, None).values + datum
        return Curve(name, values, index.unit, provenance=Provenance(source="survey"), depth=self.depth)

    def _vertical_depth(self, survey: Survey, name: str) -> Curve:
        if name == "TVDSS" and survey.datum is None:
            if name in self.curves:
                return self.curves[name]
            raise NotFoundError(_NO_DATUM.format(name))
        md = metres(self.depth)
        tvd = locate(survey, md)[0][:, 2]
        last = survey.md.m_as("m")[-1]
        if np.isnan(tvd).any() or (md > last + DEPTH_TOLERANCE).any():
            nulls = int(np.isnan(tvd).sum())
            beyond = f", and {name} is null at {counted(nulls, 'sample')} beyond" if nulls else ""
            warn(
                f"The survey covers {survey.md[0]} to {survey.md[-1]}, less than the logs. "
                f"Below it the path is taken to run straight for 100 m{beyond}."
            )
        if name == "TVDSS" and survey.datum is not None:
            tvd = tvd - survey.datum.m_as("m")
        values = Q(tvd, "m").to(length_unit(self.depth).symbol)
        return Curve(name, values, provenance=Provenance(source="survey"), depth=self.depth)

    def with_curves(self, *curves: Curve | Table, **named: Any) -> "Well":
        """The well with these curves, or a table's, added or replacing those of the same names.

        A zone's curve, or a pandas Series indexed by some of the well's depths, is null elsewhere.
        """
        given = [c for item in curves for c in (item.columns.values() if isinstance(item, Table) else [item])]
        named = {name: self._by_index(name, value) for name, value in named.items()}
        merged = {name.upper(): curve for name, curve in zip(self.curves, self.curves.values(), strict=True)}
        for curve in [*as_curves(given), *as_curves(named)]:
            merged[curve.name.upper()] = self._placed(curve)
        return attrs.evolve(self, curves=list(merged.values()))

    def _by_index(self, name: str, value: Any) -> Any:
        """A pandas Series is put on the well's depths by its index. Anything else is unchanged."""
        index = series_index(value)
        if index is None or np.array_equal(index, self.depth.values):
            return value
        if index.dtype.kind != "f" or not (value.index.is_unique and np.isin(index, self.depth.values).all()):
            raise PetrokitError(
                f"The index of the Series {name} is not depths of {self.name}. Index it by depth, "
                "or give series.to_numpy() if its rows are in the well's order."
            )
        return value.reindex(self.depth.values)

    def _placed(self, curve: Curve) -> Curve:
        """A curve on some of the well's own depths, such as a zone's, padded with nulls."""
        if curve.depth is None and len(curve) != len(self):
            raise PetrokitError(
                f"{curve.name} has {len(curve):,} values for {len(self):,} depths. If it is a zone's, "
                f"give pk.Curve('{curve.name}', values, depth=zone.depth)."
            )
        if curve.depth is None or curve.depth is self.depth:
            return curve
        own = self.depth.values
        other = (
            curve.depth if curve.depth.unit == self.depth.unit else curve.depth.to(self.depth.unit)
        ).values
        if len(own) == len(other) and np.allclose(own, other, rtol=0, atol=1e-6):
            return curve
        rows = np.isin(own, other)
        if not np.array_equal(own[rows], other):
            raise PetrokitError(f"{curve.name} is on other depths than {self.name}. Use well.merge(...).")
        shape = (len(own), *curve.values.shape[1:])
        values = np.full(shape, "" if curve.is_text else np.nan, dtype=curve.values.dtype)
        values[rows] = curve.values
        return derive(curve, values=values, depth=self.depth)

    def with_zones(self, zones: Iterable[Zone]) -> "Well":
        """The well with these zones in place of its own."""
        return attrs.evolve(self, zones=zones)

    def with_survey(self, survey: Survey) -> "Well":
        """The well with this path, from which its TVD then comes."""
        return attrs.evolve(self, survey=survey)

    def with_tables(self, **tables: Table) -> "Well":
        """The well with these point tables added, such as `core=`."""
        return attrs.evolve(self, tables={**self.tables, **tables})

    def to(self, unit: str) -> "Well":
        """The well with its depths, zones, survey and tables converted to another unit of length.

        Curves and columns in metres or feet, such as TVD, go with them. Hole sizes and the header stay.

        >>> pk.Well("A-1", pk.Q([3048, 6096], "m")).to("ft").depth.values
        array([10000., 20000.])
        """
        return well_in_unit(self, unit)

    def resample(self, grid: Quantity | Curve | str) -> "Well":
        """The well at multiples of a step, or at a list of depths.

        Values are interpolated linearly, never across a gap; flags, facies and text take the nearest sample.

        >>> well = pk.Well("A-1", pk.Q([1000, 1001], "m"), {"GR": pk.Q([40, 80], "gAPI")})
        >>> well.resample("0.5 m")["GR"].values
        array([40., 60., 80.])
        """
        return resampling.resample(self, grid)

    def merge(self, other: "Well") -> "Well":
        """The well with another's curves, resampled to these depths. A second GR becomes GR_2."""
        return merge_and_splice.merge(self, other)

    def shift(
        self, by: Quantity | str, *, at: Quantity | None = None, curves: str | Iterable[str] | None = None
    ) -> "Well":
        """The logs moved down by a length, or stretched by a list of lengths `at` a list of depths.

        With `curves`, only those move, resampled to the well's depths. Zones, survey and tables stay put.
        """
        return resampling.shift(self, by, at, curves)

    def splice(self, other: "Well", *, at: Quantity | str | None = None) -> "Well":
        """Two runs as one, joined by mnemonic: this one above the depth `at`, the other from there on.

        Without `at`, the other run extends this one and fills its nulls.
        """
        return merge_and_splice.splice(self, other, at)

    def sample_thickness(self, *, vertical: bool = False) -> Curve:
        """The thickness of the interval centred on each sample, along the hole or vertically."""
        return thickness_curve(self, None, vertical)

    @property
    def models(self) -> "WellModels":
        """The models, with this well's curves supplied."""
        from petrokit._models.namespace import Models

        return cast("WellModels", Models(self))

    def write(self, path: PathLike) -> None:
        """Write LAS, CSV or xlsx, by the file's extension. The file appears whole or not at all."""
        from petrokit._files import write_well

        write_well(self, path)

    def plot(self, path: PathLike | None = None, **options: Any) -> Any:
        """Draw the logs. Returns the matplotlib figure, and saves it if given a file name."""
        from petrokit._plots import plot_well

        return plot_well(self, path, **options)

    def to_pandas(self) -> "pandas.DataFrame":
        """The curves indexed by depth, with their units in `.attrs["units"]`."""
        from petrokit._files import to_pandas

        return to_pandas(self)

    def to_lasio(self) -> "lasio.LASFile":
        """The well as a lasio `LASFile`."""
        from petrokit._files import to_lasio

        return to_lasio(self)

    @staticmethod
    def from_pandas(
        frame: "pandas.DataFrame", *, name: str | None = None, units: Mapping[str, str] | None = None
    ) -> "Well":
        """A well from a DataFrame whose index, or DEPTH column, is the depth.

        Units come from `units`, else `frame.attrs["units"]`, else headings such as `GR [gAPI]`.
        """
        from petrokit._files import from_pandas

        return from_pandas(frame, name, units)

    @staticmethod
    def from_lasio(las: "lasio.LASFile", *, units: Mapping[str, str] | None = None) -> "Well":
        """A well from a lasio `LASFile`. `units` states or corrects curves' units, by mnemonic."""
        from petrokit._files import from_lasio

        return from_lasio(las, units)

    def __repr__(self) -> str:
        low, high = (number(end, 7) for end in extent(self.depth))
        span = f", {low} to {high} {self.depth.unit}".rstrip() if low else ""
        zones = f", {counted(len(self.zones), 'zone')}" if self.zones else ""
        curves = counted(len(self.curves), "curve")
        return f"<Well {self.name}: {counted(len(self), 'row')}{span}, {curves}{zones}>"

    def _repr_html_(self) -> str:
        curves = html_table(SUMMARY_HEADINGS, map(summary_row, self.curves.values()), repr(self)[1:-1])
        return curves + (self.zones._repr_html_() if self.zones else "")
