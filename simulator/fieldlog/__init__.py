"""Field logs: a real rescue exercise as a record, and a record as a log. Start at `importing.py`."""
