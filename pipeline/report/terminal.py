"""Printing. Users' text stays text: it is never read as markup, and its control characters are spelled out."""

import sys
from collections.abc import Iterable, Sequence
from typing import Any

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from .wording import visible


def console(stderr: bool = False) -> Console:
    """Output to a file or a pipe is not cut to a terminal's width."""
    width = None if (sys.stderr if stderr else sys.stdout).isatty() else 10_000
    return Console(stderr=stderr, markup=False, emoji=False, highlight=False, width=width)


def say(*lines: str) -> None:
    for line in lines:
        print(visible(line))


def show_table(headers: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    """Columns of numbers go to the right, and a column with no values is left out."""
    cells = [[visible("" if cell is None else str(cell)) for cell in row] for row in rows]
    used = [column for column in range(len(headers)) if any(row[column] for row in cells)]
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    for column in used:
        numeric = all(row[column].lstrip("-")[:1] in "0123456789" for row in cells)
        table.add_column(Text(visible(headers[column])), justify="right" if numeric else "left", overflow="fold")
    for row in cells:
        table.add_row(*(Text(row[column]) for column in used))
    console().print(table)
