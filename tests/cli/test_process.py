"""The command as a process: pipes, a terminal, signals, and packages that are not installed."""

import json
import os
import re
import signal
import subprocess
import sys
from contextlib import suppress
from functools import partial
from pathlib import Path

import pytest

DECREMA = [sys.executable, "-m", "decrema"]
PIPED = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX pipes and signals")


@pytest.fixture(autouse=True)
def ring(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("ring.txt").write_text("".join(f"{v} {(v + 1) % 5000}\n" for v in range(5000)))


def test_a_simulator_can_wait_for_each_answer():
    command = [*DECREMA, "replay", "ring.txt", "-", "--json", "-o", "steps.csv"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, **PIPED) as process:
        for line, components in ("# storm\n0,1", 1), ("\n9 10", 2), ("5", 3):
            print(line, file=process.stdin, flush=True)
            assert json.loads(process.stdout.readline())["num_components"] == components
        process.communicate()
    assert process.returncode == 0
    assert len(Path("steps.csv").read_text().splitlines()) == 4


def test_a_bad_line_ends_the_stream_after_the_answers_so_far():
    ended = subprocess.run([*DECREMA, "replay", "ring.txt", "-"], input="0 1\n0 x\n1 2\n", **PIPED)
    assert (ended.returncode, len(ended.stdout.splitlines())) == (1, 2)
    assert ended.stderr.splitlines()[-1].startswith("error: line 2: there is no node 'x'")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_stream_is_decoded_as_a_file_is(encoding):
    Path("cafes.csv").write_text("from,to\nCafé,Zoë\n", "utf-8")
    command = [*DECREMA, "replay", "cafes.csv", "-", "--json"]
    ended = subprocess.run(command, input="Zoë\r\n".encode(encoding), capture_output=True)
    assert json.loads(ended.stdout)["node"] == "Zoë"


@posix_only
def test_a_network_can_come_through_a_pipe():
    ended = subprocess.run([*DECREMA, "inspect", "-", "--json"], input="1 2\n2 3\n", **PIPED)
    assert json.loads(ended.stdout)["num_bridges"] == 2


@posix_only
@pytest.mark.parametrize("line", ["replay ring.txt ring.txt", "inspect ring.txt", "--help"])
def test_a_closed_pipe_is_a_quiet_end(line):
    reader, writer = os.pipe()
    os.close(reader)
    ended = subprocess.run([*DECREMA, *line.split()], stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert ended.returncode == 0
    assert all(line.startswith(b"note: ") for line in ended.stderr.splitlines())


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs /dev/full")
def test_a_full_disk_is_one_line():
    with Path("/dev/full").open("w") as full:
        ended = subprocess.run([*DECREMA, "inspect", "ring.txt"], **PIPED | {"stdout": full})
    assert (ended.returncode, ended.stderr) == (1, "error: No space left on device\n")


@posix_only
def test_a_terminal_shows_progress_and_ctrl_c_ends_everything_quietly():
    screen, terminal = os.openpty()
    command = [*DECREMA, "simulate", "ring.txt", "--runs", "99999999", "-j", "2", "-o", "out.csv"]
    environment = os.environ | {"TERM": "xterm", "TMPDIR": os.getcwd()}
    # These tests may themselves be a background job, which ignores Ctrl-C.
    listen = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)
    process = subprocess.Popen(
        command, stderr=terminal, start_new_session=True, env=environment, preexec_fn=listen
    )
    os.close(terminal)
    shown = b""
    while b"Runs" not in shown:
        shown += os.read(screen, 4096)
    os.killpg(process.pid, signal.SIGINT)
    with suppress(OSError):  # the terminal closes only when the workers have ended too
        while more := os.read(screen, 4096):
            shown += more
    os.close(screen)
    assert process.wait() == 130
    assert b"Traceback" not in shown
    assert os.listdir() == ["ring.txt"]


STEERING = "a\x1bc\x07\x9b2J\x7f\u202eb"


@posix_only
@pytest.mark.parametrize("form", ["--csv", "--json", "--top=5"])
@pytest.mark.parametrize("line", [["inspect"], ["replay", "-", "--watch", STEERING, "c"]])
def test_a_label_cannot_steer_a_terminal_and_is_exact_in_a_pipe(line, form):
    Path("odd.json").write_text(
        json.dumps({"nodes": ["c", STEERING, "d"], "links": [["c", STEERING], [STEERING, "d"]]})
    )
    command = [*DECREMA, line[0], "odd.json", *line[1:], form]
    typed = f"{STEERING},d\n".encode()
    screen, terminal = os.openpty()
    environment = os.environ | {"TERM": "dumb", "PYTHONUTF8": "1"}
    subprocess.run(
        command, input=typed, stdout=terminal, stderr=terminal, env=environment, check=True
    )
    os.close(terminal)
    shown = b""
    with suppress(OSError):
        while more := os.read(screen, 4096):
            shown += more
    os.close(screen)
    assert shown.decode().replace("\r\n", "").isprintable()
    if form == "--json":
        assert json.dumps(STEERING).replace("\x7f", "\\u007f") in shown.decode()
    if form == "--csv":
        assert STEERING in subprocess.run(command, input=typed, capture_output=True).stdout.decode()


@pytest.mark.skipif(sys.platform != "linux", reason="needs a limit on memory")
@pytest.mark.parametrize(
    "header",
    ["p tw {0} 0", "{0} 0 0", "%%MatrixMarket matrix coordinate pattern general\n{0} {0} 0"],
)
def test_declared_nodes_that_cannot_fit_are_refused_by_name_and_count(header):
    import resource

    Path("big.graph").write_text(header.format(268_000_000) + "\n")
    ended = subprocess.run(
        [*DECREMA, "inspect", "big.graph"],
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_DATA, (4 << 30, 4 << 30)),
        **PIPED,
    )
    assert ended.returncode == 1
    assert re.fullmatch(r"error: big.graph, line .*268,000,000 nodes.* GB\n", ended.stderr)


@pytest.mark.parametrize(
    ("line", "complaint"),
    [
        ("demo", None),
        ("replay ring.txt ring.txt --report ring.html", None),
        ("inspect ring.txt --plot ring.png", "pip install matplotlib"),
        ("simulate ring.txt --scheduler unused://", "pip install distributed"),
    ],
)
def test_without_the_optional_packages(line, complaint):
    absent = ["matplotlib", "pandas", "dask", "distributed", "scipy", "networkx", "igraph"]
    script = f"import sys; sys.modules.update(dict.fromkeys({absent})); "
    script += "from decrema.cli import main; main()"
    ended = subprocess.run([sys.executable, "-c", script, *line.split()], **PIPED)
    assert ended.returncode == (1 if complaint else 0)
    if complaint:
        (only_line,) = ended.stderr.splitlines()
        assert complaint in only_line
