"""What every layer needs: errors and warnings, names in messages, text decoding and safe output."""
