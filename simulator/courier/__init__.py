"""The mail round's facts, events and rules."""
