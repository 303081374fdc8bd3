"""The mail round in the window."""
