"""Writing a file whole or not at all."""

import errno
import io
import os
import shutil
from pathlib import Path
from typing import BinaryIO

from .errors import BootError

_NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)


def write_atomically(path: Path, content: bytes | BinaryIO, *, overwrite: bool = True) -> None:
    """Put ``content`` at ``path``, or change nothing.

    A file that is replaced keeps its permissions, and a symbolic link is followed. Without
    ``overwrite``, an existing file raises FileExistsError. Any other failure is a BootError.
    """
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".pyboot-{os.urandom(8).hex()}.tmp")
    try:
        is_replaced = overwrite and target.exists()
        if is_replaced and not (target.is_file() and os.access(target, os.W_OK)):
            raise PermissionError(errno.EACCES, "it is read-only, or not a file")
        with draft.open("xb") as file:
            if is_replaced:
                shutil.copymode(target, draft)
            shutil.copyfileobj(io.BytesIO(content) if isinstance(content, bytes) else content, file)
            file.flush()
            os.fsync(file.fileno())  # some file systems report a full disk only now
        if not overwrite:
            path.touch(exist_ok=False)
        draft.replace(target)
    except FileExistsError:
        raise
    except OSError as error:
        cure = "Free some space, or write" if error.errno in _NO_ROOM else "Write"
        raise BootError(
            f"Cannot write {path}: {error.strerror}. Nothing was changed. {cure} somewhere else."
        ) from error
    finally:
        if os.path.lexists(draft):
            draft.unlink()
