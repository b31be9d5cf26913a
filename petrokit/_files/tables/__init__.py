"""Tables in text files and workbooks: from cells to named columns, and back."""
