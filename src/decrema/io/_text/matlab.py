"""The matrices that a MATLAB or Octave script writes out, and the code that may then change them.

Nothing is run. Names are whole paths, such as `mpc.bus`.
"""

import ast
import math
import operator
import re
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, NamedTuple

_COMMENT_OR_TEXT = re.compile(
    r"""[%#].*|(\.\.\.).*|(?<![\w)\]}.'])'(?:[^'\n]++|'')*+'|"[^"\n]*+\""""
)
_OUTSIDE_BRACKETS = re.compile(r"\.\.\.\n|[=~!<>]=|[=;,\n\[({]|\Z")
_INSIDE_BRACKETS = re.compile(r"[\[\](){}=]")
_NEW_ASSIGNMENT = re.compile(r"(?<!\.\.\.)\n[ \t]*+[\w.]++[ \t]*+=(?!=)")
_NEARBY = 200  # characters in which a target is looked for, so that no search is quadratic
_TARGET = re.compile(
    r"(?<![\w.])(\w++(?:\.\w++)*+)((?:\s*+\.?(?:\(\)|\{\})|\.\w++)*+)\s*+([-+*/^.|&]*+)\s*+\Z"
)
_BRANCHING = re.compile(r"(if|for|parfor|while|do|switch|try|return|function)\b")
_RUNS_OTHER_CODE = re.compile(r"(eval|evalc|evalin|assignin|run|source|load)\b|[A-Za-z]\w*+\Z")
_IDLE = re.compile(r"(end\w*|else|otherwise|catch|break|continue|clear|clc|tic|toc|define_\w+)\Z")
_MATRIX = re.compile(r"\[([^\[\]]*+)\]")
_VARIABLE = re.compile(r"(?<![\w.])(?!Inf\b|NaN\b)[A-Za-z]")
_SPACED_OPERATOR = re.compile(r"(?<!\s)(?:\s*+([*/^])\s*+|\s*+([-+])\s++)")
_NEEDS_JOINING = re.compile(r"[*/^(]|[-+]\s")
_CONSTANTS = {"pi": math.pi, "Inf": math.inf, "inf": math.inf, "true": 1.0, "false": 0.0}
_OPERATORS: dict[type, Callable[..., float]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: math.pow,
    ast.USub: operator.neg,
    ast.UAdd: operator.pos,
}


class Matrix(NamedTuple):
    body: str  # between its brackets
    line: int  # where the body begins
    order: int  # of its statement among all

    def rows(self) -> tuple[list[list[str]], list[int]]:
        """The fields of each row, and the line of each."""
        rows, lines = [], []
        has_expressions = _NEEDS_JOINING.search(self.body) is not None
        continued = ""
        for line, text in enumerate(self.body.split("\n"), start=self.line):
            if text.endswith("..."):
                continued += text[:-3] + " "
                continue
            for row in (continued + text).split(";"):
                if has_expressions and _NEEDS_JOINING.search(row):
                    row = _joined(row)
                if fields := row.replace(",", " ").split():
                    rows.append(fields)
                    lines.append(line)
            continued = ""
        return rows, lines


class Edit(NamedTuple):
    """An assignment of anything but a matrix that is written out."""

    subscript: str | None  # None if any part of the variable may change
    value: str
    line: int
    order: int
    is_closed: bool = True


@dataclass
class _Part:
    """A statement's text before, between or after its equals signs."""

    start: int
    text: str = ""
    outline: str = ""  # the text with its brackets emptied
    inside: str = ""  # of the last brackets
    is_closed: bool = True


class Script:
    """What each variable is given. `edits[""]` are the statements that may change any variable."""

    def __init__(self, text: str) -> None:
        self.matrices: dict[str, Matrix] = {}
        self.edits: dict[str, list[Edit]] = defaultdict(list)
        self.result: str | None = None  # the name of the function's one output
        self.unclosed_line: int | None = None
        self._is_straight = True  # every statement so far is certain to run, once
        code = _without_comments(text)
        line, counted_to = 1, 0
        for order, parts in enumerate(_statements(code)):
            line += code.count("\n", counted_to, parts[0].start)
            counted_to = parts[0].start
            self._take(parts, line, order)

    def _take(self, parts: list[_Part], line: int, order: int) -> None:
        opening = parts[0].outline.strip()
        if not parts[-1].is_closed:
            self.unclosed_line = self.unclosed_line or line
        if keyword := _BRANCHING.match(opening):
            is_heading = keyword[0] == "function" and not self.matrices
            self._is_straight &= is_heading
            if is_heading and len(parts) > 1:
                outputs = re.findall(r"\w+", parts[0].text)[1:]
                self.result = outputs[0] if len(outputs) == 1 else None
            if keyword[0] == "function":
                return
        elif len(parts) == 1 and _RUNS_OTHER_CODE.match(opening) and not self._is_idle(opening):
            self.edits[""].append(Edit(None, opening, line, order))
        for target, value in pairwise(parts):
            self._assign(target, value, line, order)
            line += target.text.count("\n")

    def _is_idle(self, statement: str) -> bool:
        is_variable = statement in self.edits or statement in self.matrices
        return is_variable or statement == self.result or _IDLE.match(statement) is not None

    def _assign(self, target: _Part, value: _Part, line: int, order: int) -> None:
        text = value.text.strip()
        while text.startswith("...") and len(value.text) - len(text) < _NEARBY:
            text = text[3:].lstrip()
        edit = Edit(None, text, line, order, value.is_closed)
        if target.outline.rstrip().endswith("[]"):
            if not text.startswith("idx_"):  # which gives MATPOWER's names their usual values
                for name in re.findall(r"\w++(?:\.\w++)*+", target.inside):
                    self.edits[name].append(edit)
            return
        if not (found := _TARGET.search(target.outline[-_NEARBY:])):
            return
        name, subscripts, operation = found.groups()
        replaces = not subscripts and not operation
        if replaces and (self._is_straight or name not in self.matrices):
            literal = _MATRIX.fullmatch(text)
            if literal and not (name in self.matrices and _VARIABLE.search(text)):
                above = target.text.count("\n") + value.text.count("\n", 0, value.text.index("["))
                self.matrices[name], self.edits[name] = Matrix(literal[1], line + above, order), []
                return
            if "." in name and "." not in text and text in self.matrices:
                self.matrices[name] = self.matrices[text]._replace(order=order)
                self.edits[name] = self.edits[text]
                return
        if subscripts.strip() == "()" and not re.fullmatch(r"\[\s*+\]|''", text):  # no deletion
            edit = edit._replace(subscript=target.inside.replace("...\n", " "))
        self.edits[name].append(edit._replace(value=operation + text))


def constant(field: str) -> float:
    """The value of a number, or of arithmetic on numbers such as `50/3`; else NaN."""
    try:
        return float(field)
    except ValueError:
        # The length bounds the depth. MATLAB and Python group a chain of powers differently.
        if len(field) > 60 or field.count("^") > 1 or not re.fullmatch(r"[\w.+\-*/^()]+", field):
            return math.nan
    try:
        spelled = re.sub(r"(?<=[\d.])[dD](?=[-+\d])", "e", field).replace("^", "**")
        return _value(ast.parse(spelled, mode="eval").body)
    except (SyntaxError, ValueError, ArithmeticError, KeyError):
        return math.nan


def _value(node: Any) -> float:
    match node:
        case ast.Constant(int() | float() as number):
            return float(number)
        case ast.Name(name):
            return _CONSTANTS[name]
        case ast.UnaryOp(sign, operand):
            return _OPERATORS[type(sign)](_value(operand))
        case ast.BinOp(left, sign, right):
            return _OPERATORS[type(sign)](_value(left), _value(right))
        case ast.Call(ast.Name("sqrt"), [argument]):
            return math.sqrt(_value(argument))
    return math.nan


def _without_comments(text: str) -> str:
    """The code on its own lines, without comments and without the content of strings."""
    lines = text.split("\n")
    depth = 0
    for i, line in enumerate(lines):
        if depth or "%" in line or "#" in line or "'" in line or '"' in line or "..." in line:
            mark = line.strip()
            depth += mark in ("%{", "#{")
            lines[i] = "" if depth else _COMMENT_OR_TEXT.sub(_code_of, line)
            depth -= depth > 0 and mark in ("%}", "#}")
    return "\n".join(lines)


def _code_of(found: re.Match[str]) -> str:
    return "''" if found[0][0] in "'\"" else found[1] or ""


def _statements(code: str) -> Iterator[list[_Part]]:
    parts, offset = [_Part(0)], 0
    while mark := _OUTSIDE_BRACKETS.search(code, offset):
        part, sign = parts[-1], mark[0]
        if len(part.outline) > 4 * _NEARBY:  # only its two ends are looked at
            part.outline = part.outline[:_NEARBY] + part.outline[-_NEARBY:]
        part.outline += code[offset : mark.start()]
        offset = mark.end()
        if sign in ("[", "(", "{"):
            offset, part.is_closed = _after_brackets(code, offset)
            part.inside = code[mark.end() : offset - 1]
            part.outline += sign + code[offset - 1] * part.is_closed
        elif len(sign) > 1:
            part.outline += " "
        else:
            part.text = code[part.start : mark.start()]
            if sign == "=":
                parts.append(_Part(offset))
                continue
            if len(parts) > 1 or part.outline.strip():
                yield parts
            if not sign:
                return
            parts = [_Part(offset)]


def _after_brackets(code: str, offset: int) -> tuple[int, bool]:
    """Where brackets that are open at `offset` end, and whether it is because they are closed."""
    depth = 1
    for mark in _INSIDE_BRACKETS.finditer(code, offset):
        if mark[0] != "=":
            depth += 1 if mark[0] in "[({" else -1
            if not depth:
                return mark.end(), True
            continue
        line_end = code.rfind("\n", max(offset, mark.start() - _NEARBY), mark.start())
        if line_end >= 0 and _NEW_ASSIGNMENT.match(code, line_end):
            return line_end, False
    return len(code), False


def _joined(row: str) -> str:
    """The row with each expression, such as `135 / sqrt(3)`, as one field."""
    letters, depth = [], 0
    for letter in _SPACED_OPERATOR.sub(lambda found: found[1] or found[2], row):
        depth += (letter == "(") - (letter == ")")
        if depth <= 0 or not letter.isspace():
            letters.append("|" if depth > 0 and letter == "," else letter)
    return "".join(letters)
