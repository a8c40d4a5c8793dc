"""Issued revisions, each in a BagIt bag that is never rewritten."""
