#!/bin/bash
# tools/dist.sh: writes two things to dist/ that need nothing but the C and C++ runtimes: an archive with the command,
# and a wheel with the Python package and the command. They hold this system's copies of the other libraries.
# It builds in build/, or in GRAPHMILL_BUILD_DIR. The wheel is for /usr/bin/python3, or for PYTHON.
set -euo pipefail
# shellcheck source=tools/common.sh
source "$(dirname "$0")/common.sh"

need_packages build library python dist
build=$(realpath -m "${GRAPHMILL_BUILD_DIR:-$root/build}")
python=${PYTHON:-/usr/bin/python3}
configure "$build"
compile "$build" graphmill_command graphmill_documents
version=$("$build/graphmill" --version | awk 'NR == 1 { print $2 }')
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
umask 022

# Used as headers alone, so ldd does not show them.
compiled_in=(libcli11-dev libtomlplusplus-dev nlohmann-json3-dev)

# The paths of the libraries that these files need, less the runtimes.
libraries_of() { ldd "$@" | awk -v runtimes="$runtimes" '$2 == "=>" && $1 !~ runtimes { print $3 }' | sort -u; }

# newest_symbol PREFIX FOLDER: the newest version of a runtime's symbols that anything in the folder needs.
newest_symbol() {
  find "$2" -type f \( -path '*/bin/graphmill' -o -name '*.so*' \) -exec objdump -p {} + | grep -oE " $1_[0-9.]+" |
    cut -d _ -f 2 | sort -V | tail -n 1
}

# bundle FOLDER PROGRAM...: copies their libraries into the folder, and has the programs load those. Each copy gets a
# name of its own, or else a Python process that has loaded another libzstd.so.1 would use that one.
bundle() {
  local folder=$1 library name file
  shift
  mkdir -p "$folder"
  mapfile -t bundled < <(libraries_of "$@")
  for library in "${bundled[@]}"; do
    name=graphmill-$(basename "$library")
    install -m 755 "$library" "$folder/$name"
    patchelf --set-soname "$name" "$folder/$name"
  done
  strip "$@"
  for file in "$@" "$folder"/*; do
    for name in $(patchelf --print-needed "$file"); do
      [[ $name =~ $runtimes ]] || patchelf --replace-needed "$name" "graphmill-$name" "$file"
    done
    # As an RPATH, it comes before LD_LIBRARY_PATH.
    patchelf --force-rpath --set-rpath "\$ORIGIN/$(realpath --relative-to "$(dirname "$file")" "$folder")" "$file"
  done
}

# add_licences FOLDER [PACKAGE...]: of the libraries that were last bundled, and of those packages.
add_licences() {
  local folder=$1 library package packages=("${@:2}" "${compiled_in[@]}")
  for library in "${bundled[@]}"; do
    packages+=("$(dpkg-query --search "*/$(basename "$library")" | awk -F '[:,]' 'NR == 1 { print $1 }')")
  done
  mkdir -p "$folder"
  echo "graphmill comes with code from these Debian packages. 'apt-get source NAME=VERSION' gives its source." >"$folder/README"
  for package in $(printf '%s\n' "${packages[@]}" | sort -u); do
    cp "/usr/share/doc/$package/copyright" "$folder/$package"
    dpkg-query --show -f '${Package} ${Version}\n' "$package" >>"$folder/README"
  done
  # Debian's notices refer to these for the full texts.
  grep -ohE '/usr/share/common-licenses/[A-Za-z0-9.-]*[A-Za-z0-9]' "$folder"/* | sort -u | while read -r text; do
    [[ ! -f $text ]] || cp "$text" "$folder"
  done
}

# requirements FOLDER
requirements() {
  echo "This graphmill $version needs Linux on $(uname -m), glibc $(newest_symbol GLIBC "$1") or later," \
    "and a libstdc++ with GLIBCXX_$(newest_symbol GLIBCXX "$1")."
}

rm -f "$root"/dist/graphmill-*
mkdir -p "$root/dist"

say "The archive"
tree=graphmill-$version-linux-$(uname -m)
cmake --install "$build" --component command --prefix "$work/$tree" >/dev/null
bundle "$tree/lib/graphmill" "$tree/bin/graphmill"
add_licences "$tree/share/doc/graphmill/licenses"
requirements "$tree" | tee "$tree/share/doc/graphmill/REQUIREMENTS"
tar --create --gzip --sort name --owner 0 --group 0 --numeric-owner --file "$root/dist/$tree.tar.gz" "$tree"

say "The wheel"
GRAPHMILL_BUILD_DIR=$build "$python" -m pip wheel --quiet --no-index --no-build-isolation --disable-pip-version-check "$root"
"$python" -m wheel unpack graphmill-*.whl >/dev/null
tree=graphmill-$version
chmod +x "$tree/graphmill/bin/graphmill" "$tree"/*.data/scripts/graphmill
bundle "$tree/graphmill/lib" "$tree/graphmill/bin/graphmill" "$tree"/graphmill/_native.*.so
add_licences "$tree/$tree.dist-info/licenses" pybind11-dev
requirements "$tree/graphmill" | tee "$tree/$tree.dist-info/REQUIREMENTS"
# A wheel's tag names only glibc, and promises the libstdc++ of the systems that have it: GCC 12's came with 2.35.
case $(newest_symbol GLIBCXX "$tree/graphmill") in
  3.4.30) glibc=$(printf '%s\n' 2.35 "$(newest_symbol GLIBC "$tree/graphmill")" | sort -V | tail -n 1) ;;
  *) glibc=$(getconf GNU_LIBC_VERSION | cut -d ' ' -f 2) ;;
esac
sed -i "/^Tag:/s/-linux_/-manylinux_${glibc/./_}_/" "$tree/$tree.dist-info/WHEEL"
"$python" -m wheel pack --dest-dir "$root/dist" "$tree" >/dev/null

say "Written"
du -h "$root"/dist/graphmill-*
