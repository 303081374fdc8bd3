"""The flood's facts, events and rules."""
