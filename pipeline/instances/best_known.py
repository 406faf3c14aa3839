"""Published makespans: a CSV file with the columns `set`, `instance`, `upper` and, if it likes, `lower`."""

import csv
import io
import math
import re
from pathlib import Path
from typing import Any, NamedTuple

from ...solvers import InputError, Status
from .text import LineError, decode, in_file, read_bytes

_COLUMNS = ("set", "instance", "upper")
_SYNONYMS = {"instance_set": "set", "best_known": "upper"}


class Known(NamedTuple):
    lower: float | None = None
    upper: float | None = None

    def remark(self, message: str | None, status: str, objective: float | None, bound: float | None) -> str | None:
        """`message`, ending with what a result contradicts of these bounds in place of any earlier such remark."""
        clash = ""
        if self.lower is not None and objective is not None and objective < self.lower - 1e-6:
            clash = f"This contradicts the best-known lower bound, {self.lower:g}."
        elif self.upper is not None and (status == Status.INFEASIBLE or (bound or 0) > self.upper + 1e-6):
            clash = f"This contradicts the best-known value, {self.upper:g}."
        return ((message or "").partition("This contradicts the best-known")[0] + " " + clash).strip() or None


def read_best_known(path: str) -> dict[tuple[str, str], Known]:
    """Bounds by set and instance."""
    try:
        return _parse(decode(read_bytes(Path(path).expanduser())))
    except InputError as error:
        raise in_file(path, error) from None


def _parse(text: str) -> dict[tuple[str, str], Known]:
    names, reader = _table(text)
    known: dict[tuple[str, str], Known] = {}
    try:
        rows = [(reader.line_num, [cell.strip() for cell in row]) for row in reader]
    except csv.Error as error:
        raise LineError(f"not valid CSV: {error}", reader.line_num) from None
    for line, cells in rows:
        if not any(cells) or _names(cells) == names:
            continue
        if any(cells[len(names) :]) or any(names[len(cells) :]):
            raise LineError(f"the row has {len(cells)} cells, but the header has {len(names)}", line)
        row = dict(zip(names, cells, strict=False))
        if reader.dialect.delimiter == ";" and re.fullmatch(r"[1-9][0-9]{0,2}\.[0-9]{3}", row["upper"]):
            raise LineError(f"the point in {row['upper']!r} may mark thousands or decimals; write it otherwise", line)
        key = row["set"], row["instance"]
        bounds = Known(*(_number(row.get(column, ""), column, line) for column in ("lower", "upper")))
        if not all(key):
            raise LineError("the row names no set or no instance", line)
        if bounds.lower is not None and bounds.upper is not None and bounds.lower > bounds.upper:
            raise LineError(f"lower ({bounds.lower:g}) is above upper ({bounds.upper:g})", line)
        if known.setdefault(key, bounds) != bounds:
            raise LineError(f"{key[1]!r} of {key[0]!r} is listed twice, with different values", line)
    return known


def _table(text: str) -> tuple[list[str], Any]:
    """The column names, and a reader that stands just after them. Titles may come first."""
    for separator in ",;\t|":
        reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True, strict=True)
        try:
            names = next((names for names in map(_names, reader) if set(_COLUMNS) <= set(names)), None)
        except csv.Error:
            continue
        if names:
            if twice := [name for name in (*_COLUMNS, "lower") if names.count(name) > 1]:
                raise LineError(f"the column {twice[0]!r} is given twice", reader.line_num)
            return names, reader
    raise InputError(f"there is no header row with the columns {', '.join(_COLUMNS)}")


def _names(cells: list[str]) -> list[str]:
    return [_SYNONYMS.get(name, name) for name in (cell.strip().lower() for cell in cells)]


def _number(cell: str, column: str, line: int) -> float | None:
    if not cell:
        return None
    if not re.fullmatch(r"[0-9]+(\.[0-9]*)?([eE][-+]?[0-9]+)?", cell) or not math.isfinite(float(cell)):
        raise LineError(f"{column} should be a plain number such as 1234.5, or empty; found {cell!r}", line)
    return float(cell)
