"""What all formats share: compression, encodings, recognition, limits and damaged files."""

import bz2
import contextlib
import gzip
import io
import lzma
import random
import subprocess
import sys
import tracemalloc
import warnings
import zipfile

import pytest
from support.file_samples import PAIRS, SAMPLES

from decrema import InvalidInput
from decrema.io import read


def zipped(data, names=("inner",)):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name in names:
            archive.writestr(name, data)
    return packed.getvalue()


PACKERS = [gzip.compress, bz2.compress, lzma.compress, zipped]
SAVED = {
    "plain": str.encode,
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 without a mark": lambda text: text.encode("utf-16-be"),
    "utf-32": lambda text: text.encode("utf-32"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode() + b"\x1a",
    "crcrlf": lambda text: text.replace("\n", "\r\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "padded": lambda text: ("\n" + text.replace("\n", " \n") + "\n\n").encode(),
    "unterminated": lambda text: text.rstrip().encode(),
    "coloured": lambda text: f"\x1b[1;32m{text}\x1b[0m".encode(),
    **{pack.__module__: lambda text, pack=pack: pack(text.encode()) for pack in PACKERS},
}


@pytest.mark.parametrize("format", SAMPLES)
def test_every_format_however_saved_and_named(load, format):
    for how, save in SAVED.items():
        for name in "network", "misnamed.gml":
            network = load(save(SAMPLES[format]), name)
            assert (network.format, network.num_nodes) == (format, 4), how
            assert sorted(map(sorted, network.edges.tolist())) == PAIRS, how
    assert load(SAMPLES[format], format=format).num_edges == len(PAIRS)


@pytest.mark.parametrize("format", SAMPLES)
def test_damage_raises_nothing_but_invalid_input(write, format):
    data, rng = SAMPLES[format].encode(), random.Random(format)
    damaged = [data[:end] for end in range(0, len(data), 3)]
    for _ in range(100):
        at = rng.randrange(len(data))
        patch = rng.choice([b"", b"-1", b"9" * 30, b'"', b"[", b"]", b"\n", b"\xff", b"null", b" "])
        damaged.append(data[:at] + patch + data[at + rng.randrange(4) :])
    outcomes = set()
    for content in damaged:
        with warnings.catch_warnings():
            warnings.simplefilter("error")
            warnings.filterwarnings("ignore", message=".*(network|opposite)")
            try:
                outcomes.add(type(read(write(content))).__name__)
            except InvalidInput:
                outcomes.add("refused")
    assert outcomes == {"Network", "refused"}


@pytest.mark.parametrize("pack", PACKERS)
def test_cut_archive(refused, pack):
    refused(pack(SAMPLES["table"].encode())[:-9], None, "damaged or cut short")


def test_code_pages(pairs, refused):
    western = "from,to\nKöln,Liège\n"
    assert pairs(western.encode("cp1252")) == [("Köln", "Liège")]
    mixed = western.encode() + "Liège,Gent\n".encode("cp1252")
    assert pairs(mixed) == [("Köln", "Liège"), ("Liège", "Gent")]
    cyrillic = "from,to\nОмск,Томск\n".encode("cp1251")  # noqa: RUF001
    assert len(pairs(cyrillic, warns="encoding=")) == 1
    assert pairs(cyrillic, encoding="cp1251") == [("Омск", "Томск")]
    refused(cyrillic, 2, "not valid utf-8", encoding="utf-8")
    refused(cyrillic, None, "unknown", encoding="klingon")
    refused(western.encode("utf-16")[:-1], 2, "cut short")


@pytest.mark.parametrize("encoding", ["utf-8", "cp1252", "utf-16"])
def test_colour_codes_are_dropped_in_any_encoding(pairs, encoding):
    assert pairs("from,to\n\x1b[1mKöln\x1b[0m,Bonn\n".encode(encoding)) == [("Köln", "Bonn")]


def test_garbled_edge_labels_are_told_of(load):
    text = "name,from,to\nМост,1,2\nБрод,2,3\n"  # noqa: RUF001
    load(text.encode("cp1251"), warns="encoding=")


@pytest.mark.parametrize(
    ("content", "line", "cause"),
    [
        (b"", None, "empty"),
        (b" \r\n", None, "empty"),
        (bytes(range(256)), None, "binary"),
        (b"\xd0\xcf\x11\xe0" + bytes(50), None, r"\.xlsx"),
        (zipped(b"1 2", ("a", "b")), None, "2 files"),
        ("nodedef>name\na\n", 1, "GDF"),
        ("graph G {\n a -- b\n}\n", 1, "DOT"),
        ('<?xml version="1.0"?>\n<svg/>', 2, "'svg', not GraphML"),
    ],
    ids=range(8),
)
def test_other_content(refused, content, line, cause):
    refused(content, line, cause)


def test_options_that_do_not_fit(refused):
    refused(SAMPLES["dimacs"], None, "columns= does not apply", columns=(0, 1))
    refused(SAMPLES["table"], None, "sheet= does not apply", sheet=0)
    refused(SAMPLES["table"], None, "not xlsx", format="xlsx")


def test_paths(tmp_path):
    with pytest.raises(InvalidInput, match="absent: no such file") as caught:
        read(tmp_path / "absent")
    assert isinstance(caught.value, FileNotFoundError)
    for path in tmp_path, "a\0b", 0, None:
        with pytest.raises(InvalidInput):
            read(path)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (lambda: "p tw 90000000000 1\n1 2\n", "limit"),
        (lambda: "%%MatrixMarket matrix array real general\n200000000 200000000\n1\n", "needs"),
        (lambda: "[" * 2_000_000, "nested"),
        (lambda: "graph [ " + "a [ " * 500_000, "nested"),
        (lambda: "<graphml>" + "<a>" * 500_000, "nested"),
        (lambda: "1," * 1_000_000, "at most"),
        (lambda: gzip.compress(b"1 2\n" * 250_000) * 2000, "unpacks to more"),
    ],
)
def test_excess_is_refused_in_little_memory(write, content, cause):
    path = write(content())
    with contextlib.ExitStack() as cleanup:
        tracemalloc.start()
        cleanup.callback(tracemalloc.stop)
        with pytest.raises(InvalidInput, match=cause):
            read(path)
        assert tracemalloc.get_traced_memory()[1] < 50e6


def test_a_table_loads_nothing_that_only_models_need(write):
    code = "import decrema, sys; decrema.read(sys.argv[1]); print(*sys.modules)"
    command = [sys.executable, "-c", code, write("1 2\n")]
    loaded = subprocess.run(command, capture_output=True, text=True, check=True).stdout.split()
    assert not {"logging", "subprocess", "decrema._models.grid"} & set(loaded)
