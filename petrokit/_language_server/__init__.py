"""`petrokit lsp`: a script's errors, fixes, units and names, for any editor."""
