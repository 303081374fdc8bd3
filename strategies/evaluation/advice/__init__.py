"""Search for better guidance: mostly in a quick estimate, and then in real runs."""
