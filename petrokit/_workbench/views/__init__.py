"""What the page shows, as plain data. Every decision is made here, so that the page only has to draw."""
