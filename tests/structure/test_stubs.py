"""Each stub has the names, parameters and defaults of its compiled module.

mypy's stubtest cannot read the signatures of nanobind's functions.
"""

import ast
import inspect
import re
from importlib import import_module
from pathlib import Path

import pytest

import decrema

STUBS = sorted(Path(decrema.__file__).parent.glob("_*.pyi"))


def stubbed_parameters(function):
    names = [argument.arg for argument in function.args.args if argument.arg != "self"]
    return names, [ast.literal_eval(default) for default in function.args.defaults]


def compiled_parameters(function):
    if not hasattr(function, "__nb_signature__"):
        _, *own = inspect.signature(function).parameters.values()
        return [p.name for p in own], [p.default for p in own if p.default is not p.empty]
    ((signature, _, defaults),) = function.__nb_signature__
    keywords = signature.rpartition("/")[2]
    return re.findall(r"(?<![*\w])(\w+): ", keywords), list(defaults or ())


def compare(body, compiled):
    names = set()
    for item in body:
        if isinstance(item, ast.AnnAssign) and ast.unparse(item.annotation) != "TypeAlias":
            names.add(item.target.id)
        if not isinstance(item, ast.ClassDef | ast.FunctionDef):
            continue
        member = vars(compiled)[item.name]
        if item.name in ("__enter__", "__exit__"):
            continue
        names.add(item.name)
        if isinstance(item, ast.ClassDef):
            compare(item.body, member)
        elif item.decorator_list:
            assert inspect.isdatadescriptor(member), item.name
        else:
            assert stubbed_parameters(item) == compiled_parameters(member), item.name
    assert names - {"__init__"} == {name for name in vars(compiled) if not name.startswith("__")}


@pytest.mark.parametrize("stub", STUBS, ids=lambda stub: stub.stem)
def test_stub_matches_module(stub):
    compare(ast.parse(stub.read_text("utf-8")).body, import_module(f"decrema.{stub.stem}"))
