library(MASS)
set.seed(3)
days <- glm.nb(Days ~ Sex + Age, quine)
summary(days)
c(days$theta, days$SE.theta, BIC(days))
family(days)$link
anova(update(days, . ~ Sex), days)
confint(days, "SexM")
rstudent(days)[1:2]
stepAIC(days)$anova
boot::cv.glm(quine, days, K = 2)$delta
colMeans(simulate(days, 2))
simulate(glm(am ~ wt, binomial, mtcars))$sim_1
head(simulate(lm(dist ~ speed, cars, weights = speed), 2), 2)
rnegbin(4, mu = 5, theta = 2)

gears <- glm(am ~ log(wt), binomial("probit"), mtcars)
doses <- dose.p(gears, p = c(0.25, 0.5))
exp(doses)
attr(doses, "SE")
gears$family$linkinv(0.5)
summary(gears, dispersion = 2)
broom::tidy(rlm(mpg ~ wt, mtcars))
mvrnorm(2, coef(gears), vcov(gears))

for (law in c("normal", "lognormal", "exponential", "gamma", "weibull", "logistic", "cauchy")) {
  print(fitdistr(trees$Volume, law))
}
for (law in c("Poisson", "geometric", "negative binomial")) print(AIC(fitdistr(quine$Days, law)))
shares <- fitdistr(trees$Volume / 80, "beta", list(shape1 = 1, shape2 = 1))
confint(shares)
coef(shares) / sqrt(diag(vcov(shares)))
broom::tidy(shares)

content <- polr(Sat ~ Infl + Cont, housing, weights = Freq, Hess = TRUE)
summary(content)
confint(content, "ContHigh")
anova(content, update(content, . ~ . - Cont))
predict(content, housing[c(1, 7), ], type = "probs")
table(predict(content))
extractAIC(step(content))
broom::tidy(content, exponentiate = TRUE)
polr(factor(gear) ~ wt, mtcars, method = "probit")

assay <- DNase[DNase$Run == 2, ]
logistic <- nls(density ~ SSlogis(log(conc), top, middle, width), assay)
four <- nls(density ~ SSfpl(log(conc), bottom, top, middle, width), assay)
gompertz <- nls(density ~ SSgompertz(log(conc), top, b, c), assay)
growth <- nls(height ~ SSasymp(age, last, first, rate), Loblolly)
enzyme <- nls(rate ~ SSmicmen(conc, top, half), Puromycin)
saturating <- function(x, most, half = 0.1) most * x / (half + x)
own <- nls(rate ~ saturating(conc + 0.01, v), Puromycin, start = list(v = 150))
predict(own, data.frame(conc = 1))
each <- nls(rate ~ top[state] * conc / (half + conc), Puromycin, list(top = c(200, 160), half = 0.1))
hill <- nls(rate ~ top * conc^h / (half^h + conc^h), Puromycin, c(coef(enzyme), h = 1))
