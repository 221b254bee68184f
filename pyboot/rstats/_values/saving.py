"""Saving data in R's own files."""

import atexit
import functools
import gzip
import os
import shutil
import tempfile
from collections.abc import Mapping

from ..._base.checks import shown
from ..._base.errors import BootError
from ..._base.writing import write_atomically
from ..._robjects.encoding import encode
from ..._robjects.files import check_path
from ..._robjects.marshalling import marshal, marshal_workspace


def saveRDS(object: object, file: str | os.PathLike[str]) -> None:
    """Save data in a file that R's ``readRDS`` and `pyboot.interop.read_r` open.

    R name: ``saveRDS``.

    Parameters
    ----------
    object : array_like, DataFrame or dict
        Numbers, text, factors or dates; a table or a dict of those. Pickle a run or a fit instead.
    file : str or path
        It is overwritten, as in R.

    Examples
    --------
    >>> import tempfile
    >>> from pyboot import rstats
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     rstats.saveRDS({"t": [1.5, 2.5]}, f"{folder}/t.rds")
    """
    write_atomically(check_path(file), gzip.compress(marshal(encode(object))), overwrite=True)


def save(variables: Mapping[str, object], file: str | os.PathLike[str]) -> None:
    """Save variables in a file that R's ``load`` and `pyboot.interop.read_r` open.

    R name: ``save``.

    Parameters
    ----------
    variables : dict
        Data by their names, each as for `saveRDS`.
    file : str or path
        It is overwritten, as in R.

    Examples
    --------
    >>> import tempfile
    >>> from pyboot import rstats
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     rstats.save({"t": [1.5, 2.5], "B": 2}, f"{folder}/results.RData")
    """
    if not isinstance(variables, Mapping):
        raise BootError(f'variables must be a dict, such as {{"x": x}}; got {shown(variables)}.')
    content = marshal_workspace({name: encode(value) for name, value in variables.items()})
    write_atomically(check_path(file), gzip.compress(content), overwrite=True)


@functools.cache
def tempdir() -> str:
    """Return a folder that only this session uses, and that is removed when it ends.

    R name: ``tempdir``. Python's ``tempfile.gettempdir`` is shared with other programs.

    Returns
    -------
    str

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.tempdir() == rstats.tempdir()
    True
    """
    folder = tempfile.mkdtemp()
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    return folder
