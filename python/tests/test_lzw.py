import io
import random
import subprocess

import pytest

from oneprobe import lzw

DATA = random.Random(1).randbytes(300_000) + bytes(1_000_000)


@pytest.mark.parametrize("data", [b"", b"a", DATA], ids=len)
def test_gzip_reads_what_is_written_whole_or_in_pieces(data):
    packed = lzw.compress(bytearray(data), bits=12)
    assert subprocess.run(["gzip", "-d"], input=packed, stdout=subprocess.PIPE, check=True).stdout == data
    assert lzw.decompress(packed, max_length=len(data)) == data
    sink = io.BytesIO()
    with lzw.open(sink, "w", bits=12) as file:
        file.writelines(data[at : at + 70_001] for at in range(0, len(data), 70_001))
    assert sink.getvalue() == packed
    with lzw.open(io.BytesIO(packed)) as file:
        assert file.read(1) + file.read() == data


def test_text_mode_works_on_a_path(tmp_path):
    with lzw.open(tmp_path / "t.Z", "xt", encoding="utf-8") as file:
        file.write("żółw\nkot\n")
    with lzw.open(tmp_path / "t.Z", "rt", encoding="utf-8") as file:
        assert list(file) == ["żółw\n", "kot\n"]


@pytest.mark.parametrize(
    "misuse",
    [
        lambda: lzw.decompress(b"plain text"),
        lambda: lzw.open(io.BytesIO(b"")).read(),
        lambda: lzw.decompress(lzw.compress(bytes(100)), max_length=99),
        lambda: lzw.compress(b"", bits=17),
        lambda: lzw.open(io.BytesIO(), "a"),
    ],
)
def test_bad_data_and_arguments_are_value_errors(misuse):
    with pytest.raises(ValueError):
        misuse()
