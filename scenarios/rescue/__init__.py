"""The rescue exercise: its model, its file, and how one is generated and first planned."""
