# Subscripts of arrays, and functions of whole frames.
a <- array(1:24, 2:4)
a[, , c(1, 3)]
a[, -1, 2]
a[1, c(TRUE, FALSE, TRUE), ]
a[, , 1, drop = FALSE]
keep <- apply(a, 3, sum) > 30
apply(a[, , keep], 1:2, sum)
a[, , c(1, 3)] <- 0
a
a[1, -1, ] <- 1:2
a[a > 20] <- NA
a
h <- HairEyeColor
h[-1, , "Male"]
h[c("Red", "Blond"), 1, ] <- 0
h[h < 5] <- NA
ftable(h)
h[1, 1, 1] <- 3
h[1, , 2] <- 1:4
h[, , 1] <- 1:16
as.data.frame(h)[1:20, ]
for (k in 1:2) print(sum(UCBAdmissions[, , k + 1]))
big <- which.max(apply(UCBAdmissions, 3, sum))
UCBAdmissions[, , big]
z <- array(0, c(2, 2, 2), list(c("a", "b"), NULL, c("u", "v")))
z[c("b", "a"), 1, "u"] <- 1:2
z[c("a", "b"), , "u"]
logs <- log10(women)
logs$height[1:2]
coef(lm(weight ~ height, logs))
head(sqrt(women), 2)
head(abs(women - 100), 2)
head(signif(women, 1), 2)
head(floor(log(women, 2)), 2)
colMeans(exp(women / 100))
max(eurodist)
dim(as.matrix(eurodist))
as.matrix(UScitiesD)[2, 3] + 0
unname(cutree(hclust(eurodist), 3))
as.matrix(eurodist)["Paris", c("Rome", "Vienna")]
scores <- data.frame(a = 1:3, b_rev = c(2, 5, 4), c_rev = c(1, NA, 3))
turned <- grep("_rev", names(scores))
scores[turned] <- 6 - scores[turned]
cells <- tapply(c("p", "q", "r"), list(c(1, 1, 2), c("u", "v", "u")), identity)
