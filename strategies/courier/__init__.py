"""The mail robots, and the command post that offers them requests."""
