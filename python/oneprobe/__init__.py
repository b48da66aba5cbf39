"""Turns a table into one immutable file that answers any key by reading at most one record.

>>> oneprobe.build({"oak": "Quercus"}, "trees.probe")
>>> oneprobe.open("trees.probe")["oak"]
'Quercus'
"""

from oneprobe import lzw
from oneprobe._build import Summary, build
from oneprobe._store import Store, open

__all__ = ["Store", "Summary", "build", "lzw", "open"]
