# shellcheck shell=bash
# What the scripts here share: finding the checkout, installing packages and building.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

# A check that could not be made in full, and found no fault, ends with this status. Automake and CTest use it so.
# shellcheck disable=SC2034  # for the scripts that source this one
skipped=77

say() { printf '\n== %s\n' "$*"; }

# need_packages PURPOSE...: installs whatever packages.txt lists for these purposes and the system lacks.
need_packages() {
  local package purpose missing=() as_root=()
  while read -r package purpose; do
    [[ $package != '#'* && " $* " == *" $purpose "* ]] || continue
    [[ $(dpkg-query -W -f '${db:Status-Status}\n' "$package" 2>/dev/null) == installed* ]] || missing+=("$package")
  done <"$root/tools/packages.txt"
  ((${#missing[@]} > 0)) || return 0

  if ! command -v apt-get >/dev/null; then
    say "There is no apt-get here. Going on as if you had the equivalents of: ${missing[*]}"
    return 0
  fi
  ((EUID == 0)) || as_root=(sudo)
  say "Installing missing packages${as_root[*]:+ with sudo}: ${missing[*]}"
  # One unreachable source fails the update, though the others may have all that we need.
  "${as_root[@]}" apt-get update -qq || true
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-install-recommends "${missing[@]}"
}

# What the checks take from conda-forge. The product needs none of it. Python is of Debian 12's version, as the
# wheel is.
conda=${GRAPHMILL_CONDA_DIR:-$root/build-conda}
declare -A conda_packages=(
  [compiler]='gxx fmt>=12.2'
  [duckdb]='duckdb-cli'
  [frames]='python=3.11 pandas pyarrow polars python-duckdb scipy networkx'
)

# need_conda NAME: installs those packages into $conda/NAME. Says so and fails if there is no micromamba.
need_conda() {
  local packages
  [[ ! -e $conda/$1/complete ]] || return 0
  read -ra packages <<<"${conda_packages[$1]}"
  if ! command -v micromamba >/dev/null; then
    say "There is no micromamba here, so what needs these is skipped: ${packages[*]}"
    return 1
  fi
  micromamba create --yes --quiet --prefix "$conda/$1" --channel conda-forge "${packages[@]}" >/dev/null || exit
  touch "$conda/$1/complete"
}

# configure FOLDER [CMAKE_OPTION...]: for Ninja if there is one, since it compiles tests before the library is linked.
configure() {
  local ninja=()
  if [[ ! -e $1/CMakeCache.txt ]] && command -v ninja >/dev/null; then ninja=(-G Ninja); fi
  cmake -S "$root" "${ninja[@]}" -B "$@" --log-level=WARNING
}

# compile FOLDER [TARGET...]: uses each CPU that there is a gigabyte of memory for, and goes on after an error.
compile() {
  local folder=$1 jobs keep_going=(-k)
  shift
  [[ ! -e $folder/build.ninja ]] || keep_going+=(0)
  jobs=$(awk -v cpus="$(nproc)" '/^MemAvailable/ { n = int($2 / 2^20); print (n < 1 ? 1 : n < cpus ? n : cpus) }' /proc/meminfo)
  cmake --build "$folder" --parallel "${CMAKE_BUILD_PARALLEL_LEVEL:-$jobs}" --target "${@:-all}" -- "${keep_going[@]}"
}

# build_release TARGET...: in build/, which the scripts share.
build_release() { need_packages build library && configure "$root/build" && compile "$root/build" "$@"; }

# The folders of src/, each of which includes only those before it.
# shellcheck disable=SC2034  # for the scripts that source this one
layers=(io external formats output store import engine results scaffold analyses derive report)

# The libraries of the C and C++ runtimes, which every system has. tools/dist.sh bundles all others.
# shellcheck disable=SC2034  # for the scripts that source this one
runtimes='^(ld-linux.*|lib(c|m|dl|rt|pthread|stdc[+][+]|gcc_s))[.]so'
