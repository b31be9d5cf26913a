"""`petrokit open`: a page on which a script is tuned while its logs are in view. See docs/workbench.md.

opening.py         from the command's arguments to a project
project.py         its script, wells and parameter table, as they stand on disk
documents.py       saving, undo, and edits made elsewhere
editing/           edits of scripts, tables, tops and studies that leave other bytes alone
interpretation.py  the script, run on one well
parameters.py      each parameter's values, and what set them
parameter_lines.py which parameters are lines on which curves; pickett.py has the water line
gestures.py        a drag or a typed value, as an edit of text
views/             what the page shows, as plain data
jobs.py            the field run and the print
session.py         all that one running workbench holds, and what it can be asked
tabs.py            the requests of the open tabs, answered in turn
server.py          the web server, which alone needs the extra
page/              the page, which draws and listens. It has no rules of its own.
"""
