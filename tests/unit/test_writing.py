"""A file is written whole or not at all."""

import errno
import os

import pytest

from pyboot import BootError
from pyboot._base.writing import write_atomically
from pyboot._cli.main import main


def contents(folder):
    return {path.name: path.read_text() for path in folder.iterdir()}


@pytest.mark.parametrize("old", [{}, {"a.py": "mine"}])
def test_a_full_disk_costs_translate_no_file(old, tmp_path, monkeypatch, capsys):
    def full(descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    before = {"a.R": "x <- 1\n", **old}
    for name, text in before.items():
        (tmp_path / name).write_text(text)
    monkeypatch.setattr(os, "fsync", full)
    assert main(["translate", str(tmp_path / "a.R"), *["--force"] * len(old)]) == 2
    assert "No space left on device. Nothing was changed. Free some" in capsys.readouterr().err
    assert contents(tmp_path) == before


def test_a_write_that_stops_half_way_keeps_the_old_file(tmp_path):
    resource = pytest.importorskip("resource")
    (tmp_path / "a").write_text("old")
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (100, limits[1]))
    try:
        with pytest.raises(BootError, match="Free some space"):
            write_atomically(tmp_path / "a", b"new" * 100)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert contents(tmp_path) == {"a": "old"}


@pytest.mark.skipif(os.name != "posix", reason="needs links and modes")
def test_links_and_permissions_are_as_after_a_plain_write(tmp_path):
    real, link, plain = tmp_path / "real", tmp_path / "link", tmp_path / "plain"
    plain.write_text("plain")
    write_atomically(real, b"old", overwrite=False)
    assert real.stat().st_mode == plain.stat().st_mode
    real.chmod(0o750)
    link.symlink_to("real")
    write_atomically(link, b"new")
    assert link.is_symlink()
    assert real.stat().st_mode & 0o777 == 0o750
    assert contents(tmp_path) == {"real": "new", "link": "new", "plain": "plain"}


def test_refusals_leave_nothing_behind(tmp_path):
    (tmp_path / "a").write_text("old")
    with pytest.raises(FileExistsError):
        write_atomically(tmp_path / "a", b"new", overwrite=False)
    for path in tmp_path, tmp_path / "missing" / "b", tmp_path / "a" / "b":
        with pytest.raises(BootError, match="Cannot write"):
            write_atomically(path, b"new")
    assert contents(tmp_path) == {"a": "old"}
