"""Read the points, lines and areas that mapping programs and GPS receivers save."""
