"""Tours with arbitrary schedules: which sets of targets to cover, and how often."""
