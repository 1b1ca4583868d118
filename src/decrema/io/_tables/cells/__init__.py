"""What a single cell says: the name of a column, a flag, a number, or a slip."""
