"""The three games as plain data, with the attacker's best response. Simulator and solvers both use them."""
