"""An exercise while it is being edited: its data and ground, its checks, and saving it without loss."""
