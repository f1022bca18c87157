"""The Ship workspace."""
