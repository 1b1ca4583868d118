"""Tables with one edge in each row, from which a network is made."""
