library(survival)
library(broom)

# Curves
km <- survfit(Surv(time, status) ~ celltype, data = veteran)
all <- survfit(Surv(time, status) ~ 1, veteran, type = "kaplan-meier")
print(km, print.rmean = TRUE)
print(all, rmean = 200, scale = 30)
summary(km, rmean = 300)$table[, c("rmean", "se(rmean)")]
summary(all, times = c(30, 90), scale = 30)
summary(km, times = 60)$cumhaz
quantile(km, c(0.1, 0.5))
quantile(all, conf.int = FALSE)
median(km)
steps <- data.frame(cell = rep(names(km$strata), km$strata), alive = km$surv, hazard = km$cumhaz)
tidied <- tidy(km)
overall <- glance(all)
ranks <- survdiff(Surv(time, status) ~ celltype, veteran)
tidy(ranks)
glance(ranks)

# Times as a value, and as a column
times <- with(veteran, Surv(time, status))
times[8:11]
head(times, 3)
c(length(times), sum(times[, "status"]), max(times[, 1]))
vet <- veteran
vet$outcome <- Surv(vet$time, vet$status == 1)
survfit(outcome ~ prior, data = vet[vet$age > 50, ])

# Cox's model
fit <- coxph(outcome ~ karno + age + celltype, vet)
drift <- cox.zph(fit)
drift
cox.zph(fit, transform = "rank", terms = FALSE, global = FALSE)$table[, "p"]
harrell <- concordance(fit)
harrell
concordance(fit, newdata = vet[1:60, ])$count
concordance(Surv(time, status) ~ I(-karno), data = veteran, reverse = TRUE)
extractAIC(fit, k = 3)
ratios <- tidy(fit, exponentiate = TRUE, conf.int = TRUE, conf.level = 0.9)
figures <- glance(fit)
s <- summary(fit, conf.int = 0.9)
s$conf.int
c(s$n, s$nevent, s$rsq)
drop1(fit, test = "Chisq")
anova(update(fit, . ~ . - age), fit, test = "Chisq")$Chisq
shifts <- residuals(fit, type = "dfbetas")
colSums(resid(fit, type = "schoenfeld")^2)
two <- data.frame(karno = c(40, 80), age = 60, celltype = "adeno")
logs <- predict(fit, two, se.fit = TRUE)
curves <- survfit(fit, newdata = two)
curves
summary(curves, times = c(30, 60))
summary(survfit(fit, two[1, ]), times = 30)$upper
layered <- coxph(Surv(time, status) ~ karno + strata(trt), veteran)
survfit(layered, newdata = data.frame(karno = 60))
summary(survfit(layered, newdata = data.frame(karno = 60, trt = 2:1)), times = c(30, 60))
baseline <- basehaz(layered, centered = FALSE)
predict(layered, data.frame(karno = 60, trt = 1:2, time = 90, status = 1), type = "survival")
spells <- coxph(Surv(start, stop, event) ~ age + transplant, heart, cluster = id)
summary(spells)
tidy(spells)

# Matched sets
matched <- clogit(case ~ spontaneous + strata(education), data = infert)
summary(matched)
coef(update(matched, . ~ . + induced))

# Parametric models
weibull <- survreg(Surv(time, status) ~ karno + celltype, veteran)
weibull
summary(weibull)
constant <- update(weibull, dist = "exp")
nested <- anova(constant, weibull)
sapply(c("lognormal", "loglogistic"), function(d) AIC(survreg(Surv(time, status) ~ karno, veteran, dist = d)))
exp(-coef(weibull)[-1] / weibull$scale)
confint(weibull)
predict(weibull, two, type = "quantile", p = c(0.25, 0.5, 0.75))
medians <- predict(weibull, two, type = "quantile", p = 0.5, se.fit = TRUE)
terms <- tidy(weibull, conf.int = TRUE)
glance(weibull)
concordance(weibull)$count
c(concordance(weibull, newdata = vet[vet$age > 60, ])$concordance, extractAIC(weibull))

# Spells
few <- lung[1:6, c("age", "time", "status", "sex")]
pieces <- survSplit(Surv(time, status) ~ ., few, cut = c(306, 400), episode = "period", id = "who")
survSplit(Surv(age, age + time / 365, status == 2) ~ sex, few, cut = c(57, 69))

# Plots
pdf(NULL)
plot(km, col = 1:4, lty = 1:2, mark.time = TRUE, xlab = "Days")
plot(all, fun = "event")
lines(survfit(fit), col = "red")
invisible(dev.off())

# Competing events
skin <- transform(MASS::Melanoma, end = factor(status, c(2, 1, 3), c("alive", "melanoma", "other")))
causes <- survfit(Surv(time, end) ~ ulcer, skin)
causes$states
summary(causes, times = c(5, 1000, 3000))
chances <- summary(survfit(Surv(time, end) ~ 1, skin), times = 2000)
chances$pstate[, 2]
