"""What matters once a call takes a while: other threads, Ctrl-C, progress and memory."""
import contextlib
import glob
import io
import os
import signal
import subprocess
import sys
import threading
import time

import graphmill as gm
from support import InFolder

ENDLESS = 10**9

MEASURE = """
import graphmill as gm
def kibibytes(field):
    return next(int(line.split()[1]) for line in open("/proc/self/status") if line.startswith(field))
before = kibibytes("VmRSS")
graph = gm.import_graph("edges.txt", "large", memory="32M")
ranks = gm.pagerank(graph, iterations=2, memory="32M")
assert sum(1 for row in ranks) == graph.info["nodes"]
print(kibibytes("VmHWM") - before)
"""


class Notebook(io.StringIO):
    __module__ = "ipykernel.iostream"


class LongCalls(InFolder):
    def setUp(self):
        super().setUp()
        gm.generate("rmat", 10, "small.txt")
        self.graph = gm.import_graph("small.txt", "g")

    def rank_until(self, condition, meanwhile=lambda: None):
        """Another thread, which could not run if the call held the interpreter's lock, sends Ctrl-C."""
        def interrupt():
            while not condition():
                time.sleep(0.01)
            try:
                meanwhile()
            finally:
                os.kill(os.getpid(), signal.SIGINT)

        self.addCleanup(signal.signal, signal.SIGINT, signal.signal(signal.SIGINT, signal.default_int_handler))
        thread = threading.Thread(target=interrupt, daemon=True)
        with self.assertRaises(KeyboardInterrupt):
            thread.start()
            gm.pagerank(self.graph, iterations=ENDLESS, checkpoint_every=0, scratch="scratch", output="ranks.tsv")
        thread.join()

    def test_ctrl_c_keeps_the_checkpoint_and_frees_the_output(self):
        def checkpoints():
            return glob.glob("scratch/*/*.checkpoint")

        statuses = []

        def write_the_same_file():
            try:
                gm.wcc(self.graph, output="ranks.tsv")
            except gm.LockedError as error:
                statuses.append(error.status)

        self.rank_until(checkpoints, write_the_same_file)
        self.assertEqual((statuses, len(checkpoints()), os.path.exists("ranks.tsv")), ([6], 1, False))
        gm.wcc(self.graph, output="ranks.tsv")
        self.assertEqual(gm.clean(scratch="scratch")["summary"]["entries"], 1)

    def test_a_notebook_shows_progress_and_is_left_clean(self):
        with contextlib.redirect_stderr(Notebook()) as screen:
            self.rank_until(lambda: "\rround " in screen.getvalue())
        self.assertRegex(screen.getvalue(), r"\r +\r$")

    def test_off_a_terminal_only_verbose_calls_speak(self):
        with contextlib.redirect_stderr(io.StringIO()) as screen:
            gm.pagerank(self.graph)
            self.assertEqual(screen.getvalue(), "")
            gm.pagerank(self.graph, verbose=True)
        self.assertIn("phase: rounds", screen.getvalue())

    def test_memory_caps_what_calls_add(self):
        gm.generate("rmat", 19, "edges.txt")
        added = subprocess.run([sys.executable, "-c", MEASURE], check=True, stdout=subprocess.PIPE).stdout
        self.assertLessEqual(int(added), 32 * 1024)
