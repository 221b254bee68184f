# Results keep the names of their arguments, in a script that asks for them.
# Variables are compared with their names, and printed text only by its numbers.
v <- c(a = 3, b = 1, c = 4, d = 1.5, e = 9)
m <- matrix(c(2, 1, 0, 1, 3, 1, 0, 1, 4), 3, dimnames = list(c("r1", "r2", "r3"), c("A", "B", "C")))
u <- cbind(p = c(5, 2, 7), q = c(1, 9, 4))
d <- data.frame(id = 1:6, g = c("a", "b", "a", "c", "b", "a"), h = factor(c("u", "v", "u", "v", "u", "v")), y = c(2.5, 3, NA, 8, 1, 4), z = c(10, 20, 30, 40, 50, 60))
tb <- table(d$g, d$h)
a <- array(1:24, 2:4)
kept1 <- cumsum(v)
kept2 <- solve(m)
kept3 <- m %*% u
kept4 <- outer(v, v)
kept5 <- t(u)
kept6 <- pmax(v, 2)
kept7 <- crossprod(m)
w <- which(v > 2)
kept8 <- names(w)
w
v[w]
b <- which.max(v)
kept9 <- names(b)
v[b]
cat(names(b), b, "\n")
if (b == 5) print("last")
m[1, b - 3]
kept10 <- names(cumsum(v))
kept11 <- names(diff(v))
kept12 <- names(diff(v, lag = 2))
kept13 <- names(rank(v))
kept14 <- names(rev(v))
kept15 <- names(pmax(v, 2))
kept16 <- names(ifelse(v > 2, 1, 0))
kept17 <- rownames(m %*% m)
kept18 <- colnames(t(m))
kept19 <- rownames(solve(m))
kept20 <- colnames(scale(m))
kept21 <- rownames(cor(m))
kept22 <- names(solve(m, 1:3))
kept23 <- rownames(t(u))
kept24 <- outer(v, v)["a", "c"]
kept25 <- outer(v, 1:2)["b", ]
kept26 <- apply(m, c(1, 2), function(e) e * 2)
kept27 <- apply(unname(m), 1:2, sqrt)
X <- as.matrix(mtcars)
kept28 <- rownames(X)[1:2]
X["Valiant", "hp"]
kept29 <- names(which.max(rowSums(mtcars)))
z <- scale(mtcars)
z["Valiant", 1:3]
D <- as.matrix(dist(USArrests[1:5, ]))
D["Alabama", "Alaska"]
kept30 <- names(which.min(D[1, -1]))
set.seed(1)
s <- sample(v)
kept31 <- names(s)
kept32 <- names(rep(v, 2))
r <- rmultinom(2, 10, v)
r["a", ]
for (k in c("p", "q")) print(u[, k])
q <- quantile(v)
kept33 <- names(sort(q, decreasing = TRUE))[1]
kept34 <- names(head(q, 2))
kept35 <- names(q[2:3])
kept36 <- names(drop(m %*% 1:3))
kept37 <- names(diag(crossprod(u)))
kept38 <- names((m %*% 1:3)[, 1])
x <- matrix(1:4, 2, dimnames = list(trt = c("a", "b"), out = c("y", "n")))
as.data.frame(as.table(x))
kept39 <- apply(x, "trt", sum)
addmargins(x)
prop.table(x, "out")
kept40 <- dimnames(x)
a + 1:2
1:6 * a
kept41 <- sweep(a, 3, apply(a, 3, sum), "/")
kept42 <- sweep(a, c(3, 1), apply(a, c(3, 1), mean))
round(sweep(UCBAdmissions, 3, margin.table(UCBAdmissions, 3), "/"), 2)
sort_by(d, ~ g + I(-z))
sort_by(d, list(d$h, d$z), decreasing = TRUE)
sort_by(v, -v)
sort_by(d, ~ -z)
embed(1:6, 3)
kept43 <- apply(d, 1, function(r) paste(r["g"], r["z"]))
kept44 <- apply(d[2:3], 1, paste, collapse = "-")
dist(d[4:5])
dist(d[4:5], "manhattan")
dist(d[4:5], "max")
rowSums(a)
colMeans(a)
rowSums(a, dims = 2)
dimnames(a) <- list(c("x", "y"), NULL, letters[1:4])
a["x", , "b"]
names(dimnames(tb)) <- c("g", "h")
tb
as.data.frame(tb)
dimnames(tb) <- list(G = c("x", "y", "z"), H = c("k", "l"))
as.data.frame(tb)
diag(m) <- 0
m["r1", ]
links <- rbind(c("r1", "B"), c("r3", "A"))
m[links] <- c(7, 8)
m[cbind(2, 2)] <- 9
m
m[links]
kept45 <- pmin(d$g, "b")
unsplit(split(d$h, d$g), d$g)
nrow(expand.grid(rep(list(0:1), nrow(d))))
