library(lme4)
library(boot)

# Does reaction time grow with lost sleep?
fit <- lmer(Reaction ~ Days + (1 | Subject), data = sleepstudy)
summary(fit)
slopes <- fixef(fit)
cat("Per day:", round(slopes["Days"], 2), "\n")

slope <- function(d, i) {
  e <- d[i, ]
  refit <- lmer(Reaction ~ Days + (1 | Subject), data = e)
  fixef(refit)["Days"] / mean(e$Reaction)
}
set.seed(1)
b <- boot(sleepstudy, slope, R = 12)
b
spread <- sd(b$t)
simpler <- update(fit, . ~ . - Days)
gain <- as.numeric(logLik(fit) - logLik(simpler))
gain / spread
