"""The wildfire: aircraft fly low over a fire, and share one bound on the risk of losing any of them."""
