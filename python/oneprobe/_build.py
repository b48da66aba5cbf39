"""Building a store."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from os import PathLike
from typing import Any, Literal, SupportsIndex

from oneprobe import _native
from oneprobe._arrow import Arrow, exportable, is_arrow

Path = str | PathLike[str]
Columns = str | Sequence[str] | None
Duplicates = Literal["error", "first", "last", "all"]

DEFAULT_MEMORY = 1 << 30


@dataclass(frozen=True, kw_only=True)
class Summary:
    """What a build wrote: the distinct keys, the rows that it read, and the size."""

    keys: int
    rows: int
    bytes: int


@dataclass(frozen=True, kw_only=True)
class Settings:
    path: Path
    key: list[str] | None
    value: list[str] | None
    duplicates: Duplicates
    shards: int | None
    memory: int
    threads: int | None
    temp_dir: Path | None
    ignore_case: bool = False
    shard: int | None = None

    def __post_init__(self) -> None:
        _check_count("shards", self.shards, 1, bits=32)
        _check_count("memory", self.memory, 0)
        _check_count("threads", self.threads, 1, bits=16)
        for name in (self.key or []) + (self.value or []):
            if not isinstance(name, str):
                raise TypeError(f"a column is named by a str, not by {name!r}")

    def choose(self, names: list[str]) -> list[int]:
        """If a column is missing they all stay, for the error to list."""
        needed = {*(self.key or names[:1]), *(names if self.value is None else self.value)}
        is_any_missing = not needed.issubset(names)
        return [place for place, name in enumerate(names) if is_any_missing or name in needed]


@dataclass(frozen=True)
class ReadOptions:
    format: str | None = None
    delimiter: str | None = None
    encoding: str | None = None
    skip: int | None = None
    no_header: bool = False
    no_quotes: bool = False
    trim: bool = False

    def __post_init__(self) -> None:
        _check_count("skip", self.skip, 0)
        if self.delimiter is not None and len(self.delimiter) != 1:
            raise ValueError(f"delimiter is {self.delimiter!r}, not one character")


def _check_count(name: str, count: SupportsIndex | None, least: int, bits: int = 64) -> None:
    if count is None:
        return
    if not isinstance(count, SupportsIndex):
        raise TypeError(f"{name} is {count!r}, not an int")
    if not least <= int(count) < 1 << bits:
        raise ValueError(f"{name} cannot be {count}")


def names(columns: Columns) -> list[str] | None:
    if columns is None:
        return None
    return list(columns) if isinstance(columns, Iterable) and not isinstance(columns, str) else [columns]


def build(
    source: Path | Arrow | Mapping[Any, Any] | Iterable[tuple[Any, Any]],
    path: Path,
    *,
    key: Columns = None,
    value: Columns = None,
    duplicates: Duplicates = "error",
    ignore_case: bool = False,
    shards: int | None = None,
    memory: int = DEFAULT_MEMORY,
    threads: int | None = None,
    temp_dir: Path | None = None,
    format: Literal["csv", "tsv", "jsonl", "json", "lines", "cdb", "cdbmake"] | None = None,
    delimiter: str | None = None,
    encoding: str | None = None,
    skip: int | None = None,
    no_header: bool = False,
    no_quotes: bool = False,
    trim: bool = False,
) -> Summary:
    """Writes a store at `path`. An old one stays whole until the new one is complete.

    `source` is the path of a file that `oneprobe build` reads, an Arrow table or stream (pyarrow,
    pandas, Polars), a mapping, or an iterable of pairs.

    `key` and `value` choose columns by name: by default the first, and all the others. `value=[]`
    makes a set. For pairs they name the columns; a key may be a tuple and a value a dict.

    The other arguments are the command's flags, with `memory` in bytes. Those from `format` on are
    for files, and a guess about a file that could be wrong gives a warning.
    """
    settings = Settings(
        path=path,
        key=names(key),
        value=names(value),
        duplicates=duplicates,
        ignore_case=ignore_case,
        shards=shards,
        memory=memory,
        threads=threads,
        temp_dir=temp_dir,
    )
    options = ReadOptions(format, delimiter, encoding, skip, no_header, no_quotes, trim)
    if isinstance(source, str | PathLike):
        counts = _native.build_from_file(source, options, settings)
    elif options != ReadOptions():
        raise TypeError("the options for reading a file need a path as the source")
    elif is_arrow(source):
        counts = _native.build_from_arrow(exportable(source, settings.choose), settings)
    elif isinstance(source, Iterable):
        counts = _native.build_from_pairs(source.items() if isinstance(source, Mapping) else source, settings)
    else:
        raise TypeError(
            f"cannot build from {type(source).__name__}: give a path, a table, a mapping or pairs"
        )
    return Summary(keys=counts[0], rows=counts[1], bytes=counts[2])
