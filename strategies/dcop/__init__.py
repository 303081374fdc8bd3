"""Distributed constraint optimisation: answers with a proven limit on how far they are from the best."""
