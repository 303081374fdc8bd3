"""The tables and plots that a kind of mission fills."""
