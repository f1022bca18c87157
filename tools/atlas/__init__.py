"""The steps that turn public wave data into the bundled atlas."""
