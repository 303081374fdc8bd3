"""What is likely to come of some orders, judged from what the command post knows."""
