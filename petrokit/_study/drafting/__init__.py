"""`petrokit init`: a first study, drafted from the files in a folder.

`contents` tells what each file is, `owners` whose it is, `well_draft` tries each well, and `text` writes.
"""

from petrokit._study.drafting.draft import Draft, draft_study, write_study

__all__ = ["Draft", "draft_study", "write_study"]
