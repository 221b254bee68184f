# Keeping values in the log. A long vector is written once, however many values hold it.

LONG <- 128L
LIMITS <- as.double(told("limits"))
LONGEST <- LIMITS[1L]; MOST_PARTS <- LIMITS[2L]; MOST_BYTES <- LIMITS[3L]
DEEPEST <- 20L
recent <- list()
parts_left <- 0

logged_once <- function(x, content) {
  for (known in recent) if (identical(known$value, x)) return(known$offset)
  offset <- log_entry(SHARED, 0L, content)
  recent <<- c(list(list(value = x, offset = offset, size = length(x))), recent)
  # What is remembered cannot be freed.
  sizes <- vapply(recent, `[[`, 0, "size")
  recent <<- recent[seq_along(recent) <= 64L & cumsum(sizes) <= 4 * LONGEST]
  offset
}

encode_part <- function(x, depth, is_fixed) {
  parts_left <<- parts_left - 1
  if (!is.atomic(x) && !is.list(x)) return(encode(x))
  size <- length(if (is.list(x)) unclass(x) else x)
  if (depth > DEEPEST || size > LONGEST || (is.list(x) && size > parts_left)) {
    return(encode_opaque(x))
  }
  # data.table changes its columns in place, so having seen one before proves nothing.
  is_fixed <- is_fixed && !inherits(x, "data.table")
  if (inherits(x, "nls")) x$coefficients <- x$m$getAllPars()
  each <- function(item) encode_part(item, depth + 1L, is_fixed)
  if (size < LONG || is.list(x)) return(encode(x, each))
  if (written > MOST_BYTES) return(encode_opaque(x))
  encode_elsewhere(
    if (is_fixed) logged_once(x, encode(x, each)) else log_entry(SHARED, 0L, encode(x, each))
  )
}

log_value <- function(x, kind = SHARED, line = 0L) {
  parts_left <<- MOST_PARTS
  log_entry(kind, line, tryCatch(encode_part(x, 0L, TRUE), error = function(e) encode_opaque(x)))
}

# ---- Variables

held <- list()
offsets <- list()

# What a statement has done to the variables. `named` are the names in it, and `target` is the one
# that it assigns to, if only the value that it had.
note_variables <- function(named, target) {
  now <- as.list.environment(globalenv())
  names <- as.character(names(now))
  before <- held[match(names, names(held))]
  is_same <- names %in% names(held)
  is_named <- names %in% named
  # Those that it does not name are nearly always unchanged, which one call can show.
  rest <- is_same & !is_named
  doubtful <- is_same & (is_named | !identical(now[rest], before[rest]))
  is_same[doubtful] <- as.logical(.mapply(identical, list(now[doubtful], before[doubtful]), NULL))
  is_same[is_named] <- is_same[is_named] & !vapply(now[is_named], inherits, NA, "data.table")
  changed <- names[!is_same]
  for (name in changed) offsets[[name]] <<- log_value(now[[name]])
  removed <- as.character(setdiff(names(held), names))
  held <<- now
  set <- union(changed, intersect(target, names(offsets)))
  list(set = offsets[set[order(match(set, named), set, method = "radix")]], removed = removed)
}
