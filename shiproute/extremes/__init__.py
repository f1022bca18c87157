"""How high a stress may get."""
