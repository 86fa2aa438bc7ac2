"""The schemes of dipoles: smooth, point and monomer."""
