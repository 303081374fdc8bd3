"""What `assisted` adds to STaC in a rescue: a sense of what work is worth, and allocation by messages."""
