# What R makes of the files that save_runs.R wrote.

saved <- function(name) file.path(root, "saved", name)
whole_text <- function(x) paste0(capture.output(print(x)), "\n", collapse = "")
# One number for each resample that depends on every index and on their order.
digest <- function(b) {
  indices <- boot.array(b, indices = TRUE)
  c(indices %*% seq_len(ncol(indices)))
}

for (name in c("city", "survival", "acuity")) {
  b <- readRDS(saved(paste0(name, ".rds")))
  index <- list(city = 1, survival = 2, acuity = 1:2)[[name]]
  types <- c("norm", "basic", if (name == "acuity") "stud", "perc", "bca")
  absent <- boot.array(b) == 0
  means <- apply(absent, 2, function(rows) mean(b$t[rows, index[1]]))
  record(name, list(text = whole_text(b), ci = interval_fields(boot.ci(b, 0.95, types, index)),
                    influence = empinf(b, index = index[1]),
                    jackknife = (mean(means) - means) / sd(means)))
}

b <- readRDS(saved("format-gzip.rds"))
record("format", list(t = b$t, digest = digest(b)))

kinds <- new.env()
load(saved("kinds.RData"), kinds)
or_null <- function(value) tryCatch(suppressWarnings(value), error = function(e) NULL)
for (name in sort(setdiff(ls(kinds), "no_t"), method = "radix")) {
  b <- kinds[[name]]
  extreme <- FALSE
  note <- function(w) extreme <<- extreme || startsWith(conditionMessage(w), "extreme")
  bca <- or_null(withCallingHandlers(boot.ci(b, 0.6, "bca", 1)$bca[4:5], warning = note))
  record(name, list(text = or_null(whole_text(b)), digest = or_null(head(digest(b), 99)),
                    bca = bca, extreme = extreme))
  RNGkind("default", "default", "default")
}

forms <- readRDS(saved("other-forms.rds"))$data
record("forms", lapply(forms[c("text", "whole", "fixed")], function(x) ifelse(is.na(x), "", x)))
