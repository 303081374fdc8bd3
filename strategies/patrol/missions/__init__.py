"""What ties the three solvers to the simulator: planning at the command post, and units at their posts."""
