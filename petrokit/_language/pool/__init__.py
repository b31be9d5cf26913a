"""One run on many wells. Each runs its own program, and they meet at the steps that cover the field."""
