"""``pyboot translate``."""

import argparse
from pathlib import Path
from typing import Any

from .._base.errors import BootError
from .._base.writing import write_atomically

_DESCRIPTION = """\
Translate an R script into Python, or an R Markdown or Quarto document into a notebook.

Nothing is run, and R is not needed. A statement that cannot be translated for sure is kept as a
marked comment, and listed."""
_STATUS = """\
exit status:
  0  everything was translated and, with --check, matches R
  1  something is marked or, with --check, differs or was not compared
  2  the file could not be read, parsed or written, or --check could not compare"""
_DOCUMENTS = (".rmd", ".qmd", ".rmarkdown")


def add_to(subcommands: Any) -> None:
    parser = subcommands.add_parser(
        "translate",
        help="turn an R script into Python",
        description=_DESCRIPTION,
        epilog=_STATUS,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    add = parser.add_argument
    add("r_script", type=Path, help="the original: .R, .Rmd or .qmd")
    add("-o", "--output", type=Path, help="a .py or .ipynb file; by default, beside the original")
    add("--force", action="store_true", help="overwrite the output if it exists")
    add(
        "--check",
        action="store_true",
        help="then RUN both scripts and compare, as pyboot check --strict does",
    )
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    from .._documents.pieces import read_text
    from ..interop import check, translate  # only now, so that --help is quick

    source: Path = arguments.r_script
    is_document = source.suffix.lower() in _DOCUMENTS
    if not is_document and source.suffix.lower() != ".r":
        raise BootError(
            f"The original's name must end in .R, .Rmd or .qmd; got {source}. Rename it."
        )
    target: Path = arguments.output or source.with_suffix(".ipynb" if is_document else ".py")
    if target.suffix not in (".py", ".ipynb")[: 1 + is_document]:
        raise BootError(
            f"The output's name must end in .py or, for a document, .ipynb; got {target}."
        )
    try:
        translation = translate(read_text(source), document=is_document, path=source)
    except BootError as error:
        raise BootError(f"{source}: {error}") from None
    written = translation.code if target.suffix == ".py" else str(translation.notebook)
    try:
        write_atomically(target, written.encode(), overwrite=arguments.force)
    except FileExistsError:
        raise BootError(
            f"{target} exists. Pass --force to overwrite it, or -o to name another."
        ) from None
    count = len(translation.gaps)
    print(
        f"Wrote {target}. "
        + (
            f"{count} {'place is' if count == 1 else 'places are'} marked:"
            if count
            else "Everything was translated."
        )
    )
    for gap in translation.gaps:
        print(f"  {source}:{gap.line}: {gap.reason}")
    if not arguments.check:
        return int(not translation.ok)
    report = check(source, target)
    print(f"\n{report}")
    return max(report._exit_status(strict=True), int(not translation.ok))
