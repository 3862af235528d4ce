"""Graph analyses on one machine, for graphs far larger than its memory.

There is one function for each command of ``graphmill``, with its options as keywords::

    graph = graphmill.import_graph("links.txt.gz", "links.graph", memory="1G")
    ranks = graphmill.pagerank(graph, top=100)
    ranks.to_pandas()
"""
# flake8: noqa: F401, F403
from ._commands import *
from ._errors import DamagedError as DamagedError
from ._errors import Error as Error
from ._errors import GraphmillWarning as GraphmillWarning
from ._errors import InputError as InputError
from ._errors import IoError as IoError
from ._errors import LockedError as LockedError
from ._errors import NotConvergedError as NotConvergedError
from ._errors import UsageError as UsageError
from ._graph import Graph as Graph
from ._graph import open as open
from ._native import VERSION
from ._result import Result as Result

__version__ = VERSION
