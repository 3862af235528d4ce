#!/bin/bash
# tools/check_dist.sh [--bare] [EDGES]: tries what tools/dist.sh wrote. It checks what the archive and the wheel link and
# that they have the licences. Then each ranks EDGES, a SNAP list that is gzipped, or else a generated one, in 32 MiB.
# --bare does the ranking in a minimal Debian from debootstrap, which needs root, the network and a few minutes.
set -euo pipefail
# shellcheck source=tools/common.sh
source "$(dirname "$0")/common.sh"

fail() { echo "FAILED: $*" >&2 && exit 1; }

bare=false
[[ ${1:-} != --bare ]] || { bare=true && shift; }
need_packages python dist
system=$(mktemp -d)
trap 'rm -rf --one-file-system "$system"' EXIT
work=$system/work
mkdir -p "$work/archive"
cp "$root"/dist/graphmill-*.whl /usr/bin/time "$work"
tar --extract --strip-components 1 --file "$root"/dist/graphmill-*.tar.gz --directory "$work/archive"
if (($# > 0)); then cp "$1" "$work/edges.txt.gz"; else "$work/archive/bin/graphmill" generate rmat 18 -o "$work/edges.txt.gz"; fi
cd "$work"

# check_tree FOLDER LICENCES
check_tree() {
  local file name path package count=0
  while read -r file; do
    while read -r name path; do
      [[ $name =~ $runtimes || $path == "$work/$1"/* ]] || fail "$file needs $name from outside: $path"
    done < <(ldd "$file" | awk '$2 == "=>" { print $1, $3 }')
    ((++count))
    [[ $file == */graphmill-lib* ]] || continue
    package=$(dpkg-query --search "*/${file##*/graphmill-}" | awk -F '[:,]' 'NR == 1 { print $1 }')
    [[ -s $2/$package ]] || fail "$file comes without the licence of $package"
  done < <(find "$work/$1" -type f \( -path '*/bin/graphmill' -o -name '*.so*' \))
  ((count > 1)) || fail "$1 has no libraries"
  grep -E 'glibc 2\.[0-9]+ or later' "$2/../REQUIREMENTS"
  echo "$count files need only each other and the runtimes"
}

say "What they link"
check_tree archive archive/share/doc/graphmill/licenses
ls archive/share/{man/man1/graphmill.1,bash-completion/completions/graphmill,zsh/site-functions/_graphmill}
/usr/bin/python3 -m zipfile --extract graphmill-*.whl wheel
check_tree wheel wheel/graphmill-*.dist-info/licenses

cat >capped.sh <<'END'
capped() {
  ./time --format %M --output peak "$@" --memory 32M
  echo "$1 $2: $(<peak) KiB at the peak" >&2
  (($(<peak) <= 32 * 1024))
}
END
cat >archive.sh <<'END'
capped archive/bin/graphmill import edges.txt.gz -o graph
capped archive/bin/graphmill pagerank graph --top 5 >ranks.tsv
cat ranks.tsv
END
cat >wheel.sh <<'END'
python3 -m venv venv
./time --format 'pip install: %e s' venv/bin/pip install --quiet --no-index --disable-pip-version-check graphmill-*.whl
PATH=$PWD/venv/bin:$PATH
capped graphmill pagerank edges.txt.gz --top 5 | diff ranks.tsv -
python -c '
import gzip, graphmill
pairs = [tuple(map(int, line.split())) for line in gzip.open("edges.txt.gz") if not line.startswith(b"#")]
graphmill.pagerank(pairs, top=5, memory="32M").write("-")' | diff ranks.tsv -
END

# inside COMMAND...: in the work folder, and in the bare system if there is one. That needs a /proc, which ends with it.
inside() {
  local enter=()
  ! $bare || enter=(unshare --fork --pid --mount-proc --root "$system" --wd /work)
  "${enter[@]}" env -i PATH=/usr/sbin:/usr/bin:/sbin:/bin "$@"
}
run_script() { inside bash -eu -o pipefail -c "source capped.sh; source $1"; }

if $bare; then
  need_packages bare
  say "A minimal Debian"
  debootstrap --variant minbase bookworm "$system" >debootstrap.log || { tail debootstrap.log && exit 1; }
fi
say "The archive"
run_script archive.sh
say "The wheel"
! $bare || inside apt-get install -qq -y --no-install-recommends python3-venv >apt.log
run_script wheel.sh
say "Both work"
