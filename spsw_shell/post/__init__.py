"""From solved frames to strains, forces, monitors and stored fields."""
