"""A substrate below z = 0: the plane waves that it reflects, and their effect on a particle."""
