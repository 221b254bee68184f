"""Writing values in R's binary serialization format, which ``unserialize`` reads in one step."""

import struct
from collections.abc import Iterable, Sequence

from .values import RValue

# The format's codes. See "Serialization Formats" in the manual R Internals.
_TYPES = {"logical": 10, "integer": 13, "double": 14, "complex": 15, "character": 16, "list": 19}
_TYPES["raw"] = 24
_SYMBOL, _CELL, _STRING, _REFERENCE, _NULL = 1, 2, 9, 247, 254
_IS_OBJECT, _HAS_ATTRIBUTES, _HAS_TAG, _IS_UTF8 = 1 << 8, 1 << 9, 1 << 10, 1 << 15

_two, _three = struct.Struct("=ii").pack, struct.Struct("=iii").pack
_HEADER = b"B\n" + _three(2, 0x20300, 0x20300)  # the format's version, and the R that began it
_END = struct.pack("=i", _NULL)
_NA_STRING = _two(_STRING, -1)
_ATTRIBUTE = _two(_CELL | _HAS_TAG, _SYMBOL)


def reference(*words: str) -> RValue:
    """Stand for the object that the ``refhook`` of ``unserialize`` makes from these words."""
    return RValue("reference", words)


def marshal(value: RValue) -> bytes:
    """Serialize vectors, lists and references. R will not check their attributes."""
    parts = [_HEADER]
    _write(value, parts)
    return b"".join(parts)


def _write(value: RValue, parts: list[bytes]) -> None:
    kind, elements, attributes = value.kind, value.values, value.attributes
    if kind == "null":
        parts.append(_END)
        return
    if kind == "reference":
        parts += _three(_REFERENCE, 0, len(elements)), *_strings(elements)
        return
    flags = _HAS_ATTRIBUTES * bool(attributes) | _IS_OBJECT * ("class" in attributes)
    parts.append(_two(_TYPES[kind] | flags, len(elements)))
    if kind == "list":
        for item in elements:
            _write(item, parts)
    elif kind == "character":
        parts += _strings(elements)
    else:
        parts.append(elements.tobytes())
    if attributes:
        for name, item in zip(_strings(attributes), attributes.values(), strict=True):
            parts += _ATTRIBUTE, name
            _write(item, parts)
        parts.append(_END)


def _strings(texts: Iterable[str | None]) -> Sequence[bytes]:
    return [
        _NA_STRING if text is None else _two(_STRING | _IS_UTF8, len(utf8 := text.encode())) + utf8
        for text in texts
    ]
