"""Checkpoints on a road network, against an attacker who knows the odds. A solver that knows no missions."""
