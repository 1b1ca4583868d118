"""From lines on a map, and their attributes, to edges."""
