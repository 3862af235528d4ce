# Sourced by benchmark.sh: making graphs, timing graphmill and printing tables, all in the current folder.
# shellcheck shell=bash

calculate() { awk "BEGIN { print $1 }"; }
median() { sort -g | awk '{ value[NR] = $1 } END { print value[int((NR + 1) / 2)] }'; }
figure() { if [[ -z $1 ]]; then echo -; else awk "BEGIN { v = $1; printf (v < 100 ? \"%.3g\" : \"%.0f\"), v }"; fi; }
ratio() { if [[ -z $1 ]]; then echo -; else figure "$1 / $2"; fi; }
row() { printf '| %s ' "$@" && echo '|'; }
heading() { echo && row "$@" && printf '|---%.0s' "$@" && echo '|'; }

generate() {
  local command=("$graphmill" generate)
  [[ -z $generator ]] || read -ra command <<<"$generator"
  "${command[@]}" "$@"
}

# measure FILTER ARGUMENT...: runs graphmill, and sets `seconds` to the median of a jq filter over its statistics and
# `mib` to its greatest RSS. It fails if that passes the cap. The filter can use $wall.
measure() {
  local filter=$1 wall kib start times=()
  shift
  mib=0
  for ((run = 0; run < repeats; ++run)); do
    start=$EPOCHREALTIME
    env time -f %M -o rss "$graphmill" "$@" --stats stats.json --quiet
    wall=$(calculate "$EPOCHREALTIME - $start")
    kib=$(<rss)
    if ((kib * 1024 > $(jq .memory_bytes stats.json))); then
      echo "graphmill $* took $kib KiB, more than its cap" >&2
      exit 1
    fi
    mib=$((kib / 1024 > mib ? kib / 1024 : mib))
    times+=("$(jq --argjson wall "$wall" "$filter" stats.json)")
  done
  seconds=$(printf '%s\n' "${times[@]}" | median)
}

# shellcheck disable=SC2016  # the variable is jq's
readonly whole_run='$wall' all_rounds='[.rounds[].seconds] | add' rounds=5
readonly a_round="($all_rounds) / $rounds"

# measure_import GRAPH MEMORY [OPTION]...: from GRAPH.txt.
measure_import() { measure "$whole_run" import "$1.txt" -o "$1" --force --memory "$2" "${@:3}"; }
# measure_round GRAPH MEMORY [OPTION]...: of PageRank, into pagerank.tsv.
measure_round() { measure "$a_round" pagerank "$1" --iterations "$rounds" -o pagerank.tsv --memory "$2" "${@:3}"; }

# need GRAPH ARGUMENT...: generates and imports it, unless that has been done.
need() {
  [[ -d $1 ]] || generate "${@:2}" | "$graphmill" import - -o "$1" --memory 1G --quiet
}

first_source() { awk '!/^#/ { print $1; exit }' "$1"; }
