"""Has CMake build the Python package and the command, which pyproject.toml describes.

GRAPHMILL_BUILD_DIR names a CMake build folder to use, so that a library that is built already is not built again.
"""
import os
import pathlib
import re
import shutil
import subprocess
import sys

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

ROOT = pathlib.Path(__file__).resolve().parent


def compilers_at_once() -> int:
    """One for each CPU that there is a gigabyte of memory for."""
    gigabytes = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") >> 30
    return max(1, min(len(os.sched_getaffinity(0)), gigabytes))


class BuildByCMake(build_ext):
    def build_extension(self, extension: Extension) -> None:
        folder = pathlib.Path(os.environ.get("GRAPHMILL_BUILD_DIR", self.build_temp))
        jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL", str(compilers_at_once()))
        options = ["-DGRAPHMILL_PYTHON=ON", f"-DPython3_EXECUTABLE={sys.executable}"]
        subprocess.run(["cmake", "-S", str(ROOT), "-B", str(folder), *options], check=True)
        build = ["cmake", "--build", str(folder), "--parallel", jobs, "--target", "graphmill_python"]
        subprocess.run([*build, "graphmill_command"], check=True)
        module = pathlib.Path(self.get_ext_fullpath(extension.name))
        module.parent.mkdir(parents=True, exist_ok=True)
        for name in (module.name, "_commands.py", "_native.pyi", "py.typed"):
            shutil.copy(folder / "python" / "graphmill" / name, module.parent)
        (module.parent / "bin").mkdir(exist_ok=True)
        shutil.copy(folder / "graphmill", module.parent / "bin")


setup(
    version=re.findall(r"project\(graphmill VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text())[0],
    ext_modules=[Extension("graphmill._native", sources=[])],
    scripts=["python/scripts/graphmill"],
    cmdclass={"build_ext": BuildByCMake},
)
