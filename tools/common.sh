# shellcheck shell=bash
# What the scripts here share: finding the checkout, installing packages and building.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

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

# configure FOLDER [CMAKE_OPTION...]: a folder at a time, since most of a file's time goes on its headers.
configure() { cmake -S "$root" -B "$@" --log-level=WARNING; }

# compile FOLDER [TARGET...]: uses each CPU that there is a gigabyte of memory for.
compile() {
  local folder=$1 jobs
  shift
  jobs=$(awk -v cpus="$(nproc)" '/^MemAvailable/ { n = int($2 / 2^20); print (n < 1 ? 1 : n < cpus ? n : cpus) }' /proc/meminfo)
  cmake --build "$folder" --parallel "${CMAKE_BUILD_PARALLEL_LEVEL:-$jobs}" --target "${@:-all}"
}
