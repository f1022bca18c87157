"""The search for routes that wear the hull less."""
