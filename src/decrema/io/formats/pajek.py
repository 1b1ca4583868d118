"""Pajek's networks: vertices, and then edges or arcs as pairs, as lists or as a matrix."""

import math
import re

import numpy as np

from decrema._support.messages import shown
from decrema.io._format import Format, opens_with
from decrema.io._parsed import ParsedNetwork
from decrema.io._text.source import Source
from decrema.io._text.values import number
from decrema.io.formats._names import names_in

_WORD = re.compile(r'"((?:[^"\\]|\\.)*+)"?|(\S+)')
_OF_PROJECT = ("*network", "*partition", "*vector", "*permutation", "*cluster", "*hierarchy")


def parse(source: Source) -> ParsedNetwork:
    network = _Network(source)
    for line, text in enumerate(source.data.decode().split("\n"), start=1):
        words = [quoted or bare for quoted, bare in _WORD.findall(text)]
        if not words or text.lstrip().startswith(("%", "#")):
            continue
        if not text.lstrip().startswith("*"):
            network.add_row(words, line)
        elif words[0].lower() not in _OF_PROJECT:
            network.start_section(words, line)
        elif network.size is not None:
            if re.search(rb"(?im)^[ \t]*+\*network\b", source.data.split(b"\n", line - 1)[-1]):
                source.warn("only the first network in the file was read", line)
            break
    return network.parsed()


class _Network:
    def __init__(self, source: Source) -> None:
        self.size: int | None = None
        self._source = source
        self._section = ""
        self._first_mode = 0  # the number of its vertices, in a network of two
        self._vertices: dict[int, list[str]] = {}
        self._by_label: dict[str, int | None] = {}  # None if several have it
        self._ends: list[tuple[int, int]] = []
        self._is_arc: list[bool] = []
        self._matrix: list[str] = []

    def start_section(self, words: list[str], line: int) -> None:
        self._end_matrix(line)
        self._section = words[0][1:].lower().replace("links", "edges")  # as Infomap has them
        if self._section == "vertices" and self.size is None:
            counts = [int(word) for word in words[1:3] if re.fullmatch("[0-9]{1,18}", word)]
            if not counts or counts[0] < counts[-1]:
                raise self._source.error("*Vertices must be followed by their number", line)
            self._source.check_declared_nodes(counts[0], line)
            self.size, self._first_mode = counts[0], sum(counts[1:])
        elif self._section not in ("edges", "arcs", "edgeslist", "arcslist", "matrix"):
            raise self._source.error(f"the section {shown(words[0])} does not belong here", line)
        elif self.size is None:
            raise self._source.error("*Vertices must come first", line)

    def add_row(self, words: list[str], line: int) -> None:
        if self._section == "vertices":
            if (vertex := self._vertex(words[0], line)) in self._vertices:
                raise self._source.error(f"vertex {vertex + 1} is declared twice", line)
            self._vertices[vertex] = words[1:]
            for label in words[1:2]:
                self._by_label[label] = None if label in self._by_label else vertex
        elif self._section == "matrix":
            self._matrix += words
        elif not self._section:
            raise self._source.error("*Vertices must come first", line)
        else:
            is_list = self._section.endswith("list")
            words = words[1:] if re.fullmatch("[0-9]+:", words[0]) else words  # a relation's number
            if len(words) < 2 and not is_list:
                raise self._source.error("this edge lacks an end", line)
            tail = self._vertex(words[0], line)
            for word in words[1:] if is_list else words[1:2]:
                self._ends.append((tail, self._vertex(word.lstrip("-" * is_list), line)))
                self._is_arc.append(self._section.startswith("arcs"))

    def parsed(self) -> ParsedNetwork:
        source, size = self._source, self.size
        self._end_matrix(source.last_line)
        if size is None or self._section == "vertices":
            cause = "there are no *Edges or *Arcs: the file may be cut short"
            if size is None or 0 < len(self._vertices) < size:
                raise source.error(cause, source.last_line)
            source.warn(cause, source.last_line)
        edges = np.array(self._ends, dtype=np.int32).reshape(-1, 2)
        parsed = ParsedNetwork(range(1, size + 1), edges, identifies_edges=True)
        parsed.set_directions(np.array(self._is_arc, dtype=bool))
        if len(self._vertices) == size:
            rows = [[*self._vertices[vertex], "", "", ""] for vertex in range(size)]
            if names := names_in(source, [row[0] for row in rows]):
                parsed.nodes = names
            elif any(row[0] for row in rows):
                source.notes.append("nodes go by their numbers, since not each has its own label")
            # Pajek's y grows downwards.
            points = np.array([(number(row[1]), 1 - number(row[2])) for row in rows]).reshape(-1, 2)
            parsed.positions = np.where(np.isnan(points).any(axis=1)[:, None], math.nan, points)
        return parsed

    def _vertex(self, word: str, line: int) -> int:
        if not re.fullmatch("[0-9]{1,18}", word) or not 1 <= int(word) <= (self.size or 0):
            vertex = None if word.isdigit() else self._by_label.get(word)
            if vertex is not None and self._section != "vertices":
                return vertex
            cause = f"expected a vertex from 1 to {self.size:,}, not {shown(word)}"
            raise self._source.error(cause, line)
        return int(word) - 1

    def _end_matrix(self, line: int) -> None:
        if self._section != "matrix" or self.size is None:
            return
        shape = (self._first_mode or self.size, self.size - self._first_mode)
        values = np.array(list(map(number, self._matrix)))
        if len(values) != math.prod(shape) or np.isnan(values).any():
            raise self._source.error(f"the matrix must hold {shape[0]} by {shape[1]} numbers", line)
        arcs = np.argwhere(values.reshape(shape)) + np.array([0, self._first_mode])
        self._ends += map(tuple, arcs.tolist())
        self._is_arc += [True] * len(arcs)
        self._matrix = []


FORMAT = Format(
    "pajek", parse, signature=opens_with(rb"(\s++|[%#].*+)*+\*(vertices|network)\b"), priority=1
)
