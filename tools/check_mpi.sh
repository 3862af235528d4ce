#!/bin/bash
# tools/check_mpi.sh BUILD_FOLDER: tries graphmill-mpi under the real mpirun. tests/cluster tests the rest without MPI.
set -euo pipefail
one=$(realpath "$1/graphmill")
many=$(realpath "$1/graphmill-mpi")
work=$(mktemp -d)
trap 'rm -r "$work"' EXIT
cd "$work"
mkdir scratch
export GRAPHMILL_SCRATCH=$work/scratch GRAPHMILL_MEMORY=64M

# Choosing the transport spares Open MPI a search for fast networks.
launch=(timeout 60 mpirun --quiet --oversubscribe --bind-to none --mca pml ob1 --mca btl "self,vader")
if ((EUID == 0)); then launch+=(--allow-run-as-root); fi

fail() {
  echo "FAILED: $*" >&2
  exit 1
}

# same RANKS ANALYSIS [WORD...]
same() {
  "$one" "${@:2}" >one.tsv
  "${launch[@]}" -n "$1" "$many" "${@:2}" --stats stats.json >many.tsv
  cmp one.tsv many.tsv || fail "$* gives other bytes"
  awk '/peak_rss_bytes/ && $2 + 0 > 64 * 2^20 { exit 1 }' stats.json || fail "$* passes its cap"
}

# refused STATUS TEXT WORD...: the words are mpirun's.
refused() {
  local status=0
  "${launch[@]}" "${@:3}" 2>said || status=$?
  [[ $status == "$1" && $(grep -c "^graphmill: " said) == 1 && ! -e refused.tsv ]] || fail "${*:3} gave $status: $(<said)"
  grep -q "$2" said || fail "${*:3} said: $(<said)"
}

"$one" generate rmat 16 --weights | "$one" import - -o a.graph
"$one" generate grid 30 | "$one" import - -o b.graph
echo '%%MatrixMarket matrix coordinate pattern general
3 3 0' >no-edges.mtx

same 3 pagerank a.graph
same 2 cdlp a.graph --iterations 3
same 5 bfs b.graph --source 0
same 2 wcc no-edges.mtx
same 2 hits a.graph --iterations 3
same 3 cover b.graph

refused 2 "triangles cannot be spread" -n 2 "$many" triangles a.graph -o refused.tsv
refused 3 "rank 1 on .*another graph" -n 1 "$many" wcc a.graph -o refused.tsv : -n 1 "$many" wcc b.graph -o refused.tsv

"$one" export b.graph -o b.txt
printf '%s\n' 'input = "b.txt"' '[[analysis]]' 'name = "mis"' 'seed = 3' 'output = "job.tsv"' >job.toml
"${launch[@]}" -n 2 "$many" run job.toml
"$one" mis b.graph --seed 3 | cmp - job.tsv || fail "a job gives other bytes"

# Rank 1 is killed once there are checkpoints.
long=(pagerank a.graph --iterations 300 -o many.tsv)
rm many.tsv
# shellcheck disable=SC2016  # for the rank's own shell
"${launch[@]}" -n 2 sh -c 'echo $$ >pid$OMPI_COMM_WORLD_RANK; exec "$@"' - "$many" "${long[@]}" --checkpoint-every 0 2>said &
until compgen -G 'scratch/*/*.checkpoint' | awk 'END { exit NR < 3 }'; do
  kill -0 $! || fail "the run ended before it could be killed: $(<said)"
done
kill -KILL "$(<pid1)"
if wait $! || [[ -e many.tsv ]]; then fail "a killed run left a result"; fi
"${launch[@]}" -n 2 "$many" "${long[@]}" --stats stats.json
grep -q '"resumed_from_round": [1-9]' stats.json || fail "the killed run was not resumed"
"$one" "${long[@]:0:4}" | cmp - many.tsv || fail "the resumed run gives other bytes"
echo "graphmill-mpi passed in $SECONDS s"
