"""A lock that Ctrl-C cannot leave held."""

import _thread
import contextlib


class Lock(_thread.RLock):  # type: ignore[misc, unused-ignore]
    """A reentrant lock for ``with``.

    Python 3.14 handles signals after a built-in ``__enter__`` has returned and before the block is
    protected. It does not after one that is written in Python. ``__exit__`` must stay built in,
    because signals are also handled at the start of any Python function.
    """

    __slots__ = ()

    def __enter__(self) -> bool:  # type: ignore[override, unused-ignore]
        try:
            return self.acquire()
        except BaseException:
            with contextlib.suppress(RuntimeError):  # it was still waiting for another thread
                self.release()
            raise
