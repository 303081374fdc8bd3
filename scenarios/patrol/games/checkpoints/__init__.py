"""Checkpoints on a graph: the game, mixes of deployments, and the safest way through them."""
