#!/bin/bash
# tools/check_parquet.sh GRAPHMILL DUCKDB: holds Parquet in both directions against DuckDB's command.
set -euo pipefail

if (($# != 2)); then
  echo "usage: $0 GRAPHMILL DUCKDB" >&2
  exit 2
fi
graphmill=$(realpath "$1")
duckdb=$(realpath "$(command -v "$2")")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
export GRAPHMILL_MEMORY=32M GRAPHMILL_SCRATCH=$work
checks=0

sql() { "$duckdb" -bail -noheader -list -c "SET threads = 2; $1" db; }
fingerprint() { "$graphmill" info "$@" | awk '$1 == "fingerprint" { print $2 }'; }

# expect WHAT GOT WANTED
expect() {
  checks=$((checks + 1))
  [[ -n $2 && $2 == "$3" ]] && return
  echo "FAILED: $1: got '$2', not '$3'" >&2
  exit 1
}

# same_rows WHAT QUERY QUERY
same_rows() { expect "$1" "$(sql "SELECT count(*) FROM (($2 EXCEPT ALL $3) UNION ALL ($3 EXCEPT ALL $2))")" 0; }

# Few sources, so that they get a dictionary, and many targets, so that they do not.
sql "CREATE TABLE e AS SELECT i, (hash(i) % 500)::BIGINT AS s, (hash(i, 1) % 60000)::BIGINT AS t,
       (hash(i, 2) % 1000000)::BIGINT AS w FROM range(30000) AS r(i)"

# reads_as_text NAME COLUMNS FORMATS [OPTION...]: in each of the formats, the columns give the graph that their CSV does.
reads_as_text() {
  local name=$1 columns=$2 formats=$3 nested="[i, s] AS list, {'a': i, 'b': [t]} AS record, " copies='' wanted format n=0
  shift 3
  while read -r format; do
    n=$((n + 1))
    copies+="COPY (SELECT $nested $columns FROM e) TO '$name-$n' (FORMAT parquet, $format);"
  done <<<"$formats"
  sql "$copies COPY (SELECT $columns FROM e) TO '$name.csv'"
  wanted=$(fingerprint "$name.csv" "$@")
  for ((; n > 0; n--)); do
    expect "$name, $(sed -n "${n}p" <<<"$formats")" "$(fingerprint "$name-$n" "$@")" "$wanted"
  done
}

versions=$'PARQUET_VERSION v1\nPARQUET_VERSION v2'
codecs=$(for codec in uncompressed snappy zstd gzip lz4 brotli; do
  printf 'COMPRESSION %s, PARQUET_VERSION %s\n' "$codec" v1 "$codec" v2
done)
reads_as_text integers 's AS source, t AS target, w / 7 AS weight' "$codecs"
reads_as_text names "'é' || s AS source, 'http://example.org/' || t AS target" "$codecs"
reads_as_text parts 's AS src, t AS dst' $'ROW_GROUP_SIZE 2048\nROW_GROUP_SIZE 2048, ROW_GROUPS_PER_FILE 3'
reads_as_text narrow 's::USMALLINT AS src, t::INTEGER AS dst, (w / 1000)::FLOAT AS weight' "$versions"
reads_as_text unsigned 'hash(s) AS src, (4294967295 - t)::UINTEGER AS dst, (w % 200 - 100)::TINYINT AS weight' "$versions"
reads_as_text negative '(s - 250)::INTEGER AS src, -t AS dst' "$versions"
reads_as_text uuids 'md5(s::TEXT)::UUID AS src, md5(t::TEXT)::UUID AS dst' "$versions"
for digits in 9 18 30; do
  reads_as_text "decimal$digits" "s::DECIMAL($digits, 0) AS src, t AS dst, (w / 1000 - 500)::DECIMAL($digits, 4) AS weight" "$versions"
done
for type in DATE TIMESTAMP_MS TIMESTAMP TIMESTAMP_NS TIMESTAMPTZ; do
  reads_as_text "$type" "s AS src, t AS dst, make_timestamp((w - 300000) * 1234567891)::$type AS day" "$versions" \
    --time-column day --where 'day >= 1965-01-01'
done
reads_as_text nulls "nullif(s, 7) AS src, if(i % 9 = 4, NULL, t) AS dst, ['a', 'b', NULL][i % 3 + 1] AS kind" "$versions" \
  --missing '' --where 'kind != b'

# What we write is read back, value for value.
for input in integers-1 names-1 unsigned-1; do
  "$graphmill" import "$input" -o graph --force
  source=$(sql "SELECT #3 FROM read_parquet('$input') LIMIT 1")
  for command in export pagerank wcc degree "bfs --parents --source $source" "sssp --source $source"; do
    [[ $input == integers-1 || $command != sssp* ]] || continue
    read -r -a words <<<"$command"
    "$graphmill" "${words[@]}" graph -o out.parquet
    "$graphmill" "${words[@]}" graph -o out.csv
    types=$(sql "SELECT list(column_type)::TEXT FROM (DESCRIBE FROM 'out.parquet')")
    # DuckDB would guess the quote from the first rows, which have none.
    same_rows "$command of $input" "FROM 'out.parquet'" \
      "FROM read_csv('out.csv', types = $types, quote = '\"', nullstr = ['', 'inf'])"
  done
  "$graphmill" walks graph --per-node 2 -o walks.parquet
  "$graphmill" walks graph --per-node 2 -o walks.jsonl
  same_rows "walks of $input" "SELECT walk::TEXT[] FROM 'walks.parquet'" \
    "FROM read_json('walks.jsonl', columns = {walk: 'TEXT[]'})"
done
echo "DuckDB agrees in $checks checks"
