"""LAS 1.2, 2.0 and 3.0, read and written."""
