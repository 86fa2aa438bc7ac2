"""From modes and a material to what is measured."""
