library(MASS)
wide <- lm(Fertility ~ ., swiss)
empty <- lm(Fertility ~ 1, swiss)
chosen <- step(wide)
chosen$anova
attr(terms(chosen), "term.labels")
cat(deparse(formula(chosen)), deparse1(y ~ a + b), "\n")
all.vars(log(y) ~ a + I(b^2))
extractAIC(chosen, k = 3)
coef(update(chosen, . ~ . - Catholic))
grown <- stepAIC(empty, list(lower = empty, upper = ~ Education * Catholic + Examination))
grown$anova
formula(step(lm(mpg ~ wt + I(2 * wt) + hp + drat, mtcars), trace = 0))
step(glm(vs ~ 1, binomial, mtcars), ~ mpg + wt + carb, direction = "forward", k = log(32))
add1(lm(Temp ~ Wind, airquality), ~ . + Ozone * Day, test = "F")
add1(glm(carb ~ wt, poisson, mtcars), c("hp", "qsec"), test = "Chisq")
update(y ~ a * b, . ~ . - a:b)

logLik(wide)
attr(logLik(wide), "df")
1 - logLik(wide) / logLik(empty)
AIC(wide, lm(Fertility ~ Education, swiss), k = 3)
printCoefmat(coef(summary(wide)), digits = 3)
summary(wide)$df
broom::tidy(summary(chosen))
broom::tidy(anova(glm(vs ~ mpg, binomial, mtcars)))$deviance
broom::tidy(anova(empty, wide))$term
powers <- boxcox(Volume ~ log(Girth) + log(Height), data = trees, lambda = seq(-0.5, 0.5, 0.25))
powers$x[which.max(powers$y)]
boxcox(wide, plotit = FALSE)$y[1:3]

names(which(cooks.distance(wide) > 0.1))
head(sort(rstudent(wide)), 2)
resid(wide)["Sierre"]
gaps <- lm(Ozone ~ Wind, airquality, na.action = na.exclude)
names(which.max(fitted(gaps)))
c(max(dffits(wide)), max(studres(wide)), max(stdres(wide)), max(rstandard(wide, type = "pred")))
head(dfbeta(empty), 2)
head(dfbetas(glm(carb ~ wt, poisson, mtcars)), 2)
head(model.frame(chosen), 2)
head(model.matrix(~ wool + tension, warpbreaks), 2)
rows <- broom::augment(lm(mpg ~ wt, mtcars), interval = "confidence", se_fit = TRUE)
c(rows$.rownames[1], round(rows$.lower[1], 3), round(rows$.se.fit[1], 3))
halved <- function(x) x %/% 2
own <- lm(mpg ~ halved(hp) + log(halved(disp)), mtcars)
coef(lm(mpg[-1] ~ head(mpg, -1), mtcars))
all.vars(formula(chosen))
names(which.max(wide$residuals))
predict(wide, swiss[3:4, ])["Moutier"]
unlist(summary(wide)[c("r.squared", "sigma")])
stepAIC(survival::coxph(survival::Surv(time, status) ~ age + trt + karno, survival::veteran))$anova
labels(terms(y ~ a * b))
