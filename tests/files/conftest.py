import pytest

import petrokit as pk


@pytest.fixture
def file(tmp_path):
    """Saves text or bytes under a name, and gives the path."""

    def save(name, content, encoding="utf-8"):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode(encoding))
        return path

    return save


@pytest.fixture
def las(file):
    """Saves a small LAS file with these parts."""

    def save(data, curves="DEPT.M :\nGR.GAPI :\nRHOB.G/CC :", well="WELL. A-1 : WELL", version="VERS. 2.0 :"):
        return file("well.las", f"~V\n{version}\n~W\nNULL. -999.25 :\n{well}\n~C\n{curves}\n~A\n{data}")

    return save


@pytest.fixture
def workbook(tmp_path):
    """Saves rows as a workbook, with these ranges merged. Formulas get no saved result."""

    def save(rows, *merged):
        import openpyxl

        book = openpyxl.Workbook()
        for row in rows:
            book.active.append(row)
        for cells in merged:
            book.active.merge_cells(cells)
        book.save(tmp_path / "book.xlsx")
        return tmp_path / "book.xlsx"

    return save


@pytest.fixture
def beside(file):
    """Reads the well Kestrel 4, logged from 2000 to 2400 m, with a file of this text or at this path."""
    logs = file(
        "kestrel.las",
        "~V\nVERS. 2.0 :\n~W\nWELL. Kestrel 4 :\nAPI . 05-123-40004 :\n~C\nDEPT.M :\nGR.GAPI :\n~A\n"
        + "".join(f"{depth} 50\n" for depth in range(2000, 2401, 50)),
    )

    def read(option, content, **options):
        path = file("given.txt", content) if isinstance(content, str) else content
        return pk.read(
            logs, **({"tables": {"core": path}} if option == "core" else {option: path}), **options
        )

    return read
