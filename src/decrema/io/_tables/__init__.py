"""Tables, from a text, a sheet, a Parquet file or a DataFrame.

`layout` finds any table's delimiter, header and columns, and `cells` says what one cell means.
`edges` makes a network of a table. The other modules read tables about a known network, each on
top of the one before:

- `labels`, `edge_labels`, `names` and `outages` find what a field names;
- `opening`, `outage_header`, `outage_table` and `outage_rows` find the fields that name something;
- `events` with `times`, `failures`, `contingencies`, `amounts` and `positions` serve the studies.
"""
