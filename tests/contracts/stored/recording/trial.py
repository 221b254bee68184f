import datetime

import pandas as pd

from pyboot import boot, boot_ci, rstats, set_seed

trial = pd.read_csv("trial.csv", dtype={"arm": "category"})
gain = trial.gain.dropna().to_numpy()
set_seed(1)
noise = rstats.rnorm(200)
b = boot(gain, lambda x, i: x[i].mean(), 99)
print(boot_ci(b, type="perc"))
about = {"day": datetime.date(2024, 2, 29), "words": ["thé", None], "ok": True}
pd.DataFrame({"se": b.std_error}).to_csv("se.csv", index=False)
