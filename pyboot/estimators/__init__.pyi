# Everything that pyboot.estimators exports. __init__.py reads this list too.

from ._models import glm as glm, lm as lm
from ._summaries import (
    cor as cor,
    mean as mean,
    mean_difference as mean_difference,
    median as median,
    quantile as quantile,
    ratio as ratio,
    sd as sd,
    var as var,
)
