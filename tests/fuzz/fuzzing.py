"""What the fuzzers share: their seeds and tokens, and the start of libFuzzer."""

import sys
import tempfile
import warnings
from pathlib import Path

import atheris

sys.path.insert(0, str(Path(__file__).parents[1]))  # for the samples of the tests


def fuzz(check, seeds, tokens=()):
    """Calls `check(folder, data)` until it raises, or until libFuzzer's flags say to stop."""
    from decrema import DecremaWarning

    warnings.simplefilter("error")
    warnings.simplefilter("ignore", DecremaWarning)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "seeds").mkdir()
        for i, seed in enumerate(seeds):
            (folder / "seeds" / str(i)).write_bytes(seed)
        arguments = [*sys.argv, str(folder / "seeds")]
        if tokens:
            escaped = ("".join(f"\\x{byte:02x}" for byte in token.encode()) for token in tokens)
            (folder / "tokens").write_text("".join(f'"{token}"\n' for token in escaped))
            arguments.append(f"-dict={folder / 'tokens'}")
        atheris.Setup(arguments, lambda data: check(folder, data) if data else None)
        atheris.Fuzz()
