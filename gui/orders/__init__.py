"""Commanding a mission by single orders."""
