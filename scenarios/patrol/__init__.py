"""Patrols: few units, and an attacker who studies their habits. Checkpoints, tours and operations."""
