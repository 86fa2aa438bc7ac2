"""Reading shapes: lists of cells and spheres, voxels and meshes."""
