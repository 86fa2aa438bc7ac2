"""The electric field in and around a particle."""
