library(MASS)
set.seed(8)
flowers <- lda(Species ~ ., iris, prior = c(0.2, 0.3, 0.5))
flowers
guessed <- predict(flowers, iris[c(1, 71, 134), ])
guessed$class
round(guessed$posterior[, "virginica"], 4)
checked <- lda(Species ~ Sepal.Length + log(Sepal.Width), data = iris, CV = TRUE)
table(iris$Species, checked$class)
shells <- lda(log(crabs[4:8]), grouping = crabs$sex)
round(shells$scaling, 3)
mean(predict(shells)$class == crabs$sex)
mean(lda(as.matrix(crabs[4:5]), sample(crabs$sp), CV = TRUE)$class == crabs$sp)
lda(am ~ wt + factor(cyl), mtcars, subset = hp < 200)$means
runif(1)
printCoefmat(cbind(estimate = c(a = 1.23456789, b = 0.5), ratio = c(0.055344598, 0.2)))
