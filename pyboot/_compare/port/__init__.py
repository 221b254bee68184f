"""Running a port beside a recording of R."""
