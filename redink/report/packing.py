"""Compresses what the page unpacks when it needs it. Base64 also keeps users' text out of the markup."""

import base64
import gzip

import msgspec


def pack_text(text: str | bytes) -> str:
    content = text.encode() if isinstance(text, str) else text
    return base64.b64encode(gzip.compress(content, compresslevel=6, mtime=0)).decode()


def pack(value: object) -> str:
    return pack_text(msgspec.json.encode(value, enc_hook=str))
