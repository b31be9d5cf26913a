"""What each command does, one file a command. `app.py` declares their arguments."""
