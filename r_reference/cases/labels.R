# The order and the equality of labels. ICU's English collation is asked for, whatever the locale.
stopifnot(capabilities("ICU"))
icuSetCollate(locale = "en_US")
stopifnot(identical(sort(c("B", "a", "1", "<", "_")), c("_", "<", "1", "a", "B")))
characters <- function(...) intToUtf8(c(...), multiple = TRUE)
draws <- function(strata) {
  set.seed(1)
  boot(seq_along(strata), function(d, i) i, 3, strata = strata)$t
}

named <- list(
  ages = c("18-25", ">65", "<18", "26-64"),
  countries = c("Polen", "Schweiz", "\u00d6sterreich"),
  arms = c("T1", "T_2", "T3"),
  receptors = c("ER+", "ER-")
)
record("strata", lapply(named, function(x) {
  list(labels = rep(x, 3), t = draws(factor(rep(x, 3))))
}))

# Short texts from a few characters each, so that accents and case often decide.
set.seed(1)
alphabets <- list(
  characters(32:126),
  characters(utf8ToInt("aAeEoOsS -_1"), 0xc4:0xc9, 0xd6, 0xd8, 0xdf:0xe9, 0xf6, 0xf8, 0x153),
  characters(utf8ToInt("lLzZ'\"2"), 0xae:0xbf, 0x141, 0x142, 0x179:0x17e, 0x2013, 0x2019, 0x2264),
  characters(0x3ac:0x3c9, 0x391:0x398, 0x410:0x41a, 0x430:0x43a, 0x451, 0x456, 0x457, 0x491)
)
record("sorted", lapply(rep(alphabets, each = 8), function(alphabet) {
  few <- sample(alphabet, 9)
  sort(unique(replicate(25, paste(sample(few, sample(3, 1), replace = TRUE), collapse = ""))))
}))

record("long numbers", draws(rep(4e15 + 0:11, 2)))
curves <- survival::survfit(survival::Surv(1:6) ~ rep(c("9", "10", "2"), 2))
record("curves", list(strata = sub(".*=", "", names(curves$strata)), time = curves$time))
icuSetCollate(locale = "default")
