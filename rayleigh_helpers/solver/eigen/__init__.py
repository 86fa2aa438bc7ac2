"""From a symmetric operator to form factors and weights."""
