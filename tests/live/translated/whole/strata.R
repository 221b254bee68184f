# Stratified counts, arrays of results, and matrices that are only printed with their names.
set.seed(11)
visits <- data.frame(ward = sample(c("east", "west"), 90, TRUE), masked = rbinom(90, 1, 0.4), ill = rbinom(90, 1, 0.3))
counts <- with(visits, table(masked, ill, ward))
for (w in dimnames(counts)[[3]]) print(addmargins(counts[, , w]))
sizes <- apply(counts, 3, sum)
sum(counts[1, 1, ] * counts[2, 2, ] / sizes)

ns <- c(5, 20)
spread <- array(NA_real_, c(2, 2, 2), list(n = ns, sd = 1:2, by = c("sd", "IQR")))
for (i in 1:2) for (j in 1:2) spread[i, j, ] <- c(sd(rnorm(ns[i], 0, j)), IQR(rnorm(ns[i], 0, j)))
round(spread, 2)
layers <- sapply(1:3, function(k) diag(2) * k, simplify = "array")
apply(layers, 1:2, sum)
dim(simplify2array(list(diag(2), diag(2), diag(2))))

flat <- counts[, , "east"]
diag(flat) <- 0
cells <- as.data.frame(flat)
cells[rep(rownames(cells), cells$Freq %/% 4), 1:2]

growth <- with(ToothGrowth, tapply(len, list(supp, dose), mean))
ifelse(growth > 20, "high", "low")
round(solve(crossprod(growth) + diag(3)), 3)
takings <- c(jan = 3, feb = 8, mar = 1, apr = 9)
diff(takings) / head(takings, -1)
round(cumsum(takings) / sum(takings), 2)

ranges <- aggregate(len ~ supp, ToothGrowth, function(v) c(low = min(v), high = max(v)))
ranges[order(ranges$len[, "high"]), ]
first <- data.frame(id = 1:3, code = c("p", "q", "r"))
first != data.frame(id = c(1, 2, 4), code = c("p", "z", "r"))
colSums(first == "q")

parts <- svd(as.matrix(women))
abs(parts$v)
range(parts$u %*% diag(parts$d) %*% t(parts$v))
as.numeric(determinant(cov(women))$modulus)
determinant(-diag(3), logarithm = FALSE)$sign

xtabs(cbind(ncases, controls = ncontrols) ~ tobgp, esoph, na.action = na.pass)
ftable(xtabs(cbind(ncases, ncontrols) ~ tobgp + alcgp, esoph))
gappy <- matrix(c(TRUE, NA, FALSE, TRUE, TRUE, NA), 3)
gappy & c(FALSE, TRUE, TRUE)
c(isTRUE(gappy[, 1]), isTRUE(gappy[which(takings == 3), 1]))
zapsmall(c(1e-12, 2 / 3, 100 / 3))
dimnames(growth) <- NULL
growth[, 1:2] + diag(nrow = 2)
grades <- sapply(1:3, function(k) if (k == 2) NA_character_ else "pass")
is.na(grades)
