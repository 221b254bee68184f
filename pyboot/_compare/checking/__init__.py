"""From a recording and a run of the port to findings, and from those to a verdict."""
