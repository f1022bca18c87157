"""What the builders of land, ports and lanes share."""
