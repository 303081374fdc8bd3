"""How a wildfire looks in the window."""
