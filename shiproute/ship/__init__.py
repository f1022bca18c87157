"""The ship, its details, and their stress in a given sea."""
