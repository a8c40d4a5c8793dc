"""Checks against named clauses of design codes. Allowables, factors and curves are always the user's."""
