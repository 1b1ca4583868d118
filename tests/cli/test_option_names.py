"""Messages name flags under the command and keywords in Python, and leave the user's text alone."""

import ast
import re
import shlex
from pathlib import Path

import pytest

import decrema
from decrema.cli import _command, main

FILES = {
    "net.csv": "id,from,to,active,parallel\nP1,top=2,b,1,2\nP2,b,c,1,1\nP3,c,top=2,0,1\n",
    "format=x.csv": "1,2\n2,1\n2,3\n",
    "odd.csv": "node\nx columns=3\n",
    "twice.csv": "top=2\ntop=2\n",
}


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, text in FILES.items():
        Path(name).write_text(text)


@pytest.mark.parametrize(
    ("line", "said"),
    [
        ("replay net.csv odd.csv", "no node 'x columns=3'"),
        ("replay net.csv twice.csv", "node top=2 failed already, at line 1; --allow-repeats lets"),
        ("inspect format=x.csv", "Pass --opposite merge if"),
        ("inspect format=x.csv --sheet 1", "format=x.csv: --sheet does not apply"),
        ("inspect net.csv", "--include-inactive keeps"),
        ("inspect net.csv", "--circuits makes"),
        ("inspect net.csv --opposite both", "--opposite must be"),
        ("inspect net.csv --format x", "--format must be one of"),
        ("inspect net.csv --source q", "--source: there is no node 'q'"),
        ("replay net.csv odd.csv --kind x", "--kind must be one of"),
        ("simulate net.csv --strategy x", "--strategy must be one of"),
        ("screen net.csv", "or --order 2 for"),
    ],
)
def test_under_the_command(line, said, capfd):
    with pytest.raises(SystemExit):
        main(shlex.split(line))
    assert said in "".join(capfd.readouterr())
    assert "include_inactive=True keeps" in " ".join(decrema.read("net.csv").notes)


def test_no_message_spells_out_a_keyword_that_is_a_flag_too():
    flags = {each.name for command in _command().commands.values() for each in command.params}
    keyword = re.compile(rf"(?<![\w-])({'|'.join(flags)}|sources)=(?!None)")
    package, found = Path(decrema.__file__).parent, []
    for path in set(package.rglob("*.py")) - set(package.glob("report/**/*.py")):
        nodes = list(ast.walk(ast.parse(path.read_text("utf-8"))))
        docstrings = {node.value for node in nodes if isinstance(node, ast.Expr)}
        texts = (n for n in nodes if isinstance(n, ast.Constant) and n not in docstrings)
        found += [f"{path.name}:{n.lineno}" for n in texts if keyword.search(str(n.value))]
    assert not found, "these should use messages.option()"
