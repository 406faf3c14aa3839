"""Which reader a file gets."""

import gzip
import io
import os
import zlib
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from ...solvers.model import InputError, Project
from .benchmark_files import parse_patterson, parse_psplib
from .documents import load_json, load_yaml
from .project_file import parse_project
from .text import decode, in_file, read_bytes, read_stream


class Format(NamedTuple):
    title: str
    parse: Callable[[str], Project]
    left_out: str = ""


_YAML = Format("project file (YAML)", lambda text: parse_project(text, load_yaml))
_PSPLIB = Format("PSPLIB", parse_psplib, "The horizon, due date and tardiness cost, if given, are left out.")
FORMATS = {
    ".yaml": _YAML,
    ".yml": _YAML,
    ".json": Format("project file (JSON)", lambda text: parse_project(text, load_json)),
    ".sm": _PSPLIB,
    ".mm": _PSPLIB,
    ".rcp": Format("Patterson", parse_patterson),
}
ARCHIVES = (".zip", ".tar.gz", ".tgz", ".tar")


def split_name(file: str) -> tuple[str, str]:
    """A file name as its stem and its ending, which is in lower case and without any `.gz`."""
    stem, dot, ending = (file[:-3] if file.lower().endswith(".gz") else file).rpartition(".")
    return (stem, dot + ending.lower()) if stem else (file, "")


def format_of(file: str) -> Format:
    ending = split_name(file)[1]
    if file.lower().endswith(ARCHIVES):
        raise InputError("is an archive, not one project; give it to `pertly run --instances`")
    if ending not in FORMATS:
        raise InputError(f"no reader for the ending {ending!r}; the readable ones are {', '.join(FORMATS)}")
    return FORMATS[ending]


def unpacked(data: bytes) -> bytes:
    if not data.startswith(b"\x1f\x8b"):
        return data
    try:
        with gzip.GzipFile(fileobj=io.BytesIO(data)) as file:
            return read_stream(file)  # pyright: ignore[reportArgumentType]
    except (OSError, EOFError, zlib.error) as error:
        raise InputError(f"cannot be unpacked: {error}") from None


def read(path: str | os.PathLike[str]) -> Project:
    """The project in a project file or a benchmark file. Raises InputError, naming the file and the line."""
    file = Path(path).expanduser()
    try:
        data = read_bytes(file)
        return format_of(file.name).parse(decode(unpacked(data)))
    except InputError as error:
        raise in_file(path, error) from None
