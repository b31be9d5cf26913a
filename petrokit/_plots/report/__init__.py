"""report.html. Each well's section is made where the well is run, and the document joins them."""

from petrokit._plots.report.document import Chapter, write_report
from petrokit._plots.report.field_panel import panel_extract
from petrokit._plots.report.well_section import well_page

__all__ = ["Chapter", "panel_extract", "well_page", "write_report"]
