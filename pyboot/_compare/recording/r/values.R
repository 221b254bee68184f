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

# What compiled code changes in place is the same value to R, so only its bytes can tell.
encode_vector <- function(x, each, is_fixed) {
  if (length(x) < LONG) return(encode(x, each))
  if (written > MOST_BYTES || length(x) > LONGEST) return(encode_opaque(x))
  if (is_fixed) return(encode_elsewhere(logged_once(x, encode(x, each))))
  content <- encode(x, each)
  encode_elsewhere(logged_once(content, content))
}

# The attribute "contents" is what contents.R finds in some values, or FALSE if that was too much.
ATTRIBUTES <- c(ATTRIBUTES, "contents")
contents_found <- list()

encoded_contents <- function(values) {
  each <- function(x) {
    if (!is.null(attr(x, "contents"))) attr(x, "contents") <- NULL
    if (is.atomic(x)) encode_vector(x, each, FALSE) else encode(x, each)
  }
  found <- tryCatch(suppressWarnings(contents_of(values)), error = function(e) NULL)
  contents_found[[length(contents_found) + 1L]] <<- list(found)
  structure(encode(if (is.null(found)) FALSE else found, each), class = "pyboot_encoded")
}

# Thousands of resamples may each hold the same frame, which is then encoded once.
lately <- list()
BYTES_A_PART <- 256

encode_part <- function(x, depth, is_fixed, has_contents) {
  is_leaf <- is.null(attributes(x)) && (is.numeric(x) || is.character(x) || is.logical(x))
  if (is_leaf && length(x) < LONG && depth <= DEEPEST) {  # most parts, by the shortest way
    parts_left <<- parts_left - 1
    return(encode(x))
  }
  if (inherits(x, "pyboot_encoded")) return(unclass(x))
  if (!is.list(x) || !is.object(x)) return(encode_new_part(x, depth, is_fixed, has_contents))
  key <- as.character(depth)
  for (known in lately[[key]]) if (parts_left > 0 && identical(known$value, x, num.eq = FALSE)) {
    parts_left <<- parts_left - length(known$content) / BYTES_A_PART
    return(known$content)
  }
  content <- encode_new_part(x, depth, is_fixed, has_contents)
  lately[[key]] <<- c(list(list(value = x, content = content)), lately[[key]][1:2])
  content
}

encode_new_part <- function(x, depth, is_fixed, has_contents) {
  parts_left <<- parts_left - 1
  each <- function(item) encode_part(item, depth + 1L, is_fixed, has_contents)
  size <- length(if (is.list(x)) unclass(x) else if (is.atomic(x)) x)
  if (size > LONGEST || (is.list(x) && size > parts_left)) return(encode_opaque(x))
  if (!typeof(x) %in% TYPES || isS4(x) || depth > DEEPEST) {
    was_changeable <- has_environment
    more <- if (has_contents) list(contents = encoded_contents(structure(list(x), names = "")))
    if ("gg" %in% oldClass(x)) has_environment <<- was_changeable  # ggplot2 changes only copies
    return(encode_opaque(x, more, function(item) if (is.raw(item)) unclass(item) else encode(item)))
  }
  is_fixed <- is_fixed && !inherits(x, "data.table")
  if (inherits(x, "nls")) {  # its functions hold only workings besides these
    x$coefficients <- x$m$getAllPars()
    x$m <- list(fitted = c(x$m$fitted()), residuals = c(x$m$resid()), root = x$m$Rmat())
  }
  if (has_contents && !is.null(attributes(x)) && length(others <- other_attributes(x))) {
    attr(x, "contents") <- encoded_contents(steps_to(others, "@"))
  }
  if (is.list(x)) encode(x, each) else encode_vector(x, each, is_fixed)
}

encode_value <- function(x, has_contents = TRUE) {
  parts_left <<- contents_left <<- MOST_PARTS
  has_environment <<- FALSE
  contents_found <<- list()
  on.exit(lately <<- list())
  tryCatch(encode_part(x, 0L, TRUE, has_contents), error = function(e) encode_opaque(x))
}

# A function that has nothing of its own is only code.
encode_variable <- function(x) encode_value(x, typeof(x) != "closure" || !is_shared(environment(x)))

# ---- Variables

held <- list()
offsets <- list()
# Digests of those that hold an environment, and so can change without being assigned to.
changeable <- list()

# Add the names in the script's functions that some names lead to.
reached_from <- function(names, variables) {
  repeat {
    functions <- Filter(function(f) typeof(f) == "closure", variables[intersect(names, names(variables))])
    more <- setdiff(unlist(lapply(functions, function(f) all.names(body(f)))), names)
    if (!length(more)) return(names)
    names <- c(names, more)
  }
}

# This is much quicker than to go through a value.
digest_of <- function(x) {
  path <- file.path(folder, "digested")
  output <- open_file(path, "wb")
  tryCatch(suppressWarnings(serialize(x, output, xdr = FALSE)), finally = close(output))
  tools::md5sum(path)
}

# Returns whether the variable has changed.
log_variable <- function(name, x, may_be_same) {
  before <- if (may_be_same) changeable[[name]]
  if (may_be_same && identical(digest_of(x), before$digest)) return(FALSE)
  content <- encode_variable(x)
  now <- if (has_environment) list(contents = digest_of(contents_found), digest = digest_of(x))
  changeable[[name]] <<- now
  if (may_be_same && identical(now$contents, before$contents)) return(FALSE)
  offsets[[name]] <<- log_entry(SHARED, 0L, content)
  TRUE
}

# One environment may go by several names, so a change in one variable has all looked at.
changed_in_place <- function(same, named, now) {
  same <- intersect(same, names(changeable))
  if (!length(same)) return(NULL)
  changed <- function(names) Filter(function(name) log_variable(name, now[[name]], TRUE), names)
  near <- intersect(same, reached_from(named, now))
  found <- changed(near)
  c(found, if (length(found)) changed(setdiff(same, near)))
}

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
  for (name in changed) log_variable(name, now[[name]], FALSE)
  changed <- c(changed, changed_in_place(names[is_same], named, now))
  removed <- as.character(setdiff(names(held), names))
  held <<- now
  set <- union(changed, intersect(target, names(offsets)))
  list(set = offsets[set[order(match(set, named), set, method = "radix")]], removed = removed)
}
