"""Reading R's serialization format with rdata's parser. Code is stepped over, never run."""

import functools
import importlib
import math
import struct
from collections.abc import Iterator
from typing import Any

import numpy as np
from rdata.parser import CharFlags, RObject, RObjectInfo, RObjectType

from .._base.settings import settings
from .._base.text import decode_text
from .values import (
    NA_INTEGER,
    NULL,
    OPAQUE,
    UNCONVERTED,
    RValue,
    character,
    integers,
    named,
    symbol,
)

_PARSERS = {b"X": "_xdr.ParserXDR", b"A": "_ascii.ParserASCII", b"B": "_binary.ParserBinary"}

# Type codes of the format.
_PAIRLIST, _CALL, _STRINGS, _BYTE_CODE, _WEAK_REFERENCE, _RAW = 2, 6, 16, 21, 23, 24
_NULL, _REFERENCE = 254, 255
_PAIRLIST_WITH_ATTRIBUTES, _CALL_WITH_ATTRIBUTES, _REPEAT, _TO_REPEAT = 239, 240, 243, 244
_PACKAGE, _NAMESPACE, _BASE_NAMESPACE, _UNBOUND, _GLOBAL_ENVIRONMENT = 248, 249, 250, 252, 253
_HAS_ATTRIBUTES, _HAS_TAG = 1 << 9, 1 << 10
_WITH_ATTRIBUTES = (_PAIRLIST_WITH_ATTRIBUTES, _CALL_WITH_ATTRIBUTES)
_CELLS = (_PAIRLIST, _CALL, _REPEAT, _TO_REPEAT, *_WITH_ATTRIBUTES)
# For each type that rdata does not know, one that it does and that is laid out the same way.
_STAND_INS = {
    _PACKAGE: _NAMESPACE,
    _BASE_NAMESPACE: _GLOBAL_ENVIRONMENT,
    _UNBOUND: _GLOBAL_ENVIRONMENT,
}
_NA_PAYLOAD = 1954  # what tells R's NA from other NaNs
# About what the record of one object takes, and of one string.
_OBJECT_BYTES, _STRING_BYTES = 400, 150


def unserialize(layout: bytes, content: memoryview) -> RValue:
    """Parse what follows a file's header. Raises EOFError, or MemoryError beyond the budget."""
    module, name = _PARSERS[layout].split(".")
    base = getattr(importlib.import_module(f"rdata.parser.{module}"), name)
    additions = (_AnyObject,) if layout == b"A" else (_AnyObject, _QuickWords)
    parser = type(name, (*additions, base), {})(
        content, expand_altrep=False, altrep_constructor_dict={}
    )
    parser.is_text = layout == b"A"
    budget = parser.budget = _Budget(settings().memory)
    try:
        parsed = parser.parse_all()
    except (ValueError, IndexError, AssertionError, struct.error):
        if not parser.file.read(1):
            raise EOFError from None
        raise
    return _Converter(parsed.extra.encoding or "utf-8", budget).convert(parsed.object)


class _Budget:
    def __init__(self, nbytes: int) -> None:
        self._left = nbytes

    def spend(self, nbytes: int) -> None:
        self._left -= max(nbytes, 0)
        if self._left < 0:
            raise MemoryError


class _QuickWords:
    """Reads a single integer of a binary file without making an array of it, as rdata would."""

    @functools.cached_property
    def _word(self) -> struct.Struct:
        return struct.Struct(getattr(self, "byteorder", ">") + "i")

    def parse_int(self: Any) -> Any:
        return self._word.unpack(self.file.read(4))[0]


class _AnyObject:
    """Lets a parser of rdata's get through whatever a workspace holds, and in good time.

    Left to itself it stops at a compiled function that defines another, at any function of base R
    such as ``mean``, at raw bytes and at weak references. It also recurses once for each object of
    a workspace, and makes a full record of every string.
    """

    budget: _Budget
    is_text: bool
    _flags: int | None = None  # the next object's first word, if it has been read already

    def parse_int(self: Any) -> Any:
        flags, self._flags = self._flags, None
        return super().parse_int() if flags is None else flags  # type: ignore[misc]

    def parse_R_object(self: Any, references: Any = None, *_: Any, **__: Any) -> Any:
        references = [] if references is None else references
        flags = self.parse_int()
        code = flags & 0xFF
        if code == _REFERENCE:
            return references[(flags >> 8 or self.parse_int()) - 1]
        if code == _NULL:
            return _node(_NULL, None)
        self.budget.spend(_OBJECT_BYTES)
        if code in (_PAIRLIST, _CALL):
            return self._parse_cells(flags, references)
        if code == _STRINGS:
            node = _node(code, self._parse_strings())
        elif code == _RAW:
            node = _node(code, self._skip_bytes(self.parse_int()))
        elif code == _WEAK_REFERENCE:
            references.append(node := _node(code, None))
        else:
            self._flags = flags - code + _STAND_INS.get(code, code)
            return super().parse_R_object(references)  # type: ignore[misc]
        if flags & _HAS_ATTRIBUTES:
            node.attributes = self.parse_R_object(references)
        return node

    def _parse_cells(self: Any, flags: int, references: Any) -> Any:
        """Read a linked list as a list of tags and heads."""
        node = _node(flags & 0xFF, [])
        while flags & 0xFF in (_PAIRLIST, _CALL):
            attributes = self.parse_R_object(references) if flags & _HAS_ATTRIBUTES else None
            node.attributes = node.attributes or attributes
            tag = self.parse_R_object(references) if flags & _HAS_TAG else None
            node.value.append((tag, self.parse_R_object(references)))
            flags = self.parse_int()
        self._flags = flags
        end = self.parse_R_object(references)
        if flags & 0xFF != _NULL:  # the short forms of vectors keep a value there
            node.value.append((None, end))
        return node

    def _parse_strings(self: Any) -> list[tuple[int, bytes | None]]:
        """Return each string's marks and bytes."""
        parse_int = super().parse_int  # type: ignore[misc]
        strings = []
        for _ in range(parse_int()):
            marks, length = parse_int() >> 12, parse_int()
            strings.append((marks, None if length < 0 else self.parse_string(length)))
            self.budget.spend(_STRING_BYTES)
        return strings

    def _skip_bytes(self: Any, count: int) -> None:
        if not self.is_text:
            self.parse_string(count)
        elif not all(self.file.readline() for _ in range(count)):
            raise EOFError

    def _parse_bytecode(self: Any, references: Any, repeats: Any = None) -> None:
        self.parse_int()  # how many cells are repeated
        self._skip_constant(_BYTE_CODE, references)

    def _skip_constant(self: Any, code: int, references: Any) -> None:
        if code == _BYTE_CODE:
            self.parse_R_object(references)  # the instructions
            for _ in range(self.parse_int()):
                self._skip_constant(self.parse_int(), references)
        elif code == _REPEAT:
            self.parse_int()
        elif code in _CELLS:
            if code == _TO_REPEAT:
                _, code = self.parse_int(), self.parse_int()
            if code in _WITH_ATTRIBUTES:
                self.parse_R_object(references)
            self.parse_R_object(references)  # the tag
            self._skip_constant(self.parse_int(), references)  # the head
            self._skip_constant(self.parse_int(), references)  # the rest
        else:
            self.parse_R_object(references)


def _node(code: int, value: Any) -> Any:
    return RObject(_bare_info(code), value, None, None, None)


@functools.cache
def _bare_info(code: int) -> Any:
    return RObjectInfo(RObjectType(code), False, False, False, 0, 0)


class _Converter:
    """Turns rdata's tree into an `RValue`, without entering functions or environments."""

    def __init__(self, encoding: str, budget: _Budget) -> None:
        self._encoding, self._budget = encoding, budget

    def convert(self, node: Any) -> RValue:
        kind = node.info.type.name
        if kind == "ALTREP":
            info, state, attributes = node.value
            return self._expand(info, state).with_attributes(dict(self._cells(attributes)))
        value = self._bare(kind, node)
        if value.kind == "opaque" or node.attributes is None:
            return value
        return value.with_attributes(dict(self._cells(node.attributes)))

    def _bare(self, kind: str, node: Any) -> RValue:
        match kind:
            case "NIL" | "NILVALUE":
                return NULL
            case "SYM" | "MISSINGARG":
                name = node.value and self._text(node.value.info.gp, node.value.value)
                return symbol(name or "")
            case "LGL" | "INT":
                whole = np.ma.filled(node.value.astype(np.int32), NA_INTEGER)
                return RValue("logical" if kind == "LGL" else "integer", whole)
            case "REAL":
                return RValue("double", node.value)
            case "STR":
                return character(*(self._text(*item) for item in node.value))
            case "VEC":
                return RValue("list", [self.convert(item) for item in node.value])
            case "LIST" | "LANG":
                return named("list" if kind == "LIST" else "call", list(self._cells(node)))
            case "CPLX" | "RAW" | "S4":
                return UNCONVERTED
        return OPAQUE

    def _cells(self, node: Any) -> Iterator[tuple[str, RValue]]:
        for tag, head in node.value or ():
            yield "" if tag is None else self.convert(tag).values[0], self.convert(head)

    def _text(self, marks: int, content: bytes | None) -> str | None:
        if content is None or content.isascii():
            return content if content is None else content.decode()
        marked = {CharFlags.UTF8: "utf-8", CharFlags.LATIN1: "cp1252"}
        encoding = next((e for flag, e in marked.items() if marks & flag), self._encoding)
        try:
            return str(content, encoding)
        except (LookupError, UnicodeDecodeError):  # old formats do not say, and some files lie
            return decode_text(bytes(content))

    def _expand(self, info: Any, state: Any) -> RValue:
        """Write out a vector that R saved in a short form."""
        form = self.convert(info).values[0].values[0]
        if form in ("compact_intseq", "compact_realseq"):
            length, start, step = state.value
            self._budget.spend(8 * int(length))
            steps = start + step * np.arange(int(length))
            return integers(steps) if form == "compact_intseq" else RValue("double", steps)
        if form != "deferred_string" and not form.startswith("wrap_"):
            return OPAQUE
        inner, detail = self.convert(state).values
        if form != "deferred_string":
            return RValue(inner.kind, inner.values)
        self._budget.spend(_STRING_BYTES * len(inner.values))
        return _as_character(inner, scipen=int(detail.values[0]))


def _as_character(numbers: RValue, scipen: int) -> RValue:
    """Do the ``as.character`` that R put off."""
    if numbers.kind != "double":
        return character(*(None if k == NA_INTEGER else str(k) for k in numbers.values.tolist()))
    is_na = np.isnan(numbers.values) & (numbers.values.view(np.uint64) & 0xFFFFFFFF == _NA_PAYLOAD)
    pairs = zip(numbers.values.tolist(), is_na.tolist(), strict=True)
    return character(*(None if missing else _written(x + 0.0, scipen) for x, missing in pairs))


def _written(x: float, scipen: int) -> str:
    if not math.isfinite(x):
        return str(x).replace("nan", "NaN").replace("inf", "Inf")
    scientific = np.format_float_scientific(float(f"{x:.15g}"), trim="-")
    is_whole = abs(x) >= 1e15
    fixed = f"{x:.0f}" if is_whole else np.format_float_positional(float(scientific), trim="-")
    return fixed if len(fixed) <= len(scientific) + scipen else scientific
