"""Packages that only some files and calls need."""

from importlib import import_module
from types import ModuleType

from decrema.errors import MissingPackage


def require(module: str, needed_by: str, package: str | None = None) -> ModuleType:
    """The module, or one line on how to get it. `package` is pip's name for it, if that differs."""
    top = module.partition(".")[0]
    try:
        return import_module(module)
    except ImportError as error:
        message = f"{needed_by} needs {package or top}: pip install {package or top}"
        if (error.name or "").partition(".")[0] != top or type(error) is ImportError:
            message += f" ({str(error).partition(chr(10))[0]})"  # it is there, but does not load
        raise MissingPackage(message, name=top) from None
