# Writes what the translator knows of packages' data sets: their shapes, and the names and types of
# their columns. It holds none of their values. A package that is not installed keeps its entry.

path <- file.path("pyboot", "_translate", "model", "catalogue.json")
packages <- c("datasets", "boot", "MASS", "survival", "carData", "ISLR", "ISLR2", "bootstrap", "DAAG")

# A capital letter says that there are missing values.
type_of <- function(x) {
  letter <- if (is.factor(x)) "f" else if (is.character(x)) "t" else if (is.logical(x)) "l" else
    if (is.numeric(x) && is.null(dim(x))) (if (is.integer(x)) "i" else "n") else "a"
  if (anyNA(x)) toupper(letter) else letter
}

describe <- function(x) {
  if (is.data.frame(x)) {
    if (ncol(x) > 120 || any(lengths(lapply(x, dim)))) return(NULL)
    list("frame", nrow(x), paste(vapply(x, type_of, ""), collapse = ""), I(names(x)))
  } else if (is.matrix(x) && !is.table(x)) {
    list(if (is.null(dimnames(x))) "matrix" else "table", nrow(x), type_of(c(x)), ncol(x))
  } else if (is.atomic(x) && is.null(dim(x))) {
    list(if (is.ts(x)) "column" else if (is.null(names(x))) "vector" else "named", length(x), type_of(x))
  }
}

known <- if (file.exists(path)) jsonlite::read_json(path) else list()
for (package in intersect(packages, rownames(installed.packages()))) {
  items <- data(package = package)$results[, "Item"]
  found <- new.env()
  data(list = unique(sub(".*\\((.*)\\)", "\\1", items)), package = package, envir = found)
  known[[package]] <- lapply(mget(sort(ls(found), method = "radix"), found), function(x) c(describe(x), list()))
}
lines <- vapply(names(known), function(package) {
  entries <- vapply(known[[package]], jsonlite::toJSON, "", auto_unbox = TRUE)
  sprintf('"%s": {\n%s\n}', package, paste0('"', names(entries), '": ', entries, collapse = ",\n"))
}, "")
writeLines(c("{", paste(lines, collapse = ",\n"), "}"), path)
