#!/bin/bash
# tools/check_python.sh [--fetch]: builds a wheel from build/, installs it in a new virtual environment outside the
# checkout, and tests and type-checks that. The tests of other libraries' objects need micromamba to fetch them.
# --fetch also has pip install the checkout's last commit by its git URL, which compiles the library again.
set -euo pipefail
# shellcheck source=tools/common.sh
source "$(dirname "$0")/common.sh"

need_packages python style
python=/usr/bin/python3
build_release graphmill_command
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
unset GRAPHMILL_SCRATCH  # the tests name their own
export GRAPHMILL_COMMAND=$root/build/graphmill PIP_NO_INDEX=1 PIP_DISABLE_PIP_VERSION_CHECK=1
"$GRAPHMILL_COMMAND" generate rmat 10 -o edges.txt.gz

# try_install FOLDER WHAT
try_install() {
  "$python" -m venv --system-site-packages --without-pip "$1"
  "$1/bin/python" -m pip install --quiet --no-build-isolation "$2"
  "$1/bin/python" -c 'import graphmill as gm; gm.pagerank(gm.import_graph("edges.txt.gz"), top=3).write("-")' |
    diff - <("$GRAPHMILL_COMMAND" pagerank edges.txt.gz --top 3)
}

say "A wheel"
GRAPHMILL_BUILD_DIR=$root/build "$python" -m pip wheel --quiet --no-build-isolation "$root"
try_install venv graphmill-*.whl
site=$(echo "$work"/venv/lib/python*/site-packages)
if [[ ${1:-} == --fetch ]]; then
  say "The same by its git URL"
  try_install fetched "git+file://$root"
fi

say "mypy"
"$python" -m mypy --config-file "$root/pyproject.toml" --cache-dir "$root/build/mypy" "$site/graphmill"

say "The tests"
tester=$python
if need_conda frames; then tester=$conda/frames/bin/python; fi
PYTHONPATH=$site "$tester" -B -m unittest discover --start-directory "$root/python/tests"
[[ $tester != "$python" ]] || exit $skipped
