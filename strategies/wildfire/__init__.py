"""Aircraft that divide a bound on risk with the command post, by messages."""
