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

# text_of SHAPE SIZE [OPTION]...: prints the path of that graph's text, which is made once.
text_of() {
  local path
  path=$inputs/$(IFS=_ && echo "$*").txt
  [[ -f $path ]] || { generate "$@" >"$path.part" && mv "$path.part" "$path" && sync; }
  echo "$path"
}

# warm PATH: leaves it in the page cache, and nothing to be written back.
warm() { sync && find "$1" -type f -exec cat {} + >/dev/null; }

# measure FILTER COMMAND INPUT [OPTION]...: runs graphmill, and sets `seconds` to the median of a jq filter over its
# statistics and `mib` to its greatest RSS. It fails if that passes the cap. The filter can use $wall. A run that
# outlasts `patience` seconds, if that is set, is stopped and leaves `seconds` empty.
measure() {
  local filter=$1 wall kib start run times=()
  shift
  mib=0
  for ((run = 0; run < repeats; ++run)); do
    warm "$2"
    start=$EPOCHREALTIME
    env time -f %M -o rss timeout "${patience:-0}" "$graphmill" "$@" --stats stats.json --quiet || {
      (($? == 124)) && seconds='' && return
      exit 1
    }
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
readonly whole_run='$wall' but_rows='$wall - .seconds.write' all_rounds='[.rounds[].seconds] | add' rounds=5
readonly a_round="($all_rounds) / $rounds"

# measure_import INPUT GRAPH MEMORY [OPTION]...
measure_import() { measure "$whole_run" import "$1" -o "$2" --force --memory "$3" "${@:4}"; }
# measure_round GRAPH MEMORY [OPTION]...: of PageRank, into pagerank.tsv.
measure_round() { measure "$a_round" pagerank "$1" --iterations "$rounds" -o pagerank.tsv --memory "$2" "${@:3}"; }

# need GRAPH ARGUMENT...: generates and imports it, unless that has been done.
need() {
  [[ -d $1 ]] || generate "${@:2}" | "$graphmill" import - -o "$1" --memory 1G --quiet
}

# The side of a grid with about 2^SCALE nodes, and 4000 at scale 24.
side_at() { calculate "int(4000 * 2 ^ (($1 - 24) / 2))"; }

first_source() { awk '!/^#/ { print $1; exit }' "$1"; }
