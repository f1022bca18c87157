"""A ship's life on a trade: its exposure, its damage, and how sure the fatigue life is."""
