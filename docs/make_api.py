"""Write api.md from the docstrings: `python docs/make_api.py`."""

import ast
import inspect
import re
import textwrap
from functools import cached_property
from importlib import import_module
from pathlib import Path

import decrema
from decrema import generators, report, studies
from decrema._structure.base import Structure

PAGE = Path(__file__).with_name("api.md")

INTRODUCTION = """\
# API reference

<!-- Written by make_api.py from the docstrings. Change those, and run it. -->

A **node** is its label. A **node index** is a position in `nodes`, and an **edge id** is a row of
`edges`; neither ever changes. *Linear time* and *one pass* are in all the nodes and edges, removed
ones too. The bounds on changes are amortised, and **amortised bounds do not survive undoing**:
after a `trial()`, an expensive removal can be repeated at its full price.

{contents}

## Threads and Ctrl-C

Queries from any number of threads are safe. The `_many` queries, the listings, the batch changes
and the traces release the GIL. A call that collides with another thread's either waits its turn or
raises `GraphUnavailable`, and then has changed nothing:

| This call | during an array query or listing | during a batch change, a trace or a new division |
|---|---|---|
| a query on one or two nodes, or a count | runs | is refused |
| an array query, a listing, `edges`, `copy()`, pickling | runs | waits |
| a single change to a `DecrementalGraph` | is refused | is refused |
| any other change, or the start or end of a `with` block | waits | waits |

Trials belong to the graph: other threads see their changes, and what another thread changes
meanwhile is undone too. While one thread has a trial open, another's is refused. To try failures in
parallel, give each thread a `copy()`.

Ctrl-C stops a long array call with `KeyboardInterrupt`. A query has then changed nothing. A batch
or a trace has made a first part of its changes, in order and each one whole, and every answer is
right for that state; `remaining_edge_ids()` tells how far it got. Inside a `trial()` that part is
undone as usual.
"""


def public(module):
    names = getattr(module, "__all__", None)
    if names is not None:
        return sorted((getattr(module, name) for name in names), key=inspect.isclass)
    functions = (item for name, item in vars(module).items() if not name.startswith("_"))
    return [item for item in functions if getattr(item, "__module__", None) == module.__name__]


SECTIONS = {
    "Graphs": [decrema.DecrementalGraph, decrema.Trial, decrema.Changes],
    "Supply": [decrema.SupplyNetwork, decrema.WeakPoint],
    "Input": [decrema.as_network, decrema.read, decrema.Network],
    "Divisions": [decrema.divide, decrema.Division],
    "Errors": public(decrema.errors),
    "decrema.generators": public(generators),
    "decrema.studies": public(studies),
    "decrema.report": public(report),
}

# The stub gives the order of the compiled members.
STUB = ast.parse(Path(decrema.__file__).with_name("_core.pyi").read_text())
COMPILED = {
    owner.name: [node.name for node in owner.body]
    for owner in STUB.body
    if isinstance(owner, ast.ClassDef)
}


def parameters(function):
    """A signature without `self` and annotations."""
    signature = inspect.signature(function)
    kept = [
        p.replace(annotation=p.empty) for p in signature.parameters.values() if p.name != "self"
    ]
    return str(inspect.Signature(kept))


def as_markdown(name, docstring):
    paragraphs = []
    for paragraph in re.split(r"\n\s*\n", inspect.cleandoc(docstring or "")):
        if paragraph.startswith(f"{name}("):
            continue  # the signature that nanobind or NamedTuple puts there
        if paragraph.startswith(">>>"):
            paragraph = re.sub(r"(\n\.\.\.)? *# doctest:.*", "", paragraph)
            paragraph = f"```pycon\n{paragraph}\n```"
        elif re.match(r"(Args|Attributes):\n", paragraph):
            entries = textwrap.dedent(paragraph.partition("\n")[2]).replace("\n    ", "\n  ")
            paragraph = re.sub(r"(?m)^(\w[\w, ]*):", r"- `\1`:", entries)
        paragraphs.append(paragraph)
    if not any(paragraphs):
        raise SystemExit(f"{name} has no docstring")
    return "\n\n".join(paragraphs)


def members(cls):
    """The heading, name and docstring of each public method and property."""
    owners = [c for c in reversed(cls.__mro__) if c.__module__.startswith("decrema.")]
    if cls is decrema.SupplyNetwork:
        owners = [owner for owner in owners if owner not in Structure.__mro__]
    written = {n: vars(c)[n] for c in owners for n in COMPILED.get(c.__name__, vars(c))}
    for name, member in written.items():
        if name.startswith("_"):
            continue
        if isinstance(member, property | cached_property) or inspect.isgetsetdescriptor(member):
            yield name, name, member.__doc__
        elif inspect.isroutine(member):
            yield name + parameters(getattr(cls, name)), name, member.__doc__


def entry(item):
    name = item.__name__
    if not inspect.isclass(item):
        call = parameters(item)
    elif name in ("DecrementalGraph", "SupplyNetwork", "Network", "Division", "LiveReplay"):
        call = parameters(item.__init__)
    else:
        call = ""  # only ever returned or raised
    yield f"### `{name}{call}`\n\n{as_markdown(name, item.__doc__)}"
    for heading, member, docstring in members(item) if inspect.isclass(item) else ():
        yield f"#### `{heading}`\n\n{as_markdown(member, docstring)}"


def render():
    links = (f"[{title}](#{title.lower().replace('.', '')})" for title in SECTIONS)
    parts = [INTRODUCTION.format(contents=" | ".join(links)).rstrip()]
    for title, items in SECTIONS.items():
        parts.append(f"## {title}")
        if title.startswith("decrema."):
            parts.append(as_markdown(title, import_module(title).__doc__))
        parts += [part for item in items for part in entry(item)]
    return "\n\n".join(parts) + "\n"


if __name__ == "__main__":
    PAGE.write_text(render(), encoding="utf-8")
