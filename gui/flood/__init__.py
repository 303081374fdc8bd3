"""The flood in the window."""
