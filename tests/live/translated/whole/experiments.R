plots <- aov(yield ~ N * P * K + Error(block), npk)
plots
summary(plots)
broom::tidy(plots)$p.value
paired <- summary(aov(extra ~ group + Error(ID / group), sleep))
paired[["Error: ID:group"]][[1]][["Pr(>F)"]]
summary(aov(Y ~ V * N + Error(B / V), MASS::oats[-c(1, 7), ]))
model.tables(aov(Y ~ V * N + Error(B / V), MASS::oats), "means")
summary(aov(len ~ supp * dose, ToothGrowth))

blocks <- aov(yield ~ block + N * P, npk)
model.tables(blocks)
means <- model.tables(blocks, "means", se = TRUE)
means
means$tables$`N:P`
model.tables(aov(breaks ~ wool * tension, warpbreaks[-(1:3), ]), "means")
model.tables(aov(yield ~ N * P * K, npk), "means", cterms = "N:P:K")
broom::tidy(TukeyHSD(blocks, "N"))
plot(TukeyHSD(blocks, "block"))
broom::glance(blocks)
summary(aov(breaks ~ wool * tension, warpbreaks), split = list(tension = list(L = 1, Q = 2)))
summary(aov(Y ~ N * V, MASS::oats), split = list(N = list(first = 1, rest = 2:3)))
with(warpbreaks, interaction.plot(tension, wool, breaks, type = "b"))

flowers <- manova(cbind(Sepal.Length, Petal.Length, Petal.Width) ~ Species + Sepal.Width, iris)
flowers
for (test in c("Pillai", "Wilks", "Hotelling-Lawley", "Roy")) print(summary(flowers, test = test))
summary.aov(flowers)
predict(lm(cbind(mpg, hp) ~ wt, mtcars), data.frame(wt = 2:3))

contr.poly(4)
dummy.coef(lm(breaks ~ wool * tension, warpbreaks))
coef(lm(breaks ~ tension, warpbreaks, contrasts = list(tension = contr.helmert)))
before <- options(contrasts = c("contr.sum", "contr.poly"))
contrasts(warpbreaks$tension)
drop1(aov(breaks ~ wool * tension, warpbreaks[-1, ]), ~ ., test = "F")
options(before)
coef(lm(breaks ~ tension, warpbreaks))
both <- matrix(c(1, 4, 2, 8, 5, 7, 3, 9), 2)
coef(lm(t(both) ~ I(1:4)))[2, ]
