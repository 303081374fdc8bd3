"""The strategies that come with Rallypoint, in one module for each kind of mission."""
