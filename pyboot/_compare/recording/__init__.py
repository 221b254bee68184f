"""Running a script of either language with a recorder, and reading the log that it leaves."""
