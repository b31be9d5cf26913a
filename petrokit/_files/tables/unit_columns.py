"""Units that a table gives in a column of their own."""

import re

import numpy as np

from petrokit._files.frame import Column
from petrokit._files.tables.depth_headings import depth_heading, parse_depth_heading
from petrokit._files.tables.headings import is_unit
from petrokit._units.quantity import Q


def apply_unit_columns(columns: list[Column]) -> None:
    """Databases give each row's unit of depth in a column such as `Depth UOM`. The first row's is kept."""
    for column in columns:
        # OUOM, the original unit, is not that of the stored numbers.
        subject = re.fullmatch(r"(.*?)[ _]?(units?|(?<!o)uom)", column.name[:200], re.IGNORECASE)
        if (
            not subject
            or not column.is_text
            or (subject[1] and not parse_depth_heading(subject[1]).is_about_depth)
        ):
            continue
        units = {cell: parse_depth_heading(cell).unit if is_unit(cell) else "" for cell in set(column.values)}
        if not all(units.values()):
            continue
        unit = units[column.values[0]]
        scale = {cell: Q(1, own).m_as(unit) for cell, own in units.items()}
        for other in columns:
            heading = depth_heading(other)
            if (
                heading.is_about_depth
                and heading.axis != "time"
                and not (other.is_text or other.unit or heading.unit)
            ):
                factors = [scale[cell] for cell in column.values]
                other.values = np.where(
                    np.isin(other.values, (-999, -999.25, -9999)), np.nan, other.values * factors
                )
                other.unit = unit
