# In the R that a port calls, this takes the place of script.R. port/embedded.py reads the log.

# An entry of the kind REACHED has, for its line, the number of recorded calls that are under way.
open_calls <- 0L
count_calls <- function(change) log_entry(REACHED, open_calls <<- open_calls + change)

level <- compiler::enableJIT(0L)
if (requireNamespace("boot", quietly = TRUE)) record_calls()
follow_seeds()
compiler::enableJIT(level)

options(pyboot.mute = function(now) is_muted <<- now,
        pyboot.log_value = function(x) log_entry(SHARED, 0L, encode_value(x)))
