library(data.table)
cars <- as.data.table(mtcars)
cars[, heavy := wt > 3]
means <- cars[, .(mpg = mean(mpg), n = .N), by = cyl]
means

set.seed(3)
gap <- function(rows) {
  e <- cars[rows]
  e[heavy == FALSE, mean(mpg)] - e[heavy == TRUE, mean(mpg)]
}
gaps <- replicate(40, gap(sample(nrow(mtcars), replace = TRUE)))
limits <- quantile(gaps, c(0.025, 0.975))
limits
write.csv(data.frame(limits), "limits.csv")
