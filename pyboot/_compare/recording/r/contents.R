# What is inside the values that wire.R only describes: slots, fields, code and further attributes.
# It is a flat list of plain vectors, each named by its path, so that depth and cycles do no harm.

# These say how a value was made, or are a store of what can be worked out again.
NO_RESULTS <- c("call", "Call", "srcref", "srcfile", "wholeSrcref", "S7_class", ".S3Class", ".self",
                ".refClassDef", ".Environment", ".Random.seed", "plot_env", "computed_mapping",
                "computed_geom_params", "computed_stat_params")
NO_ATTRIBUTES <- c(ATTRIBUTES, NO_RESULTS, ".xData", ".internal.selfref", "factors", "index", "spec",
                   "problems")
TOOLS <- c("proc_time", "sessionInfo", "connection", "txtProgressBar", "progress_bar", "cluster",
           "classRepresentation", "refMethodDef", "refObjectGenerator", "classGeneratorFunction",
           "genericFunction", "S7_class", "S7_generic", "recordedplot", "gtable")
MOST_ENVIRONMENTS <- 1000L
contents_left <- 0
has_environment <- FALSE

is_shared <- function(env) {
  identical(env, emptyenv()) || identical(env, topenv(env, NULL))
}

other_attributes <- function(x) {
  found <- attributes(x)
  found[!names(found) %in% NO_ATTRIBUTES]
}

without_probes <- function(code) {
  if (!is.call(code) || !"getOption" %in% all.names(code)) return(code)
  if (is.call(code[[1L]]) && identical(as.list(code[[1L]])[2L], list("pyboot.probe"))) {
    return(without_probes(code[[3L]]))
  }
  as.call(lapply(as.list(code), without_probes))
}

code_text <- function(code) {
  if (is.call(code)) attributes(code) <- NULL
  paste(trimws(deparse(without_probes(code), 500L, control = NULL)), collapse = " ")
}

# To read an argument that has not been evaluated would run its code. So arguments are read from a
# copy of the frame, in which such code finds nothing: it has the empty environment for every other.
inert_copy <- function(env) {
  content <- serialize(env, NULL, xdr = TRUE, refhook = function(x) if (!identical(x, env)) "")
  global_and_no_value <- as.raw(c(0, 0, 0, 253, 0, 0, 0, 252))
  content[grepRaw(global_and_no_value, content, fixed = TRUE, all = TRUE) + 3L] <- as.raw(242)
  copy <- unserialize(content, function(name) emptyenv())
  parent.env(copy) <- emptyenv()
  copy
}

variables_in <- function(env, names) {
  if (length(names) > contents_left) stop("too many to record")
  has_environment <<- TRUE
  names <- sort(names[!names %in% c(NO_RESULTS, "...")], method = "radix")
  names <- names[!vapply(names, bindingIsActive, NA, env)]
  found <- lapply(names, function(name) list(do.call(substitute, list(as.name(name), env))))
  is_code <- vapply(found, function(item) is.language(item[[1L]]), NA)
  found[!is_code] <- lapply(found[!is_code], `[[`, 1L)
  if (any(is_code)) {
    copy <- inert_copy(env)
    found[is_code] <- lapply(names[is_code], function(name) tryCatch(copy[[name]], error = function(e) NULL))
  }
  names(found) <- names
  # The methods of a package's class are the same wherever the class is.
  found[!vapply(found, function(item) is.null(item) || is_packaged(item), NA)]
}

is_packaged <- function(f) {
  is.function(f) && (is.primitive(f) || isNamespace(topenv(environment(f), NULL)))
}

# The variables that a function names, and has of its own.
captured_by <- function(f) {
  env <- environment(f)
  if (is_shared(env)) return(NULL)
  wanted <- setdiff(all.names(body(f)), names(formals(f)))
  found <- list()
  while (!is_shared(env)) {
    found <- c(found, variables_in(env, intersect(wanted, names(env))))
    wanted <- setdiff(wanted, names(env))
    env <- parent.env(env)
  }
  found
}

steps_to <- function(items, mark) {
  names <- names(items)
  steps <- sprintf("[[%d]]", seq_along(items))
  is_named <- !is.na(names) & nzchar(names) & !duplicated(names)
  steps[is_named] <- paste0(mark, names[is_named])
  names(items) <- steps
  items[!seq_along(items) %in% which(names %in% NO_RESULTS)]
}

# Returns what stands for the value itself, and its parts by the step to each.
opened <- function(x) {
  if (is.symbol(x) || is.call(x)) return(list(code_text(x)))
  type <- typeof(x)
  own <- c(type, setdiff(oldClass(x), c("spec_tbl_df", "tbl_df", "tbl")))  # a tibble is a frame
  items <- NULL
  if (is.environment(x)) {
    env <- as.environment(x)
    items <- variables_in(env, names(env))
  } else if (type == "closure") {
    if (inherits(environment(x)$token, "pyboot_token")) return(list("a Python function"))
    items <- captured_by(x)
    own <- c("function", if (!is_packaged(x)) c(names(formals(x)), code_text(body(x))))
  } else if (type %in% c("list", "pairlist", "expression")) {
    items <- as.list(unclass(x))
    attributes(items) <- list(names = attr(x, "names"))
    if (!is.data.frame(x)) own <- c(own, length(items))
  } else if (is.atomic(x)) {
    own <- if (isS4(x)) asS4(x, FALSE, FALSE) else x
    if (type == "complex") own <- c(Re(own), Im(own)) else if (type == "raw") own <- as.integer(own)
  }
  others <- other_attributes(x)
  list(own, c(if (length(items)) steps_to(items, "$"), if (length(others)) steps_to(others, "@")))
}

is_left_out <- function(x) {
  typeof(x) %in% c("externalptr", "weakref", "bytecode", "builtin", "special") ||
    any(oldClass(x) %in% TOOLS) || (is.environment(x) && is_shared(as.environment(x)))
}

# Takes values by their paths. Returns NULL if there is too much in them.
contents_of <- function(waiting) {
  paths <- names(waiting)
  found <- list()
  seen <- list()
  at <- 0L
  while ((at <- at + 1L) <= length(waiting)) {
    if (length(waiting) > contents_left || length(seen) > MOST_ENVIRONMENTS) {
      contents_left <<- 0
      return(NULL)
    }
    if (identical(waiting[[at]], quote(expr = )) || is_left_out(waiting[[at]])) next
    x <- waiting[[at]]
    if (is.environment(x)) {
      if (any(vapply(seen, identical, NA, as.environment(x)))) next
      seen[[length(seen) + 1L]] <- as.environment(x)
    }
    inside <- opened(x)
    found[[at]] <- inside[[1L]]
    if (length(inside) > 1L && length(parts <- inside[[2L]])) {
      places <- length(waiting) + seq_along(parts)
      waiting[places] <- parts
      paths[places] <- paste0(paths[at], names(parts))
    }
  }
  contents_left <<- contents_left - length(waiting)
  names(found) <- paths[seq_along(found)]
  found[!vapply(found, is.null, NA)]
}
