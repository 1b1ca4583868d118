"""Workers on a `concurrent.futures` executor: the caller's, or a pool of processes."""

import hashlib
import os
import pickle
import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Any

from decrema.errors import DecremaError
from decrema.studies._workers.tasks import Study, Workers


@contextmanager
def process_workers(study: Study, count: int) -> Iterator[Workers]:
    """Workers in new processes, which end with the block."""
    from concurrent.futures import ProcessPoolExecutor

    # A script's background job ignores Ctrl-C, and so must its workers.
    ignores = signal.getsignal(signal.SIGINT) == signal.SIG_IGN
    pool = ProcessPoolExecutor(count, initializer=_end_with_parent, initargs=(ignores,))
    with executor_workers(study, pool, count, own=True) as workers:
        yield workers


def _end_with_parent(ignores_interrupts: bool) -> None:
    """Makes a worker process end silently on Ctrl-C, and when its parent is killed."""
    from multiprocessing import parent_process

    def wait() -> None:
        if parent := parent_process():
            parent.join()
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN if ignores_interrupts else signal.SIG_DFL)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    threading.Thread(target=wait, daemon=True).start()


@contextmanager
def executor_workers(
    study: Study, executor: Any, count: int, own: bool = False
) -> Iterator[Workers]:
    # An executor cannot address one worker. So the study waits in a file, which each worker reads
    # once. A worker on another machine says that it cannot, and the task is sent again with it.
    from concurrent.futures import BrokenExecutor
    from tempfile import TemporaryDirectory

    pickled = pickle.dumps(study, pickle.HIGHEST_PROTOCOL)
    digest = hashlib.sha256(pickled).digest()
    unfinished: set[Any] = set()

    def start(task: Any) -> Callable[[], Any]:
        future = executor.submit(_answer_by_file if own else _answer, digest, path, task)
        unfinished.add(future)

        def wait() -> Any:
            reply = future.result()
            unfinished.discard(future)
            answered, answer = _collect(reply) if own else reply
            return (
                answer if answered else executor.submit(_answer, digest, pickled, task).result()[1]
            )

        return wait

    with ExitStack() as stack:
        path = Path(stack.enter_context(TemporaryDirectory(prefix="decrema-")), "study")
        path.write_bytes(pickled)
        try:
            yield Workers(count, start)
        except BrokenExecutor:
            raise DecremaError("a worker ended early; if memory ran out, use fewer jobs") from None
        finally:
            if own:
                executor.shutdown(cancel_futures=True)
            for future in unfinished:
                future.cancel()


# A graph serves one thread at a time, so each thread has its own runner: that of its latest study.
_this_worker = threading.local()


def _answer(digest: bytes, study: Path | bytes, task: Any) -> tuple[bool, Any]:
    """Runs on a worker: whether it has the study, and if so the task's answer."""
    if getattr(_this_worker, "digest", None) != digest:
        pickled = study if isinstance(study, bytes) else b""
        if isinstance(study, Path):
            with suppress(OSError):
                pickled = study.read_bytes()
        if hashlib.sha256(pickled).digest() != digest:
            return False, None
        _this_worker.runner = pickle.loads(pickled)()
        _this_worker.digest = digest
    return True, _this_worker.runner(task)


def _answer_by_file(digest: bytes, study: Path, task: Any) -> Path:
    """A process pool waits for ever if a worker dies halfway through a long reply, as on Ctrl-C.

    The name of a file is short enough to arrive whole or not at all.
    """
    reply = study.with_name(os.urandom(8).hex())
    reply.write_bytes(pickle.dumps(_answer(digest, study, task), pickle.HIGHEST_PROTOCOL))
    return reply


def _collect(reply: Path) -> Any:
    pickled = reply.read_bytes()
    reply.unlink()
    return pickle.loads(pickled)
