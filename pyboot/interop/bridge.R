# The R side of pyboot.interop. Data and labels arrive as values; only the source that a user
# wrote as R code is ever parsed.

versions <- function() {
  c(format(getRversion()), utils::packageDescription("boot")$Version)
}

attach_boot <- function() {
  suppressWarnings(suppressPackageStartupMessages(require("boot", quietly = TRUE)))
}

with_attributes <- function(x, values) {
  attributes(x) <- values
  x
}

# The elements of a list, with NULL for the empty argument in a call such as x[, 1].
elements <- function(x) lapply(seq_along(unclass(x)), function(k) {
  if (identical(.subset2(x, k), quote(expr = ))) NULL else .subset2(x, k)
})

apply_plainly <- function(f, boxed) {
  x <- boxed[[1]]
  f(if (is.object(x)) unclass(x) else x)
}

element <- function(x, name) x[[name]]

call_lines <- function(run) utils::capture.output(dput(run$call, control = NULL))

# The value of `code` or its error message, with the random stream left as it was.
attempt <- function(code) {
  seed <- get0(".Random.seed", globalenv(), inherits = FALSE)
  kinds <- RNGkind()
  on.exit(if (is.null(seed)) {
    suppressWarnings(RNGkind(kinds[1], kinds[2], kinds[3]))
    rm(".Random.seed", envir = globalenv())
  } else {
    start_from(seed)
    RNGkind()  # makes R read its kinds back from the seed
  })
  tryCatch(list(value = suppressWarnings(code)),
           error = function(e) list(error = conditionMessage(e)))
}

# An R that has no kinds of binomial sampler would take a seed that names one for damaged, and
# start afresh.
readable_seed <- function(seed) {
  if (length(RNGkind()) < 4) seed[1] <- seed[1] %% 100000L
  seed
}

start_from <- function(seed) assign(".Random.seed", seed, envir = globalenv())

new_scope <- function(data) list2env(list(data = data), parent = globalenv())

evaluate <- function(source, scope) {
  attempt(eval(parse(text = source, keep.source = FALSE, encoding = "UTF-8"), scope))
}

parameters <- function(f) as.character(names(formals(args(f))))

# As when boot() passes them on, the extra arguments bind by name before the others.
with_extras <- function(statistic, extras) {
  if (!length(extras)) return(statistic)
  call <- as.call(c(quote(statistic), quote(...), lapply(extras, enquote)))
  function(...) eval(call)
}

apply_statistic <- function(statistic, arguments) {
  attempt(as.double(do.call(statistic, arguments, quote = TRUE)))
}

# `normalised` says that the weights sum to 1 already. Dividing them by their sum once more could
# change their last bits, and with those the resamples.
repeat_run <- function(name, arguments, seed, normalised) attempt({
  runner <- getExportedValue("boot", name)
  if (normalised) {
    environment(runner) <- list2env(list(normalize = function(weights, strata) weights),
                                    parent = environment(runner))
  }
  call <- as.call(c(as.name(name), sapply(names(arguments), as.name), parallel = "no"))
  arguments[[name]] <- runner
  start_from(readable_seed(seed))
  run <- eval(call, arguments, globalenv())
  if (!length(run$t) || !(is.numeric(run$t) || is.logical(run$t))) {
    stop("the statistic must return one or more numbers")
  }
  run
})

resamples <- function(run) attempt(boot::boot.array(run, indices = TRUE))

limits <- function(run, conf, type, field, index) attempt({
  start_from(run$seed)
  utils::capture.output(ci <- boot::boot.ci(run, conf, type, index))
  if (is.null(ci[[field]])) stop("there is no such interval")
  ci[[field]][, ncol(ci[[field]]) - 1:0]
})

# A statistic that calls the Python one. It holds only a key, so it is safe to save.
python_statistic <- function(key, own_data) {
  statistic <- function(data, resample, ...) {
    call_python <- getOption("pyboot.call_python")
    value <- if (!is.null(call_python) && !missing(resample) && identical(data, own_data)) {
      call_python(key, as.double(resample))
    }
    if (is.character(value)) stop(value, call. = FALSE)
    if (is.null(value)) {
      stop("this statistic is written in Python, and works only on the cases of its own run, in ",
           "the session that made it. Set the run's $statistic to an R function.", call. = FALSE)
    }
    value
  }
  environment(statistic) <- list2env(list(key = key, own_data = own_data), parent = baseenv())
  statistic
}
