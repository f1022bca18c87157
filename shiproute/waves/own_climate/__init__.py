"""Fitting the wave climate to the user's own hindcast, a month of data at a time."""
