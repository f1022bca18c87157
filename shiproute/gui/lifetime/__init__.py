"""The Lifetime workspace."""
