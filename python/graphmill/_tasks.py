"""Waiting for work that goes on outside the interpreter: its progress, its warnings and Ctrl-C."""
from __future__ import annotations

import os
import sys
import warnings

from . import _native
from ._errors import GraphmillWarning, NotConvergedError, error_for

_PAUSE_SECONDS = 0.05
_USUAL_WIDTH = 80


def bar_width() -> int:
    """The room for a progress bar on standard error, or 0 if that is neither a terminal nor a notebook."""
    if type(sys.stderr).__module__.startswith("ipykernel"):
        return _USUAL_WIDTH
    try:
        width = os.get_terminal_size(sys.stderr.fileno()).columns or _USUAL_WIDTH
    except (AttributeError, OSError, ValueError):
        return 0
    return 0 if os.environ.get("TERM") == "dumb" else width - 1


class _Display:
    """Standard error. A bar is erased with spaces, since notebooks know few control sequences."""

    def __init__(self) -> None:
        self._drawn = 0

    def draw_bar(self, line: str) -> None:
        if line or self._drawn:
            print("\r" + line.ljust(self._drawn), end="" if line else "\r", file=sys.stderr, flush=True)
        self._drawn = len(line)

    def show(self, kind: str, text: str) -> None:
        self.draw_bar(text if kind == "bar" else "")
        if kind == "note":
            print(text, file=sys.stderr)
        if kind == "warning":
            warnings.warn(text, GraphmillWarning, stacklevel=depth_of_user())


def depth_of_user() -> int:
    """The stack level of the first caller outside this package, for a warning given by our caller."""
    frame, depth = sys._getframe(1), 1
    while frame.f_back is not None and frame.f_globals.get("__package__") == __package__:
        frame, depth = frame.f_back, depth + 1
    return depth


def finish(task: _native.Task) -> None:
    """Wait for `task`, and raise its failure. Not converging is left to the caller, who has a result to go with it."""
    display = _Display()
    try:
        ended = False
        while not ended:
            ended = task.wait(_PAUSE_SECONDS)
            for kind, text in task.take_messages():
                display.show(kind, text)
    except BaseException:
        # It stops within moments, keeps its checkpoint and lets go of its locks.
        task.cancel()
        while not task.wait(_PAUSE_SECONDS):
            pass
        raise
    finally:
        display.draw_bar("")
    if task.status() not in (0, NotConvergedError.status):
        raise error_for(task.status(), task.message())
