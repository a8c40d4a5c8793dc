"""The case file: reading it, validating it, and running its analyses in order."""
