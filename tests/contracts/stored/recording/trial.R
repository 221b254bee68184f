# format-1.reference was made from this by `pyboot record`. Neither file may ever change.
library(boot)
trial <- read.csv("trial.csv", stringsAsFactors = TRUE)
gain <- trial$gain[!is.na(trial$gain)]
set.seed(1)
noise <- rnorm(200)
b <- boot(gain, function(x, i) mean(x[i]), 99)
boot.ci(b, type = "perc")
about <- list(day = as.Date("2024-02-29"), words = c("thé", NA), ok = TRUE)
write.csv(data.frame(se = sd(b$t)), "se.csv", row.names = FALSE)
