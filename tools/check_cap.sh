#!/bin/bash
# tools/check_cap.sh GRAPHMILL: runs each analysis at the least cap, on a graph of two million nodes that does not fit it,
# and fails if a run fails or its peak RSS, as GNU time gives it, passes the cap.
set -euo pipefail
# shellcheck source=tools/common.sh
source "$(dirname "$0")/common.sh"

graphmill=$(realpath "$1")
cap_kib=$((32 * 1024))
work=$(mktemp -d)
trap 'rm -r "$work"' EXIT
cd "$work"

failures=0
measure() {
  /usr/bin/time -o used -f '%M %e' "$graphmill" "$@" --memory "${cap_kib}K" --scratch . </dev/null >/dev/null || failures=1
  read -r kib seconds < <(tail -n 1 used)
  printf '%6d KiB %6s s  %s\n' "$kib" "$seconds" "$*"
  ((kib <= cap_kib)) || { echo "That is over the cap" && failures=1; }
}

"$graphmill" generate uniform 21 --edge-factor 2 --weights | awk '!/^#/ { print $0 "\t" NR }' >edges.tsv
read -r source target _ <edges.tsv
measure import edges.tsv --weight-column 3 --time-column 4 -o graph
measure import edges.tsv --weight-column 3 --bipartite -o sides
measure matching sides -o rows.tsv.zst

# These take longest, and keep so much for each node that a million do not fit.
"$graphmill" generate uniform 20 --edge-factor 2 | "$graphmill" import - -o smaller
measure harmonic smaller --registers 16 -o rows.tsv.zst
measure closeness smaller --registers 16 -o rows.tsv.zst
measure leiden smaller -o rows.tsv.zst

while read -ra words; do
  measure "${words[0]}" graph "${words[@]:1}" -o rows.tsv.zst
done <<EOF
bfs --source $source --direction both --parents
sssp --source $source --direction both
reach --source $source
diameter --max-searches 2
toposort --condense
pagerank --iterations 2
degree
betweenness --samples 1
hits --iterations 2
kcore
wcc
scc
cdlp --iterations 2
triangles
lcc
bridges
maxflow --source $source --target $target
msf
mis
cover
walks --per-node 1 --length 4
partition --parts 4
similar --per-node 2
EOF
((failures == 0))
