"""Small tools that know nothing of graphs' structure, files' formats or studies."""
