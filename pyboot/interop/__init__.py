"""Checking a port against R, and carrying data and runs between R and Python.

`read_r` and `read_rds` need only rdata, `compare` and `translate` need nothing, and `check` needs
R's ``Rscript``. The other functions need R and rpy2, and import it when first called.
"""

# R's objects are held as an RValue (_values), whether they come from a file (_files,
# _serialization) or from the embedded R (_session, bridge.R). _encoding and _decoding convert data.
# A call of either language is held as Facts (_facts), and every check goes the same way from there:
#   _comparison -> _inputs (_columns), _diagnosis (_numbers) -> _report
#
#   crosscheck:        _crosscheck -> _repeating
#   compare:           _compare
#   check:             _checking, which reads scripts with _documents
#   translate:         _translating, which does too
#   read_r:            _data_files
#   read_rds, from_r:  _reading -> _saved_runs -> _recovery -> _verification, _association
#   to_r:              _sending -> _statistics

from .._translate.api import Gap, Translation, translate
from ._checking.whole_scripts import check
from ._compare import compare
from ._crosscheck import assert_matches_r, crosscheck
from ._data_files import read_r
from ._reading import from_r, read_rds
from ._report import CrosscheckReport
from ._sending import to_r

__all__ = [
    "CrosscheckReport",
    "Gap",
    "Translation",
    "assert_matches_r",
    "check",
    "compare",
    "crosscheck",
    "from_r",
    "read_r",
    "read_rds",
    "to_r",
    "translate",
]
