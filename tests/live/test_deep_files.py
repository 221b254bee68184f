"""Files in which R has saved lists, attributes or code that are nested thousands deep."""

import pytest

from pyboot import BootError
from pyboot.interop import read_r, read_rds

SAVE = """
function(path) {
  deep <- 1; marked <- 1; code <- 1; k <- 3
  for (level in 1:3000) {
    deep <- list(a = deep); marked <- structure(1, a = marked); code <- call("f", code)
  }
  plain <- called <- simulated <- boot(1:9, function(x, i) mean(x[i]), 9)
  called$call$data <- code
  simulated$data <- deep
  save(deep, marked, k, plain, called, simulated, file = path)
}
"""


def test_only_what_is_too_deep_is_refused(r, tmp_path):
    r(SAVE)(path := str(tmp_path / "work.RData"))
    assert (read_r(path, "k"), read_r(path, "marked"), read_rds(path, name="plain").R) == (3, 1, 9)
    for name in None, "deep", "called":
        with pytest.raises(BootError, match="nested too deeply"):
            read_r(path, name)
    for name in "called", "simulated":
        with pytest.raises(BootError, match="nested too deeply"):
            read_rds(path, name=name)
