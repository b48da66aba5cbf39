"""The tests run on the installed package. `ONEPROBE` names the command, unless it is on the PATH."""

import os
import signal
import subprocess

import pytest

import oneprobe

# A shell starts background jobs with SIGINT ignored.
signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture
def path(tmp_path):
    return tmp_path / "t.probe"


@pytest.fixture
def built(path):
    def build(source, **options):
        oneprobe.build(source, path, **options)
        return oneprobe.open(path)

    return build


@pytest.fixture
def command():
    def run(*arguments):
        line = [os.environ.get("ONEPROBE", "oneprobe"), *map(str, arguments)]
        return subprocess.run(line, check=True, stdout=subprocess.PIPE, text=True).stdout

    return run
