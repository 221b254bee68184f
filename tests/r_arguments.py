"""R's argument names in Python."""

import keyword


def python_arguments(arguments):
    """Rename a recorded list of arguments. An empty one is recorded as a list."""
    names = {name: name.replace(".", "_") for name in arguments}
    return {ours + "_" * keyword.iskeyword(ours): arguments[name] for name, ours in names.items()}
