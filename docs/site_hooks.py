"""Brings the README, the changelog and the examples into the site that MkDocs builds of docs/."""

import re
from pathlib import Path

from mkdocs.structure.files import File

ROOT = Path(__file__).parents[1]


def on_files(files, config):
    pages = {"index.md": read("README.md"), "CHANGELOG.md": read("CHANGELOG.md")}
    for path in ROOT.glob("examples/*.py"):
        pages[f"examples/{path.stem}.md"] = f"# {path.name}\n\n```python\n{read(path)}```\n"
    for name, text in pages.items():
        files.append(File.generated(config, name, content=text))
    return files


def on_page_markdown(markdown, **_):
    """Links are written for the repository, where those pages lie beside docs/ and not in it."""
    markdown = re.sub(r"\]\(\.\./(examples/\w+)\.py\)", r"](\1.md)", markdown)
    return re.sub(r'(\]\(|src=")docs/', r"\1", markdown)


def read(path):
    return (ROOT / path).read_text("utf-8")
