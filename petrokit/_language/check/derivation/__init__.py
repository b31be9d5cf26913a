"""Numbers as the checker knows them: how each was made, and what follows from that."""
