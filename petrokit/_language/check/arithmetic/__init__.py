"""What each operator does with units. Doubtful cases are handed to `rules`."""
