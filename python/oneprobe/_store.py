"""An open store."""

from collections.abc import Iterable, Mapping
from os import PathLike
from typing import Any, overload

from oneprobe import _native
from oneprobe._arrow import Arrow, exportable, in_kind, is_arrow


class Store(_native.Reader, Mapping[Any, Any]):
    """A `.probe` file or a folder of shards, memory-mapped, as a read-only mapping.

    `store[key]` is the value for one value column, a dict for several and `True` for none. If the
    store was built with `duplicates="all"`, it is a list of those. A key of several columns is a
    tuple. Keys match by their text, so `5` finds `"5"`.

    A store pickles by its path and survives a fork, so processes share one copy in memory.
    """

    __slots__ = ()

    @overload
    def get_many(self, keys: Arrow) -> Any: ...
    @overload
    def get_many(self, keys: Iterable[Any]) -> list[Any]: ...
    def get_many(self, keys: Arrow | Iterable[Any]) -> Any:
        """The value of each key, or `None`, found in batches without the GIL.

        A column of pyarrow, Polars or pandas gets one of the same library. For a key of several
        columns, give a table. Any other iterable gets a list.
        """
        if is_arrow(keys):
            return in_kind(self._get_arrow(exportable(keys)), keys)
        if isinstance(keys, str | bytes) or not isinstance(keys, Iterable):
            raise TypeError(f"get_many takes many keys, not one {type(keys).__name__}")
        return self._get_list(list(keys))

    def __enter__(self) -> "Store":  # noqa: PYI034 (Python 3.10 has no Self)
        self._check_open()
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def __reduce__(self) -> tuple[Any, ...]:
        self._check_open()
        return type(self), (str(self.path),)

    def __repr__(self) -> str:
        state = "closed" if self.closed else f"{len(self)} keys"
        return f"<oneprobe.Store {str(self.path)!r}, {state}>"

    def _check_open(self) -> None:
        if self.closed:
            raise ValueError("the store is closed")


Store.__module__ = "oneprobe"


def open(path: str | PathLike[str]) -> Store:
    """Opens a `.probe` file or a folder of shards, reading only headers.

    To update a store that is open, build it again or rename another over it. Overwriting it in
    place can crash the process.
    """
    return Store(path)
