"""What a voyage costs the hull."""
