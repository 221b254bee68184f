# Clusters; and the names that draws, running totals and distributions keep.
set.seed(4)
cars8 <- mtcars[1:8, c("mpg", "hp", "wt")]
tree <- hclust(dist(cars8)^2, method = "average")
tree
cutree(tree, k = 3)
tree$labels[tree$order]
plot(tree, main = "Cars", hang = -1)
table(cutree(hclust(as.dist(1 - cor(swiss)), "ward.D2"), h = 1))
groups <- kmeans(scale(iris[1:4]), centers = 3, nstart = 4)
table(groups$cluster, iris$Species)
round(groups$centers, 2)
groups$betweenss / groups$totss
sapply(1:3, function(k) kmeans(faithful, k)$tot.withinss)
kmeans(cars8, 2)

shares <- c(bus = 0.2, bike = 0.5, car = 0.3)
names(which(cumsum(shares) > 0.6))
qnorm(shares)["car"]
names(diff(shares))
pmin(shares, 0.4)["bike"]
signif(shares / 7, 2)["bus"]
names(sample(shares, 2))
rmultinom(3, 20, shares)["bike", ]
by_feed <- split(chickwts$weight, chickwts$feed)
replicate(3, mean(unlist(sample(by_feed, replace = TRUE))))
pmax(c("ash", "Oak"), c("Elm", "fir"))
sample(as.Date("2021-03-01") + 0:20, 3)
scaled <- hclust(dist(scale(USArrests[1:6, ])))
unnamed <- hclust(dist(scale(women)))
cutree(unnamed, 2)
