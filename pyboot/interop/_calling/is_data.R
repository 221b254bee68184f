# is_data(x) tells whether in_r returns x as Python's data, from which the same value can be made
# again, or as a handle. It needs only base R, and defines no other name.

is_data <- local({
  DEEPEST <- 20L
  MOST_SECONDS <- 9e12  # what a count of microseconds can hold
  FRAMES <- list("data.frame", c("tbl_df", "tbl", "data.frame"))
  FACTORS <- list("factor", c("ordered", "factor"))
  delayedAssign("ZONES", c("", "UTC", suppressWarnings(OlsonNames())))

  has_only <- function(x, allowed) all(names(attributes(x)) %in% allowed)
  is_among <- function(x, choices) identical(x, choices[[1L]]) || identical(x, choices[[2L]])
  is_text <- function(x) all(validEnc(x)) && !any(Encoding(x) == "bytes")
  are_labels <- function(x) is.character(x) && is.null(attributes(x)) && !anyNA(x) && is_text(x)
  are_names <- function(x) is.null(x) || (length(x) > 0L && are_labels(x))

  is_coding <- function(coding, levels) {
    if (is.character(coding)) return(length(coding) == 1L && are_labels(coding))
    is.double(coding) && length(coding) > 0L && all(is.finite(coding)) && is.matrix(coding) &&
      is_array(coding) && identical(rownames(coding), levels)
  }

  is_factor <- function(x) {
    levels <- attr(x, "levels")
    coding <- attr(x, "contrasts")
    has_only(x, c("names", "class", "levels", "contrasts")) && are_labels(levels) &&
      !anyDuplicated(levels) && all(unclass(x) %in% c(NA, seq_along(levels))) &&
      (is.null(coding) || is_coding(coding, levels))
  }

  # `unit` is in seconds, and `steps` is how many parts of it Python's form keeps.
  are_times <- function(x, unit, steps) {
    x <- unclass(x)
    is.numeric(x) && !any(is.nan(x)) &&
      all(abs(x) < MOST_SECONDS / unit & round(x * steps) / steps == x, na.rm = TRUE)
  }

  is_classed <- function(x) {
    class <- oldClass(x)
    if (is_among(class, FACTORS)) return(is_factor(x))
    if (identical(class, "Date")) return(has_only(x, c("names", "class")) && are_times(x, 86400, 1))
    zone <- attr(x, "tzone")
    identical(class, c("POSIXct", "POSIXt")) && has_only(x, c("names", "class", "tzone")) &&
      length(zone) == 1L && are_labels(zone) && zone %in% ZONES && are_times(x, 1, 1e6)
  }

  is_array <- function(x) {
    rank <- length(dim(x))
    sides <- dimnames(x)
    if (!has_only(x, c("dim", "dimnames")) || !is.null(attributes(dim(x)))) return(FALSE)
    if (is.null(sides)) return(rank > 1L && (is.double(x) || is.character(x) || !anyNA(x)))
    rank <= 2L && length(x) > 0L && is.null(attributes(sides)) && any(lengths(sides) > 0L) &&
      all(vapply(sides, are_names, NA))
  }

  is_vector <- function(x) {
    if (isS4(x) || !switch(typeof(x), logical = , integer = , double = TRUE,
                           character = is_text(unclass(x)), FALSE)) return(FALSE)
    if (is.null(attributes(x))) return(TRUE)
    if (!is.null(attr(x, "dim"))) return(is_array(x))
    are_names(attr(x, "names")) && if (is.object(x)) is_classed(x) else has_only(x, "names")
  }

  is_frame <- function(x) {
    rows <- attr(x, "row.names")
    is_column <- function(column) {
      is_vector(column) && is.null(attr(column, "names")) && is.null(attr(column, "dim")) &&
        length(column) == length(rows)
    }
    is_among(oldClass(x), FRAMES) && has_only(x, c("names", "class", "row.names")) &&
      are_labels(attr(x, "names")) && !is.null(.row_names_info(x, 0L)) && !anyDuplicated(rows) &&
      (if (is.integer(rows)) !anyNA(rows) else are_labels(rows)) &&
      (length(oldClass(x)) == 1L || .row_names_info(x) <= 0L) &&
      all(vapply(unclass(x), is_column, NA))
  }

  is_list <- function(x, depth) {
    names <- names(x)
    given <- names[nzchar(names)]
    depth < DEEPEST && has_only(x, "names") &&
      (is.null(names) || (are_labels(names) && !anyDuplicated(given) &&
                            (length(given) > 0L || length(x) == 0L))) &&
      all(vapply(x, is_value, NA, depth + 1L))
  }

  is_value <- function(x, depth = 0L) {
    if (missing(x)) return(FALSE)  # the empty argument, as in formals()
    if (typeof(x) != "list") return(is.null(x) || is_vector(x))
    !isS4(x) && if (is.object(x)) is_frame(x) else is_list(x, depth)
  }
})
