"""What every table has, be it a text, a sheet or a DataFrame: a dialect, a header and columns."""
