"""The facts, events and rules of checkpoints, tours and operations."""
