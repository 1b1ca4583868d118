import re
import runpy
from pathlib import Path

import decrema

DOCS = Path(__file__).parents[2] / "docs"


def test_the_api_page_is_current_and_complete():
    page = (DOCS / "api.md").read_text(encoding="utf-8")
    assert page == runpy.run_path(str(DOCS / "make_api.py"))["render"](), "run docs/make_api.py"
    assert [name for name in decrema.__all__ if f"### `{name}" not in page] == ["generators"]


def test_each_call_has_its_cost():
    page = (DOCS / "api.md").read_text(encoding="utf-8")
    page = re.sub(r"(?s)## decrema.generators.*?(?=\n## )", "", page)  # one cost, at its top
    entries = re.findall(r"(?ms)^(###+) `(.*?)`(.*?)(?=^#|\Z)", page)
    calls = [(name, text) for depth, name, text in entries if "(" in name or depth == "####"]
    cost = re.compile(r"(?i)\b(time|costs?|one pass|linear|no recomputation|bounds|rebuild)\b")
    without = {name.partition("(")[0] for name, text in calls if not cost.search(text)}
    assert len(calls) > 100
    assert without == {"summary", "table"}  # whose cost is at the top of the studies
