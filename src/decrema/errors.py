"""The exceptions and the warning that decrema raises."""


class DecremaError(Exception):
    """Base of every error that decrema raises."""


class _NotFound(DecremaError, KeyError):
    # KeyError would print its message in quotes.
    __str__ = Exception.__str__


class NodeNotFound(_NotFound):
    """A node is unknown or out of range, or is removed for a second time."""


class EdgeNotFound(_NotFound):
    """An edge is unknown or out of range, or is removed for a second time."""


class InvalidInput(DecremaError, ValueError):
    """An argument or a file cannot be used; the message names the cause."""


class MissingPackage(ImportError, InvalidInput):
    """This file or call needs an optional package; the message says how to install it."""


class GraphUnavailable(DecremaError, RuntimeError):
    """A graph is in use by another thread, or ran out of memory in the middle of a change."""


class DecremaWarning(UserWarning):
    """The input was accepted, but may not mean what its author intended."""
