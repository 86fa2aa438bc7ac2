"""The scheme of boundary elements: a shape, its mesh, two matrices, and their modes."""
