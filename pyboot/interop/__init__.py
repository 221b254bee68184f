"""Migrating a script, checking a port against R, and carrying data and runs between the two.

`read_r` and `read_rds` need only rdata, `compare` and `translate` need nothing, and `check` and
`record` need R's ``Rscript``. The other functions need R and rpy2, and import it when first called.
"""

#   crosscheck:        _crosscheck -> _repeating, in the embedded R (_session, bridge.R)
#   in_r:              _calling, in the same R
#   compare:           _two_runs
#   check, record:     _check, over pyboot._compare
#   migrate:           _migrating, over both
#   translate:         pyboot._translate
#   read_r:            _data_files
#   read_rds, from_r:  _reading -> _saved_runs -> _recovery -> _same_statistic, _association
#   to_r:              _sending -> _statistics

from .._compare.report import CrosscheckReport
from .._translate.api import Gap, Translation, translate
from ._calling.api import in_r
from ._check import check, record
from ._crosscheck import assert_matches_r, crosscheck
from ._data_files import read_r
from ._migrating.api import migrate
from ._migrating.result import Migration, RCall
from ._reading import from_r, read_rds
from ._sending import to_r
from ._two_runs import compare

__all__ = [
    "CrosscheckReport",
    "Gap",
    "Migration",
    "RCall",
    "Translation",
    "assert_matches_r",
    "check",
    "compare",
    "crosscheck",
    "from_r",
    "in_r",
    "migrate",
    "read_r",
    "read_rds",
    "record",
    "to_r",
    "translate",
]
