"""DLIS and LIS, the binary formats of wireline logs, read through dlisio."""
