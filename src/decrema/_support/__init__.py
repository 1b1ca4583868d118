"""Small tools that any layer may use. They import only the errors and the core."""
