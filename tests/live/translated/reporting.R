library(boot)
d <- airquality; d$hot <- factor(ifelse(d$Temp > 80, "hot", "cool"))
x <- c(4.345628e-05, 1234.56789, 1 / 3); x
c(0.0001234567, 0.01); seq_len(1200) / 7
mtcars; d$hot; data.frame(p = x, row.names = c("a", "b", "c"))
summary(mtcars[, 1:3]); summary(d$Ozone); summary(d$hot); summary(d$Ozone > 3)
cor(mtcars[, 1:3]); round(cor(mtcars[, 4:5]), 2); cor(mtcars[, 1:2], mtcars[, 6:7])
fit <- lm(mpg ~ wt + disp, mtcars)
summary(fit)$coefficients
cbind(est = coef(fit), confint(fit))
first <- c(1.5, 2); second <- c(3, 4.25)
rbind(first, second); t(cbind(left = first, right = second)); rbind(one = coef(fit), "two times" = 2 * coef(fit))
alpha <- 0.03; limits <- quantile(mtcars$mpg, c(alpha / 2, 1 - alpha / 2)); limits
apply(mtcars[, 9:10], 2, quantile, c(0.1, 0.9)); sapply(mtcars[, 7:8], quantile, c(alpha, 0.5))
t.test(Ozone ~ hot, data = d); t.test(log(Ozone) ~ hot, d)
print(x, digits = 15); print(coef(fit), digits = 14)
list(a = mean(x), b = x, q = quantile(x, c(0.2, 0.8)))
knitr::kable(head(mtcars[, 1:2]), col.names = c("Miles", "Cylinders"))
set.seed(1); run <- boot(mtcars, function(d, i) mean(d$wt[i]), 99)
options(digits = 10); run
coef(lm(mpg ~ wt + qsec, mtcars))[3]
quantile(mtcars$mpg, 0.61)
coef(lm(mpg ~ wt + drat, mtcars))["drat"]
