"""Security operations that an attacker can pay to get round: which to run, and how often."""
