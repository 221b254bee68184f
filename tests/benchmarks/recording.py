"""What `pyboot record` adds to a script's time, and the memory that `pyboot check` takes."""

import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

from pyboot.interop import check, record
from tests.benchmarks.measure import run

TURNS = 3
# Each script, and its port.
SCRIPTS = {
    "`boot` of a regression, R = 2000": (
        """library(boot); set.seed(1)
b <- boot(mtcars, function(d, i) coef(lm(mpg ~ wt, d[i, ])), 2000)
b; boot.ci(b, index = 2, type = "bca")""",
        """from pyboot import *; set_seed(1)
b = boot(datasets.load("mtcars"), lambda d, i: rstats.lm("mpg ~ wt", d.iloc[i]).coefficients, 2000)
print(b); print(boot_ci(b, index=2, type="bca"))""",
    ),
    "A loop of 100,000 resamples": (
        """set.seed(1); x <- rnorm(50); m <- numeric(1e5)
for (k in 1:1e5) m[k] <- mean(sample(x, replace = TRUE))""",
        """from pyboot import *; set_seed(1); x = rstats.rnorm(50)
m = [rstats.sample(x, replace=True).mean() for k in range(10**5)]""",
    ),
    "300 calls of `boot` and `boot.ci`": (
        """library(boot); set.seed(1)
for (k in 1:300) {
  x <- rnorm(20); ci <- boot.ci(boot(x, function(x, i) mean(x[i]), 999), type = "perc")
}""",
        """from pyboot import *; set_seed(1)
for k in range(300):
    x = rstats.rnorm(20); ci = boot_ci(boot(x, lambda x, i: x[i].mean(), 999), type="perc")""",
    ),
    "500 variables": (
        "\n".join(f"v{k} <- sqrt(1:100 + {k})" for k in range(500)),
        "import numpy\n"
        + "\n".join(f"v{k} = numpy.sqrt(range({k + 1}, {k + 101}))" for k in range(500)),
    ),
    "A frame of a million rows": (
        """set.seed(1); d <- data.frame(x = rnorm(1e6), g = factor(rep(c("a", "b"), 5e5)))
d$y <- 2 * d$x + rnorm(1e6); d$z <- d$y^2; slopes <- coef(lm(y ~ x + g, d))""",
        """import pandas as pd; from pyboot import *; set_seed(1)
d = pd.DataFrame({"x": rstats.rnorm(10**6), "g": pd.Categorical(["a", "b"] * 500000)})
d["y"] = 2 * d.x + rstats.rnorm(10**6); d["z"] = d.y**2
slopes = rstats.lm("y ~ x + g", d).coefficients""",
    ),
    "A million printed lines": (
        'for (k in 1:1e6) cat(k / 4 + 0.125, "\\n")',
        "for k in range(1, 10**6 + 1): print(k / 4 + 0.125)",
    ),
}


def cost_of(title):
    """Return the seconds of Rscript, of record and of check, and the peak bytes of check."""
    with tempfile.TemporaryDirectory() as folder:
        for name, text in zip(("a.R", "a.py"), SCRIPTS[title], strict=True):
            Path(folder, name).write_text(text)
        plain, recorded = json.loads(run(sys.executable, "-m", __name__, "record", folder))
        return plain, recorded, *json.loads(run(sys.executable, "-m", __name__, "check", folder))


def _seconds(action):
    before = sum(os.times()[:4])
    action()
    return sum(os.times()[:4]) - before


def _time_recording():
    def plainly():
        with open("output", "wb") as output:
            subprocess.run(["Rscript", "a.R"], stdout=output, stderr=output, check=True)

    turns = [(_seconds(plainly), _seconds(lambda: record("a.R"))) for _ in range(TURNS)]
    return [min(times) for times in zip(*turns, strict=True)]


def _time_checking():
    import resource

    def checking():
        report = check("a.reference", "a.py")
        assert report.complete, report

    seconds = _seconds(checking)
    whose = (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN)
    return seconds, 1024 * max(resource.getrusage(who).ru_maxrss for who in whose)


if __name__ == "__main__":
    os.chdir(sys.argv[2])
    print(json.dumps(_time_recording() if sys.argv[1] == "record" else _time_checking()))
