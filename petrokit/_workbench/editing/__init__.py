"""Edits of the user's text that change what was asked for, and leave every other byte alone."""
