"""Every name that 0.1.0 exported or documented is still there, and takes the same calls."""

import ast
import dataclasses
import inspect
import json
from functools import cached_property
from importlib import import_module
from pathlib import Path

import pytest

RECORD = Path(__file__).parent / "recorded" / "names.json"
NAMES = json.loads(RECORD.read_text()) if __name__ != "__main__" else {}
POSITIONAL = ("POSITIONAL_ONLY", "POSITIONAL_OR_KEYWORD")


def parameters(function):
    """The name, kind and default of each; None where compiled code shows no signature."""
    try:
        own = inspect.signature(function).parameters.values()
    except (TypeError, ValueError):
        return None
    listed = [[p.name, p.kind.name, None if p.default is p.empty else repr(p.default)] for p in own]
    if listed and all(kind.startswith("VAR_") for _, kind, _ in listed):
        return None
    return [each for each in listed if each[0] != "self"]


def assert_takes_the_same_calls(function, released):
    present = parameters(function)
    assert present is not None
    by_name = {name: (place, kind, default) for place, (name, kind, default) in enumerate(present)}
    for place, (name, kind, default) in enumerate(released):
        assert name in by_name
        new_place, new_kind, new_default = by_name.pop(name)
        assert new_kind in (kind, "POSITIONAL_OR_KEYWORD"), name
        assert kind not in POSITIONAL or new_place == place, name
        assert default is None or new_default == default, name
    for name, (_, kind, default) in by_name.items():
        assert default is not None or kind.startswith("VAR_"), f"{name} is newly required"


def find(path):
    module, _, name = path.rpartition(".")
    return getattr(import_module(module), name)


@pytest.mark.parametrize("path", NAMES)
def test_a_released_name_is_as_it_was(path):
    released, item = NAMES[path], find(path)
    for other in released.get("also", ()):
        assert find(other) is item, other
    if "values" in released:
        assert set(released["values"]) <= set(item)
    if released.get("parameters") is not None:
        assert_takes_the_same_calls(item, released["parameters"])
    assert set(released.get("bases", ())) <= {b.__name__ for b in getattr(item, "__mro__", ())}
    if "tuple" in released:
        assert list(item._fields[: len(released["tuple"])]) == released["tuple"]
    for name in released.get("fields", ()):
        assert hasattr(item, name) or name in {field.name for field in dataclasses.fields(item)}
    for name, member in released.get("members", {}).items():
        assert callable(getattr(item, name)) == (member != "property"), name
        if isinstance(member, list):
            assert_takes_the_same_calls(getattr(item, name), member)


def test_programs_can_still_unpack_a_weak_point():
    assert list(find("decrema.WeakPoint")._fields) == NAMES["decrema.WeakPoint"]["tuple"]


@pytest.mark.parametrize("name", ["generators", "io", "model", "report", "studies", "errors"])
def test_a_module_is_an_attribute_of_the_package(name):
    assert getattr(import_module("decrema"), name) is import_module(f"decrema.{name}")


@pytest.mark.parametrize("module", ["decrema", "decrema.io", "decrema.report", "decrema.studies"])
def test_a_star_import_gives_the_released_names(module):
    paths = [path.rpartition(".") for path in NAMES]
    released = {name for owner, _, name in paths if owner == module} - {"__version__"}
    assert released <= set(import_module(module).__all__)


@pytest.mark.parametrize("kind", ["DecrementalGraph", "SupplyNetwork"])
def test_compiled_methods_take_their_arguments_by_name(kind):
    arguments = {"u": 0, "v": 1, "i": 0}
    for name, keywords in NAMES[f"decrema.{kind}"]["keywords"].items():
        sources = [[0]] if kind == "SupplyNetwork" else []
        by_name, by_place = (find(f"decrema.{kind}")([(0, 1), (1, 2)], *sources) for _ in range(2))
        answer = getattr(by_name, name)(**{word: arguments[word] for word in keywords})
        assert repr(answer) == repr(getattr(by_place, name)(*map(arguments.get, keywords)))
        assert by_name.num_edges == by_place.num_edges


def described(item):
    if isinstance(item, tuple):
        return {"values": item}
    if not inspect.isclass(item):
        return {"parameters": parameters(item)} if callable(item) else {}
    bases = [base.__name__ for base in item.__mro__[1:] if base.__module__ != "decrema._core"]
    entry = {"bases": [name for name in bases if name[0] != "_" and name != "object"]}
    # The other classes are only ever returned or raised.
    built = ("DecrementalGraph", "SupplyNetwork", "Network", "Division", "LiveReplay", "WeakPoint")
    if item.__name__ in (*built, "Square", "BicapacitatedGraph", "Cell"):
        entry["parameters"] = parameters(item)
    if hasattr(item, "_fields"):
        entry["tuple"] = item._fields
    if dataclasses.is_dataclass(item):
        entry["fields"] = [field.name for field in dataclasses.fields(item)]
    entry["fields"] = [*entry.get("fields", ()), *getattr(item, "__members__", ())]
    entry["members"], entry["keywords"] = {}, {}
    compiled = {}
    if item.__name__ == "DecrementalGraph":
        stub = Path(inspect.getfile(item)).with_name("_core.pyi").read_text()
        functions = (n for n in ast.walk(ast.parse(stub)) if isinstance(n, ast.FunctionDef))
        compiled = {node.name: [each.arg for each in node.args.args[1:]] for node in functions}
    for owner in item.__mro__:
        for name, member in vars(owner).items() if owner.__module__.startswith("decrema") else ():
            if name[0] == "_" and name not in ("__len__", "__iter__", "__contains__"):
                continue
            if isinstance(member, property | cached_property):
                entry["members"][name] = "property"
            elif callable(function := getattr(item, name)):
                own = None if name[0] == "_" else parameters(function)
                words = compiled.get(name, ()) if own is None else [each[0] for each in own]
                # Calls on single nodes and edges may move into compiled code, or out of it.
                if item.__name__ in built[:2] and name[0] != "_" and set() < set(words) <= {*"uvi"}:
                    entry["keywords"][name], own = words, None
                entry["members"][name] = own or "method"
    return entry


def record():
    names = {}
    for owner in "", ".io", ".report", ".studies", ".generators", ".model":
        module = import_module(f"decrema{owner}")
        own = [n for n, x in vars(module).items() if getattr(x, "__module__", 0) == module.__name__]
        for name in getattr(module, "__all__", [name for name in own if name[0] != "_"]):
            item = getattr(module, name)
            home = "decrema.io.reader" if name == "FORMATS" else getattr(item, "__module__", None)
            also = [f"{home}.{name}"] if home not in (None, module.__name__) else []
            names[f"{module.__name__}.{name}"] = described(item) | {"also": also}
    names["decrema.__version__"] = names["decrema.cli.main"] = {}
    lines = (f"{json.dumps(path)}: {json.dumps(entry)}" for path, entry in names.items())
    RECORD.write_text("{\n" + ",\n".join(lines) + "\n}\n")


if __name__ == "__main__":
    record()
