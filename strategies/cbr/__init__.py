"""Time-bounded case-based reasoning: travel times from experience, and promises that can be kept."""
