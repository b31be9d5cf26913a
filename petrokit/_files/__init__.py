"""Reading and writing well files."""

from petrokit._files.assembly.well_names import same_well
from petrokit._files.pandas_and_lasio import from_lasio, from_pandas, to_lasio, to_pandas
from petrokit._files.reading import read, read_survey, read_table, read_tops
from petrokit._files.tables.csv_writer import csv_rows, csv_text
from petrokit._files.tables.plain_cells import read_cells
from petrokit._files.writing import write_table, write_well

__all__ = [
    "csv_rows",
    "csv_text",
    "from_lasio",
    "from_pandas",
    "read",
    "read_cells",
    "read_survey",
    "read_table",
    "read_tops",
    "same_well",
    "to_lasio",
    "to_pandas",
    "write_table",
    "write_well",
]
