"""Showing R's plots in a notebook, when the cell that drew them ends."""

import functools
import sys
from pathlib import Path

from .link import link


@functools.cache
def watch_cells() -> None:
    """Have plots shown from now on, if this process is a notebook's kernel."""
    ipython = sys.modules.get("IPython")
    shell = ipython and ipython.get_ipython()
    if shell is not None and hasattr(shell, "kernel"):
        link().request("start_plots", about="preparing for plots")
        shell.events.register("post_execute", _show_plots)


def _show_plots() -> None:
    display = sys.modules["IPython.display"]
    for file in map(Path, link().request("finish_plots", about="finishing its plots")):
        display.display(display.Image(file.read_bytes()))
        file.unlink()
