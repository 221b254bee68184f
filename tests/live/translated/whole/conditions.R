# The script's own classes of errors, and R's error for text among numbers.
dose_for <- function(kg) {
  if (kg <= 0) stop(errorCondition("no weight", class = c("light", "intake"), seen = kg))
  if (kg > 200) stop(structure(class = c("heavy", "intake", "error", "condition"), list(message = "check", call = NULL)))
  if (kg > 150) warning(warningCondition("high", class = "doubt"))
  if (kg == 99) stop("a code")
  kg * 1.5
}
for (kg in c(70.5, -2.5, 250, 160, 99)) {
  said <- tryCatch(paste(dose_for(kg)), light = function(e) paste(conditionMessage(e), e$seen),
                   intake = function(e) paste("intake", e$message), doubt = function(w) "doubtful",
                   error = function(e) paste("other", inherits(e, "heavy")))
  cat(said, "\n")
}
tryCatch(tryCatch(dose_for(300), error = function(e) stop(e)), heavy = function(e) 1.25)
for (x in list(2.25, "two")) print(tryCatch(sqrt(x) + 1, error = function(e) { cat(conditionMessage(e), "\n"); -1 }))
# An argument that stops does so only if it is used.
`%or%` <- function(a, b) if (is.null(a)) b else a
limits <- list(low = 2, high = 9)
limit_of <- function(name) limits[[name]] %or% stop("no limit ", name)
print(limit_of("high"))
print(tryCatch(limit_of("middle"), error = function(e) conditionMessage(e)))
