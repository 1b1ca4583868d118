"""The site's API reference has every public call, with its cost."""

import inspect
import re
import subprocess
import sys
from functools import cached_property
from pathlib import Path

import pytest

import decrema
from decrema import generators, report, studies

pytest.importorskip("mkdocstrings")

COST = re.compile(r"(?i)\b(time|costs?|one pass|linear|bounds|rebuild)\b")
ENTRY = re.compile(r'<h\d id="decrema\.([\w.]+)".*?</h\d>(.*?)(?=<h\d |</article>)', re.S)


def public():
    """Each public function, class, method and property, by its path below `decrema`."""
    items = {name: getattr(decrema, name) for name in decrema.__all__}
    for module in studies, report:
        prefix = module.__name__.removeprefix("decrema.")
        items |= {f"{prefix}.{name}": getattr(module, name) for name in module.__all__}
    for name, item in inspect.getmembers(generators, inspect.isfunction):
        if item.__module__ == generators.__name__ and not name.startswith("_"):
            items[f"generators.{name}"] = item
    for path, item in items.items():
        yield path, item
        if not inspect.isclass(item):
            continue
        owners = [owner for owner in item.__mro__ if owner.__module__.startswith("decrema")]
        for owner in owners:
            for name, member in vars(owner).items():
                is_property = isinstance(member, property | cached_property)
                is_call = inspect.isroutine(member) or inspect.isgetsetdescriptor(member)
                if name.startswith("_") or (item is decrema.SupplyNetwork and is_a_graphs(name)):
                    continue
                if is_property or is_call:
                    yield f"{path}.{name}", member


def is_a_graphs(name):
    """Whether a supply network's member is described as a graph's, and so is listed only there."""
    own = getattr(decrema.SupplyNetwork, name)
    return own.__doc__ == getattr(decrema.DecrementalGraph, name, None).__doc__


def test_the_reference_has_each_call_with_its_cost(tmp_path):
    build = [sys.executable, "-m", "mkdocs", "build", "--quiet", "--site-dir", tmp_path]
    subprocess.run(build, cwd=Path(__file__).parents[2], check=True)
    pages = "".join(page.read_text("utf-8") for page in tmp_path.glob("api/*.html"))
    texts = {
        path.removeprefix("errors."): re.sub(r"(?s)<pre>.*?</pre>|<.*?>", "", text).strip()
        for path, text in ENTRY.findall(pages)
    }
    items = dict(public())
    assert {"DecrementalGraph.connected", "SupplyNetwork.num_supplied"} < items.keys()
    assert [path for path in items if not texts.get(path)] == []

    def has_cost(path):
        owner, _, name = path.rpartition(".")
        if owner == "generators" or name in ("summary", "table"):
            path = path.partition(".")[0]  # whose introduction states one for them all
        return COST.search(texts[path])

    calls = [
        path
        for path, item in items.items()
        if not inspect.isclass(item) and not path.startswith("Changes.")  # lists that are ready
    ]
    assert [path for path in calls if not has_cost(path)] == []
