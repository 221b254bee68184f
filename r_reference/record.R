# Runs the scripts in cases/ and writes what they record to recorded/.
#
#   Rscript r_reference/record.R                    every script
#   Rscript r_reference/record.R stream intervals   some of them
#   Rscript r_reference/record.R --into=DIR         write to DIR instead

suppressPackageStartupMessages(library(boot))
stopifnot(startsWith(format(getRversion()), "4.5."), packageVersion("boot") == "1.3.32")

script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
root <- dirname(normalizePath(script))
arguments <- commandArgs(trailingOnly = TRUE)

# OpenBLAS picks its kernels by processor, and their rounding decides the signs of eigenvectors and
# where optimisers stop. It picks when R starts, so start again with those for AVX2.
if (R.version$arch == "x86_64" && Sys.getenv("OPENBLAS_CORETYPE") != "Haswell") {
  Sys.setenv(OPENBLAS_CORETYPE = "Haswell")
  quit(status = system2(file.path(R.home("bin"), "Rscript"), shQuote(c(script, arguments))))
}

is_option <- startsWith(arguments, "--into=")
into <- if (any(is_option)) sub("^--into=", "", arguments[is_option]) else file.path(root, "recorded")
topics <- arguments[!is_option]
if (!length(topics)) topics <- sub("\\.R$", "", list.files(file.path(root, "cases"), "\\.R$"))

source(file.path(root, "helpers.R"))
for (topic in topics) {
  RNGkind("default", "default", "default")
  entries <- list()
  record <- function(name, value) {
    stopifnot(!name %in% names(entries))
    entries[[name]] <<- to_json(value)
  }
  source(file.path(root, "cases", paste0(topic, ".R")), local = new.env())
  record("_versions", list(R = format(getRversion()), boot = packageDescription("boot")$Version))
  lines <- paste0('"', names(entries), '": ', unlist(entries), collapse = ",\n")
  writeLines(c("{", lines, "}"), file.path(into, paste0(topic, ".json")))
}
