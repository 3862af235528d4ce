#!/bin/bash
# Makes seeded graphs, runs graphmill beside an in-memory reference and any peers, checks that the answers agree, and
# prints Markdown tables. Run it with nothing else running.
set -euo pipefail
# shellcheck source=tools/common.sh
source "$(dirname "$0")/common.sh"

usage() {
  cat <<'END'
usage: tools/benchmark.sh [OPTION]... [PART]...

  --scale N         the size of the graphs (24; it needs 10 GB of memory and 30 GB of disk)
  --repeats N       each time is the median of this many runs (3)
  --work DIR        where the graphs go; a folder is made there and removed (TMPDIR, else /var/tmp)
  --build DIR       a build to use as it is (default: build, which is made first)
  --keep            keep the generated files in DIR itself, and use those that an earlier run left there
  --older FILE      the command of another version of graphmill, whose results must be the same
  --no-reference    leave out the in-memory reference, which takes longer than the rest
  --gridgraph DIR   a built copy of GridGraph
  --gap DIR         a built copy of the GAP benchmark suite
  --gbbs FILE       GBBS's KCore, built with -DLONG
  --gve FILE        GVE-Leiden, built for this many threads
  --generator CMD   in place of `graphmill generate`, with the same arguments
  --plot FILE       where the part "caps" draws its plot, as SVG

Parts: peers, imports, caps, shapes, cliffs (these five by default), ram, learning, workflows, growth, seeks,
cores, billions (of scales N + 6 and N + 4, which need 10 GB of memory to check and 70 GB of disk).
END
}

scale=24 repeats=3 parent=${TMPDIR:-/var/tmp} build='' gridgraph='' gap='' gbbs='' gve='' generator='' plot='' parts=()
older='' keep='' with_reference=yes
while (($# > 0)); do
  case $1 in
    --scale) scale=$2 ;;
    --repeats) repeats=$2 ;;
    --work) parent=$2 ;;
    --build) build=$(realpath "$2") ;;
    --keep) keep=yes && shift && continue ;;
    --older) older=$(realpath "$2") ;;
    --no-reference) with_reference='' && shift && continue ;;
    --gridgraph) gridgraph=$(realpath "$2") ;;
    --gap) gap=$(realpath "$2") ;;
    --gbbs) gbbs=$(realpath "$2") ;;
    --gve) gve=$(realpath "$2") ;;
    --generator) generator=$2 ;;
    --plot) plot=$(realpath "$2") ;;
    peers | ram | imports | caps | shapes | cliffs | learning | workflows | growth | seeks | cores | billions)
      parts+=("$1") && shift && continue
      ;;
    --help) usage && exit 0 ;;
    *) usage >&2 && exit 2 ;;
  esac
  shift 2
done
((${#parts[@]} > 0)) || parts=(peers imports caps shapes cliffs)

if [[ -z $build ]]; then
  build=$root/build
  {
    need_packages build library tests benchmark
    configure "$build"
    compile "$build" graphmill_command graphmill_reference
  } >&2
fi
graphmill=$build/graphmill

work=$(realpath "$(mktemp -d "$parent/graphmill-benchmark-XXXXXX")")
trap 'rm -rf "$work"' EXIT
inputs=$work
[[ -z $keep ]] || inputs=$(realpath "$parent")
cd "$work"
mkdir older
export GRAPHMILL_SCRATCH=$work

# shellcheck source=tools/benchmark/measure.sh
source "$root/tools/benchmark/measure.sh"
# shellcheck source=tools/benchmark/peers.sh
source "$root/tools/benchmark/peers.sh"
# shellcheck source=tools/benchmark/side_by_side.sh
source "$root/tools/benchmark/side_by_side.sh"
# shellcheck source=tools/benchmark/parts.sh
source "$root/tools/benchmark/parts.sh"
# shellcheck source=tools/benchmark/learning.sh
source "$root/tools/benchmark/learning.sh"
# shellcheck source=tools/benchmark/ram.sh
source "$root/tools/benchmark/ram.sh"
# shellcheck source=tools/benchmark/workflows.sh
source "$root/tools/benchmark/workflows.sh"
# shellcheck source=tools/benchmark/scale.sh
source "$root/tools/benchmark/scale.sh"

echo "$("$graphmill" --version | head -n 1), $(nproc) CPUs:$(sed -n 's/^model name[^:]*://p' /proc/cpuinfo | head -n 1)"
for part in "${parts[@]}"; do
  "part_$part"
done
