"""From a shape to its modes."""
