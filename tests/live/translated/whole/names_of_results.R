# Results keep the names of their arguments, in a script that asks for them.
v <- c(a = 3, b = 1, c = 4, d = 1.5, e = 9)
m <- matrix(c(2, 1, 0, 1, 3, 1, 0, 1, 4), 3, dimnames = list(c("r1", "r2", "r3"), c("A", "B", "C")))
u <- cbind(p = c(5, 2, 7), q = c(1, 9, 4))
d <- data.frame(id = 1:6, g = c("a", "b", "a", "c", "b", "a"), h = factor(c("u", "v", "u", "v", "u", "v")), y = c(2.5, 3, NA, 8, 1, 4), z = c(10, 20, 30, 40, 50, 60))
tb <- table(d$g, d$h)
a <- array(1:24, 2:4)
cumsum(v)
solve(m)
m %*% u
outer(v, v)
t(u)
pmax(v, 2)
crossprod(m)
w <- which(v > 2)
names(w)
w
v[w]
b <- which.max(v)
names(b)
v[b]
cat(names(b), b, "\n")
if (b == 5) print("last")
m[1, b - 3]
names(cumsum(v))
names(diff(v))
names(diff(v, lag = 2))
names(rank(v))
names(rev(v))
names(pmax(v, 2))
names(ifelse(v > 2, 1, 0))
rownames(m %*% m)
colnames(t(m))
rownames(solve(m))
colnames(scale(m))
rownames(cor(m))
names(solve(m, 1:3))
rownames(t(u))
outer(v, v)["a", "c"]
outer(v, 1:2)["b", ]
apply(m, c(1, 2), function(e) e * 2)
apply(unname(m), 1:2, sqrt)
X <- as.matrix(mtcars)
rownames(X)[1:2]
X["Valiant", "hp"]
names(which.max(rowSums(mtcars)))
z <- scale(mtcars)
z["Valiant", 1:3]
D <- as.matrix(dist(USArrests[1:5, ]))
D["Alabama", "Alaska"]
names(which.min(D[1, -1]))
set.seed(1)
s <- sample(v)
names(s)
names(rep(v, 2))
r <- rmultinom(2, 10, v)
r["a", ]
for (k in c("p", "q")) print(u[, k])
q <- quantile(v)
names(sort(q, decreasing = TRUE))[1]
names(head(q, 2))
names(q[2:3])
names(drop(m %*% 1:3))
names(diag(crossprod(u)))
names((m %*% 1:3)[, 1])
x <- matrix(1:4, 2, dimnames = list(trt = c("a", "b"), out = c("y", "n")))
as.data.frame(as.table(x))
apply(x, "trt", sum)
addmargins(x)
prop.table(x, "out")
dimnames(x)
a + 1:2
1:6 * a
sweep(a, 3, apply(a, 3, sum), "/")
sweep(a, c(3, 1), apply(a, c(3, 1), mean))
round(sweep(UCBAdmissions, 3, margin.table(UCBAdmissions, 3), "/"), 2)
sort_by(d, ~ g + I(-z))
sort_by(d, list(d$h, d$z), decreasing = TRUE)
sort_by(v, -v)
sort_by(d, ~ -z)
embed(1:6, 3)
apply(d, 1, function(r) paste(r["g"], r["z"]))
apply(d[2:3], 1, paste, collapse = "-")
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
pmin(d$g, "b")
unsplit(split(d$h, d$g), d$g)
nrow(expand.grid(rep(list(0:1), nrow(d))))
