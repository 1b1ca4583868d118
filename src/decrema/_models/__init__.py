"""What is the same whether a network comes as a file or as another library's object."""
