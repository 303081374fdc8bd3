"""The mail round: robots are offered deliveries with deadlines, and promise those that they can make."""
