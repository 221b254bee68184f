"""Getting the text of a file: from a path, an address or a stream, packed or not."""

import codecs
import io
import os
import re
from pathlib import Path
from typing import IO, Any, TypeAlias

from ..._base.checks import did_you_mean, shown
from ..._base.compression import ZSTD, decompressed
from ..._base.errors import BootError
from ..._base.text import decode_text

Source: TypeAlias = str | os.PathLike[str] | IO[str] | IO[bytes]

_NOT_TEXT = {
    rb"PK\x03\x04|\xd0\xcf\x11\xe0": "a workbook or a zip archive. Unpack it, save it as CSV, or "
    "use rstats.read_excel",
    rb"RD[XA]\d\n|X\n\0\0\0": "one of R's own files. Use interop.read_r",
}
# A byte-order mark outranks the encoding that is given.
_MARKS = (codecs.BOM_UTF8, codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE, codecs.BOM_UTF32_BE)
_R_ENCODINGS = {"UTF-8-BOM": "utf-8", "UCS-2LE": "utf-16-le", "UCS-2BE": "utf-16-be"}


def read_text(file: Source | None, text: Any, encoding: str, *, skip_nul: bool) -> str:
    """Return the text of ``file``, or ``text`` itself, with plain line ends."""
    if (file is None) == (text is None):
        raise BootError(
            f"Pass either file or text; got {'neither' if file is None else 'both'}. "
            "file is a path or an open file, and text is the table itself."
        )
    content = _joined(text) if file is None else file_text(file, encoding, "fileEncoding")
    if "\0" in content and not skip_nul:
        raise BootError(
            "file must hold text; got NUL characters. If it was saved as UTF-16 or as "
            '"Unicode text", pass fileEncoding="UTF-16LE". To drop them, pass skipNul=True.'
        )
    return plain_lines(content.replace("\0", ""))


def file_text(file: Source, encoding: str, argument: str) -> str:
    """Return a file's text. ``argument`` is the name by which the caller takes the encoding."""
    content = _contents(file)
    return content if isinstance(content, str) else _decoded(_unpacked(content), encoding, argument)


def plain_lines(text: str) -> str:
    text = text.removeprefix("\ufeff").removesuffix("\x1a")
    return text.replace("\r\n", "\n").replace("\r", "\n")


def read_bytes(file: Source) -> bytes:
    content = _contents(file)
    if isinstance(content, str):
        raise BootError('The file is open as text. Pass its path, or open it with "rb".')
    return _unpacked(content)


def _joined(text: Any) -> str:
    lines = text if isinstance(text, list | tuple) or getattr(text, "ndim", 0) == 1 else [text]
    if not all(isinstance(line, str) for line in lines):
        raise BootError(f"text must be a string or a list of lines; got {shown(text)}.")
    return "\n".join(lines)


def _contents(file: Source) -> str | bytes:
    if hasattr(file, "read"):
        return file.read()
    if not isinstance(file, str | os.PathLike):
        raise BootError(f"file must be a path, a URL or an open file; got {shown(file)}.")
    try:
        if isinstance(file, str) and file.startswith(("http://", "https://", "file://")):
            from urllib.request import urlopen

            with urlopen(file, timeout=60) as response:
                return bytes(response.read())
        return Path(file).expanduser().read_bytes()
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        raise BootError(
            f"cannot open file {shown(os.fspath(file))}: {reason}.{_advice(os.fspath(file))}"
        ) from error


def _advice(file: str) -> str:
    if "\n" in file:
        return " To read a table from a string, pass it as text=."
    if "://" in file:
        return " Check the address, or download the file and pass its path."
    folder, name = os.path.split(os.path.expanduser(file))
    others = set(os.listdir(folder or ".")) - {name} if os.path.isdir(folder or ".") else ()
    return did_you_mean(name, others) or f" Paths start from {os.getcwd()}."


def _unpacked(content: bytes) -> bytes:
    if re.match(ZSTD, content):  # a file that is cut short would lose rows in silence
        raise BootError("file is a zstd archive. Unpack it.")
    try:
        with decompressed(io.BytesIO(content), "file") as stream:
            return stream.read()
    except EOFError:
        raise BootError("file is compressed, and is cut short. Copy or save it again.") from None


def _decoded(content: bytes, encoding: str, argument: str) -> str:
    for signature, what in _NOT_TEXT.items():
        if re.match(signature, content):
            raise BootError(f"file must hold text; got {what}.")
    if not encoding or content.startswith(_MARKS):
        return decode_text(content)
    try:
        return content.decode(_R_ENCODINGS.get(encoding.upper(), encoding))
    except LookupError:
        raise BootError(
            f'{argument} must name an encoding, such as "windows-1252"; got {shown(encoding)}.'
        ) from None
    except UnicodeDecodeError as error:
        line = len(content[: error.start + 1].splitlines())
        raise BootError(
            f"file is not in the encoding {encoding}: line {line} has the byte "
            f"0x{content[error.start]:02X}. Pass the encoding that it was saved in, or none."
        ) from None
