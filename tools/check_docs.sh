#!/bin/bash
# tools/check_docs.sh BINARY [PAGE...]: runs the commands that the README and docs/ show.
# A page's ```sh blocks run in order in one empty folder; ```sh no-run marks one that cannot.
# A block marked as in ```toml file=job.toml is saved under that name, and ```text output must be what the
# block before it printed.
set -euo pipefail
# shellcheck source=tools/common.sh
source "$(dirname "$0")/common.sh"

PATH=$(dirname "$(realpath "$1")"):$PATH
shift
(($# > 0)) || set -- "$root/README.md" "$root"/docs/*.md
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

script_of() {
  awk '/^```/ && !inside {
         inside = 1
         if ($0 == "```sh") { print "{"; closing = "} >../printed" }
         else if ($2 ~ /^file=/) { print "install -D -m 644 /dev/stdin " substr($2, 6) " <<\\END_OF_BLOCK"; closing = "END_OF_BLOCK" }
         else if ($2 == "output") { print "diff -b - ../printed <<\\END_OF_BLOCK"; closing = "END_OF_BLOCK" }
         next
       }
       /^```/ { if (closing) print closing; inside = 0; closing = ""; next }
       closing' "$1"
}

failed=0
for page in "$@"; do
  rm -rf "$work/page" && mkdir "$work/page"
  script_of "$page" >"$work/script"
  if (cd "$work/page" && bash -eux -o pipefail ../script </dev/null >../log 2>&1); then
    echo "${page#"$root/"}: $(grep -c '^```sh$' "$page" || true) blocks ran"
  else
    echo "${page#"$root/"}: failed" && tail -n 15 "$work/log"
    failed=1
  fi
done
exit $failed
