"""Tables: their delimiters, headers and columns, and the edges, outages or positions in them."""
