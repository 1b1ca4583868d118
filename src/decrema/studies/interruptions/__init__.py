"""The study `reliability`: its rates, its runs and its result."""
