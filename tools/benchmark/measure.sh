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
warm() { sync && if [[ $1 != - ]]; then find "$1" -type f -exec cat {} + >/dev/null; fi; }

# measure FILTER COMMAND INPUT [OPTION]...: runs graphmill, and sets `seconds` to the median of a jq filter over its
# statistics and `mib` to its greatest RSS. It fails if that passes the cap. The filter can use $wall and $cpu. A run that
# outlasts `patience` seconds, if that is set, is stopped and leaves `seconds` empty.
measure() {
  local filter=$1 wall kib user system start run values=()
  shift
  mib=0
  for ((run = 0; run < repeats; ++run)); do
    if [[ " $* " == *' --direct-io '* ]]; then sync; else warm "$2"; fi
    start=$EPOCHREALTIME
    env time -f '%M %U %S' -o used timeout "${patience:-0}" "$graphmill" "$@" --stats stats.json --quiet || {
      (($? == 124)) && seconds='' && return
      exit 1
    }
    wall=$(calculate "$EPOCHREALTIME - $start")
    read -r kib user system <used
    if ((kib * 1024 > $(jq .memory_bytes stats.json))); then
      echo "graphmill $* took $kib KiB, more than its cap" >&2
      exit 1
    fi
    mib=$((kib / 1024 > mib ? kib / 1024 : mib))
    values+=("$(jq --argjson wall "$wall" --argjson cpu "$(calculate "$user + $system")" "$filter" stats.json)")
  done
  seconds=$(printf '%s\n' "${values[@]}" | median)
}

# shellcheck disable=SC2016  # the variables are jq's
readonly whole_run='$wall' but_rows='$wall - .seconds.write' but_views='$wall - (.seconds.derive // 0)' busy_cores='$cpu / $wall'
readonly all_rounds='[.rounds[].seconds] | add' rounds=5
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
