"""The benchmark command fills every table and picture of its page, and only those asked for."""

import os
import re
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

import pytest
from support.corpus import corpus_path

ROOT = Path(__file__).parents[2]
PAGE = ROOT / "docs" / "benchmarks.md"
LIBRARIES = ("igraph", "networkx", "rustworkx", "networkit", "pymetis", "pandas", "matplotlib")


def tables(text):
    return dict(re.findall(r"<!-- (\w+) -->(.*?)<!-- /\1 -->", text, re.DOTALL))


def run_quickly(folder, *sections):
    corpus_path("graphs")
    if missing := [name for name in (*LIBRARIES, "scipy") if not find_spec(name)]:
        pytest.skip(f"needs {', '.join(missing)}")
    published = PAGE.read_text("utf-8")
    command = [sys.executable, "-m", "benchmarks", "--quick", *sections]
    subprocess.run(command, cwd=ROOT, env=os.environ | {"TMPDIR": str(folder)}, check=True)
    assert PAGE.read_text("utf-8") == published
    (page,) = folder.glob("*/benchmarks.md")
    before, after = tables(published), tables(page.read_text("utf-8"))
    assert list(after) == list(before)
    return page, {name for name in before if after[name] != before[name]}


def test_every_table_and_picture_is_written(tmp_path):
    page, changed = run_quickly(tmp_path)
    text = page.read_text("utf-8")
    # The table of versions may come out the same.
    assert changed | {"machine"} == set(tables(text))
    pictures = {f"images/{path.name}" for path in page.parent.glob("images/*")}
    assert len(pictures) == 3
    assert pictures == set(re.findall(r"images/[\w-]+\.png", text))


def test_a_section_alone_leaves_the_other_tables(tmp_path):
    assert run_quickly(tmp_path, "trials")[1] == {"trials"}
