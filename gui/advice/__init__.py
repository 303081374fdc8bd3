"""Forecasts, advice and hindsight in the window."""
