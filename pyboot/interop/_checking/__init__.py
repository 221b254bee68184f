"""``check``: run two scripts, each with a recorder, and compare the logs that they leave."""

# whole_scripts: scripts -> processes (recorder.R, python_recorder) -> logs (r_log) -> findings
# (pairing, variables, trails). calls says which functions are recorded, and what is kept of each.
