"""What a particle is. No lattice spacing, and no optics."""
