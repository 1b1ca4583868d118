"""From a file's bytes to its text, fields and values: unpacking, encodings and JSON."""
