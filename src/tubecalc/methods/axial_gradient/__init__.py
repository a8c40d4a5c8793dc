"""Hammitt's thin tube between heavy flanges, under an axial temperature gradient: a constant wall, or a tapered one."""
