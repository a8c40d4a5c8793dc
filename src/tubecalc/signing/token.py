"""A key on a PKCS#11 token, named by an RFC 7512 address."""

import contextlib
from collections.abc import Iterator
from urllib.parse import unquote_to_bytes

from pkcs11 import PKCS11Error
from pkcs11.exceptions import PinIncorrect, PinLenRange, PinLocked
from pyhanko.config.pkcs11 import TokenCriteria
from pyhanko.sign.pkcs11 import PKCS11Signer, open_pkcs11_session

from tubecalc.errors import Refusal, shortened

_EXAMPLE = "pkcs11:token=LABEL;object=LABEL?module-path=LIBRARY"
_ATTRIBUTES = ("token", "serial", "object", "id", "module-path")
_PASSED_OVER = ("type", "model", "manufacturer")
"""Tools that list a token print these too."""


def read_address(address: str) -> dict[str, bytes]:
    path, _, query = address.removeprefix("pkcs11:").partition("?")
    pairs = [part.partition("=") for part in (*path.split(";"), *query.split("&")) if part]
    attributes = {name: unquote_to_bytes(value) for name, _, value in pairs}
    if any(name.startswith("pin") for name in attributes):
        raise Refusal("--key holds a PIN, which others could read. Give it at the prompt, or in TUBECALC_PASSPHRASE.")
    if unknown := [name for name in attributes if name not in (*_ATTRIBUTES, *_PASSED_OVER)]:
        raise Refusal(f'--key has the attribute "{shortened(unknown[0])}". Use {", ".join(_ATTRIBUTES)}.')
    if not attributes.get("module-path") or not (attributes.get("object") or attributes.get("id")):
        raise Refusal(f"--key must name the key and the token's library, like {_EXAMPLE}.")
    return attributes


@contextlib.contextmanager
def opened_token(address: str, pin: str) -> Iterator[PKCS11Signer]:
    """The key and its certificate must share a label or an id. The token's other certificates fill in the chain."""
    attributes = read_address(address)
    text = {name: value.decode(errors="replace") for name, value in attributes.items()}
    named = "token" in text or "serial" in text
    criteria = TokenCriteria(text.get("token"), attributes.get("serial")) if named else None
    try:
        with open_pkcs11_session(text["module-path"], token_criteria=criteria, user_pin=pin) as session:
            signer = PKCS11Signer(session, text.get("object"), cert_id=attributes.get("id"), other_certs_to_pull=None)
            # Many tokens sign a hash with an elliptic curve, but do not make the hash.
            signer.use_raw_mechanism = signer.signing_cert.public_key.algorithm == "ec"
            yield signer
    except (PinIncorrect, PinLenRange) as error:
        raise Refusal("The token refused the PIN. Most tokens lock after a few wrong tries.") from error
    except PinLocked as error:
        raise Refusal("The token's PIN is locked. Its issuer can unlock it.") from error
    except PKCS11Error as error:
        raise Refusal(f"The token cannot be used: {str(error).rstrip('.') or type(error).__name__}.") from error
