"""The values of each paper, and our own reference values. Each module has one `PAPER`."""
