"""Triangles: how a shape's surface is built, measured, and fitted to a given count."""
