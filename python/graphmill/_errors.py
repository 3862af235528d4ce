"""An exception for each of the command's exit statuses."""
from typing import Any


class Error(Exception):
    """The base of all that graphmill raises. By itself, an internal fault."""

    status = 1


class UsageError(Error, ValueError):
    """An option out of range, or a node that the graph does not have."""

    status = 2


class InputError(Error):
    """An input that is missing or malformed, or a graph that the analysis is not defined on."""

    status = 3


class DamagedError(Error):
    """A stored graph that fails its checks, or comes from a newer release."""

    status = 4


class IoError(Error, OSError):
    """The system refused a read, a write or memory, or a disk is full."""

    status = 5


class LockedError(Error):
    """Another run is writing the same graph or result."""

    status = 6


class NotConvergedError(Error):
    """The limit on rounds ended the run. ``result`` is what the call would have returned."""

    status = 7
    result: Any = None


class GraphmillWarning(UserWarning):
    """What the command prints as a warning, such as a doubt about how an input was read."""


def error_for(status: int, message: str) -> Error:
    kinds = {kind.status: kind for kind in Error.__subclasses__() if kind.__module__ == __name__}
    return kinds.get(status, Error)(message or "the reader of the output has closed it")
