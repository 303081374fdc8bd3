"""`rallypoint solve`: one file for each kind of problem."""
