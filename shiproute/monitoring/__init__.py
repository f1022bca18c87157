"""Measured stress against the prediction."""
