"""The wildfire's facts, events and rules."""
