"""Typed text to quantity; kinds of quantity; unit systems; number formats."""
