"""The HTML page, with its scripts and styles."""
