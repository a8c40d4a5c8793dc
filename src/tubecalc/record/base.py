"""What all parts of a record have in common."""

import msgspec


class Part(msgspec.Struct, frozen=True, kw_only=True, omit_defaults=True):
    """A field left at its default is not written, so adding one does not change the digest of an older record."""
