"""What could have been scored on the dice that a mission met, and by which orders."""
