"""The options that commands share, in groups. A field added to a group is an option of all that take it."""
