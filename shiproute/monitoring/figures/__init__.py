"""What the window, the commands and the reports show of measurements: plots, tables and sentences."""
