"""Keys, signatures and verification."""

import warnings

# pyHanko imports DSA, which cryptography has deprecated. A signer can do nothing about that.
warnings.filterwarnings("ignore", message="DSA is deprecated", module="pyhanko")
