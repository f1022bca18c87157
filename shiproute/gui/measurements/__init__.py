"""The Measurements workspace."""
