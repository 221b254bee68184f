"""Rewrite the list at the end of translating.md from the translator's table."""

from pathlib import Path

from pyboot._translate.api import supported

PAGE = Path(__file__).with_name("translating.md")
HEADING = "| Package | Functions |\n|---|---|\n"


def refreshed(page):
    rows = (
        f"| {package} | {' '.join(f'`{name}`' for name in names)} |\n"
        for package, names in supported().items()
    )
    return page.partition(HEADING)[0] + HEADING + "".join(rows)


if __name__ == "__main__":
    PAGE.write_text(refreshed(PAGE.read_text("utf-8")), "utf-8")
