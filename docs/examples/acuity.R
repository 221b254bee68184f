# Visual acuity after red or blue laser treatment (Davison and Kuonen 2002).
#
# Twenty patients had one eye treated with each colour. The last ten rows hold unrelated eyes.

library(boot)

acuity <- read.csv("../../r_reference/data/acuity.csv")
paired <- acuity[acuity$str == 0, ]
unpaired <- acuity[acuity$str == 1, ]

# The mean and its variance, which studentized intervals need.
one.sample <- function(x) c(mean(x), var(x) / length(x))

two.samples <- function(blue, red) {
  from.blue <- one.sample(blue)
  from.red <- one.sample(red)
  c(from.blue[1] - from.red[1], from.blue[2] + from.red[2])
}

# Paired eyes: resample the differences.
differences <- paired$blue - paired$red
set.seed(1)
pairs <- boot(differences, function(x, i) one.sample(x[i]), R = 999)
pairs
boot.ci(pairs, type = c("norm", "basic", "stud"))
student <- t.test(differences)$conf.int
lower <- student[1]
upper <- student[2]
cat(sprintf("Student's t: (%.6f, %.6f)\n", lower, upper))

# Unrelated eyes: resample within each colour.
eyes <- c(unpaired$blue, unpaired$red)
colour <- rep(1:2, each = 10)
blue.minus.red <- function(x, i) two.samples(x[i][colour == 1], x[i][colour == 2])

set.seed(1)
groups <- boot(eyes, blue.minus.red, R = 999, strata = colour)
groups
boot.ci(groups, type = c("stud", "bca"))

# All eyes: weight the two estimates by their inverse variances.
combined <- function(d, i) {
  blue <- d$blue[i]
  red <- d$red[i]
  # The two eyes in an unpaired row are unrelated, so each colour is drawn again by itself, except
  # on the original data. The classic figures also skip that for resamples that leave no row in
  # place.
  in.place <- i == seq_len(nrow(d))
  if (any(in.place) && !all(in.place)) {
    blue[21:30] <- sample(unpaired$blue, replace = TRUE)
    red[21:30] <- sample(unpaired$red, replace = TRUE)
  }
  parts <- cbind(one.sample(blue[1:20] - red[1:20]), two.samples(blue[21:30], red[21:30]))
  c(weighted.mean(parts[1, ], 1 / parts[2, ]), 1 / sum(1 / parts[2, ]))
}

set.seed(1)
both <- boot(acuity, combined, R = 999, strata = acuity$str)
both
boot.ci(both, type = "bca")

# The differences have heavy tails, though the replicates of their mean are nearly normal.
qqnorm(differences)
qqline(differences)
plot(pairs)
