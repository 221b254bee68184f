# Rates, trends, strata, blocks and pairs; power; and the parts of a test's result.
library(broom)
library(dplyr)
power.prop.test(p1 = 0.2, p2 = 0.35, power = 0.85)
round(power.prop.test(c(40, 80, 160), 0.1, 0.25, alternative = "one")$power, 3)
sapply(c(0.3, 0.4), function(p) ceiling(power.prop.test(p1 = 0.2, p2 = p, power = 0.8)$n))
power.anova.test(groups = 3, between.var = var(c(10, 12, 15)), within.var = 20, power = 0.9)
tidy(power.t.test(n = c(10, 20), delta = 0.8))

falls <- poisson.test(17, 42.5, r = 0.25)
falls
c(falls$estimate, falls$conf.int)
poisson.test(c(31, 14), c(820, 790), conf.level = 0.9)
sick <- c(low = 6, medium = 13, high = 24)
exposed <- c(70, 65, 61)
prop.trend.test(sick, exposed, score = c(1, 5, 20))
pairwise.prop.test(sick, exposed, p.adjust.method = "bonf")
pairwise.prop.test(table(mtcars$cyl, mtcars$am))$p.value

with(PlantGrowth, pairwise.wilcox.test(weight, group, exact = FALSE))
tidy(pairwise.t.test(chickwts$weight, chickwts$feed)) %>% filter(p.value < 0.01)
fligner.test(count ~ spray, InsectSprays)
scores <- cbind(a = c(3, 5, 4, 6, 2), b = c(4, 5, 7, 8, 5), c = c(6, 9, 6, 9, 4))
friedman.test(scores)
friedman.test(conc ~ time | Subject, data = Indometh)$statistic
mantelhaen.test(UCBAdmissions, correct = FALSE)
mantelhaen.test(xtabs(~ cyl + am + vs, mtcars))$p.value
mantelhaen.test(mtcars$am, mtcars$vs, mtcars$wt > 3, exact = TRUE)

found <- t.test(sleep$extra[1:10], sleep$extra[11:20])
found$estimate["mean of y"]
found[c("estimate", "p.value")]
figures <- c(t = found$statistic, df = unname(found$parameter), found$parameter / 2, p = found$p.value)
others <- c(a = found$statistic[[1]], b = as.numeric(found$statistic), c = round(found$statistic, 1))
stars <- as.character(symnum(c(0, 0.01, 0.3), c(0, 0.01, 0.05, 1), c("**", "*", "")))
unlist(found[c("statistic", "parameter", "p.value")])
sapply(mtcars[c("mpg", "hp")], function(v) unlist(cor.test(v, mtcars$wt)[c("estimate", "p.value")]))
cor.test(cars$speed, cars$dist, method = "spearman", exact = FALSE)$estimate["rho"]
round(residuals(chisq.test(table(warpbreaks$tension, warpbreaks$breaks > 26))), 2)
tidy(cor.test(cars$speed, cars$dist, method = "kendall", exact = FALSE))
tidy(fisher.test(table(mtcars$cyl, mtcars$am)))
tidy(prop.test(sick, exposed))
tidy(var.test(mpg ~ am, mtcars))
ToothGrowth %>% group_by(dose) %>% group_modify(~ tidy(t.test(len ~ supp, .x))) %>% select(estimate, p.value)
power.t.test(delta = 1, power = 0.8, type = "paired")[c("n", "power")]
found[1:3]
sapply(p.adjust.methods[c(1, 5)], function(how) p.adjust(c(0.01, 0.03, 0.2), how))

set.seed(3)
run <- boot::boot(cars$dist, function(v, i) mean(v[i]), 199)
limits <- boot::boot.ci(run, type = c("basic", "perc", "bca"))
sapply(limits[c("percent", "bca")], function(row) row[4:5])
sapply(limits[4:6], function(row) row[4:5])
sapply(c("norm", "perc"), function(kind) tail(c(boot::boot.ci(run, type = kind)[[4]]), 2))
ends <- c(low = quantile(run$t, 0.05), high = unname(quantile(run$t, 0.95)))
