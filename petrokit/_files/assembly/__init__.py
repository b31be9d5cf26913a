"""From the frames that a format's reader gives to a well: its index, nulls, names and units."""
