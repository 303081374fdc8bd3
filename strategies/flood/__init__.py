"""How crews divide the tasks of a flood."""
