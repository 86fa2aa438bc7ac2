"""Clusters of spheres, by multipoles, with a bath of high orders for each contact."""
