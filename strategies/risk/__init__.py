"""A team shares one bound on risk through a market. A solver of plain problems, which knows no missions."""
