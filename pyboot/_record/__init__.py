"""The fields of a run and of its intervals, and their stored form."""
