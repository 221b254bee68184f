# boot() on a regression, with a table of results that is printed and written.
library(boot)
cars <- mtcars[mtcars$hp < 300, c("mpg", "wt", "hp", "qsec")]
fit <- lm(mpg ~ wt + hp, data = cars)
summary(fit)
slopes <- function(d, i) coef(lm(mpg ~ wt + hp, data = d[i, ]))
set.seed(4)
b <- boot(cars, slopes, R = 59)
b
ci <- boot.ci(b, conf = 0.8, type = c("norm", "perc"), index = 2)
ci
out <- data.frame(term = c("wt", "hp"), estimate = b$t0[2:3],
                  se = c(sd(b$t[, 2]), sd(b$t[, 3])), row.names = NULL)
out$ratio <- out$estimate / out$se
write.csv(out, "slopes.csv", row.names = FALSE)
test <- t.test(cars$qsec, mu = 18, conf.level = 0.9)
cat(sprintf("t is %.3f, and the correlation %.4f\n", test$statistic, cor(cars$wt, cars$qsec)))
