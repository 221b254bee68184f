# Following the random stream from line to line.

DRAWING <- list(
  base = c("sample", "sample.int"),
  stats = c("runif", "rnorm", "rexp", "rgamma", "rbeta", "rchisq", "rt", "rf", "rbinom", "rpois",
            "rgeom", "rhyper", "rnbinom", "rlnorm", "rlogis", "rcauchy", "rweibull", "rmultinom")
)
# After so many draws in one statement R's own functions are put back, so a long loop costs nothing.
MOST_FOLLOWED <- 300L
draws_left <- 0L
drawing_line <- 0L
last_position <- NULL

first_words <- function(seed) if (is.integer(seed)) seed[seq_len(min(7L, length(seed)))]
position <- function() first_words(globalenv()$.Random.seed)

log_position <- function(kind = DRAWN, line = drawing_line) {
  now <- position()
  if (kind == SEEDED || !identical(now, last_position)) log_entry(kind, line, bytes(c(now, 0L)))
  last_position <<- now
}

# Notes where the last line that drew has left the stream.
move_to <- function(line) {
  if (line != drawing_line) log_position()
  drawing_line <<- line
}

before_draw <- function() {
  if (draws_left <= 0L || Sys.getpid() != process) return()
  draws_left <<- draws_left - 1L
  if (!is_in_recorded_call()) move_to(current_line())
  if (draws_left == 0L) {
    bind_drawing("plain")
    drawing_line <<- statement
  }
}

drawing_functions <- unlist(recursive = FALSE, lapply(names(DRAWING), function(package) {
  homes <- homes_of(package)
  lapply(DRAWING[[package]], function(name) {
    plain <- homes[[1L]][[name]]
    list(name = name, homes = homes, plain = plain, followed = prefixed(plain, call_of(before_draw)))
  })
}))

bind_drawing <- function(version) for (f in drawing_functions) rebind(f$name, f[[version]], f$homes)

follow_draws <- function() {
  if (draws_left == 0L) bind_drawing("followed")
  draws_left <<- MOST_FOLLOWED
  drawing_line <<- statement
}

seeded <- function() {
  frame <- sys.parent()
  if (!is_followed() || is_inner(frame)) return()
  if (calling_package("set.seed", frame) == "") log_position(SEEDED, current_line())
}

before_seed <- function() if (is_followed() && !is_in_recorded_call()) log_position()

follow_seeds <- function() {
  followed <- prefixed(set.seed, call_of(before_seed), call("on.exit", call_of(seeded)))
  rebind("set.seed", followed, homes_of("base"))
}
