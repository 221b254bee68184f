"""Turning the bytes of users' files into text."""

# Latin-1 takes the five bytes that Windows-1252 lacks, so that any bytes are some text.
_ENCODINGS = ["utf_8", "utf_16", "utf_32", "cp1252", "latin_1"]


def decode_text(content: bytes) -> str:
    """Decode UTF-8, what a byte-order mark announces, or else Windows-1252. The mark is dropped."""
    from charset_normalizer import from_bytes

    # An encoding has only to be valid. Left to judge how natural the text looks, or to believe an
    # `encoding = "latin1"` inside it, the library would take some UTF-8 for Windows-1252.
    matches = from_bytes(
        content,
        cp_isolation=_ENCODINGS,
        threshold=10,
        steps=1,
        chunk_size=1,
        preemptive_behaviour=False,
    )
    return str(matches[0])
