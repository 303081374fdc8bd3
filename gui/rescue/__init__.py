"""What the rescue exercise adds to the panels."""
