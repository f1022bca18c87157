"""What every package needs: errors, units, files and wording."""
