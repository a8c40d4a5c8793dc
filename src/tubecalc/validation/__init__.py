"""Rerunning every published value, and the report of it."""
