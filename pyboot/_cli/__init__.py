"""The ``pyboot`` command. Each subcommand has a file, and is a thin layer over `interop`."""
