"""The built-in functions, and calls of models."""
