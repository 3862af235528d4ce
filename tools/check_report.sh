#!/bin/bash
# tools/check_report.sh BINARY [FOLDER]: opens reports in headless Chromium, wide and narrow, light and dark, and checks
# what it laid out. Screenshots are kept in FOLDER, if one is given. CHROMIUM names the browser, if it is not on PATH.
set -euo pipefail
# shellcheck source=tools/common.sh
source "$(dirname "$0")/common.sh"

find_chromium() { command -v "${CHROMIUM:-chromium}" chromium-browser google-chrome | head -n 1 || true; }
[[ -n $(find_chromium) ]] || need_packages browser

graphmill=$(realpath "$1")
pictures=${2:+$(mkdir -p "$2" && realpath "$2")}
chromium=$(find_chromium)
[[ -n $chromium ]] || { echo "check_report.sh: no chromium on PATH; install it, or set CHROMIUM" >&2 && exit 1; }
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

flags=(--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking --disable-component-update
  --disable-sync --hide-scrollbars --allow-file-access-from-files --user-data-dir="$work/profile")
# Chromium will not start as root with its sandbox on.
((EUID != 0)) || flags+=(--no-sandbox)

"$graphmill" generate web --scale 12 -o crawl.txt
"$graphmill" generate grid --side 80 --weights -o roads.txt
"$graphmill" generate groups --scale 10 |
  awk 'BEGIN { print "from,to,weight,sent" } !/^#/ { print "ada" $1 ",ada" $2 "," 1.01 ^ $1 "," 1700000000 + NR * NR }' >mail.txt
printf '1 2\n' >one-edge.txt
printf '<script>document.title="x"</script>\t<img/src=x>\n</table>&amp;\t%0400d\n' 7 >names.txt
# Each with the number of plots that its page should have.
declare -A plots=([crawl]=6 [roads]=6 [mail]=8 [one-edge]=2 [names]=2)
graphs=("${!plots[@]}")

# The reports allow no script of their own, so a page that holds them in frames does the measuring.
for graph in "${graphs[@]}"; do
  options=()
  [[ $graph != mail ]] || options=(--time-column sent)
  "$graphmill" report "$graph.txt" "${options[@]}" -o "$graph.html"
  for width in 1200 360; do
    echo "<iframe src='$graph.html' width='$width' height='900' data-plots='${plots[$graph]}'></iframe>"
  done
done >frames.html
echo "<script src='checks.js'></script>" >>frames.html
cp "$root/tools/check_report.js" checks.js

for scheme in dark light; do
  # Blink numbers the schemes: dark is 0.
  setting=--blink-settings=preferredColorScheme=$([[ $scheme == dark ]] && echo 0 || echo 1)
  timeout 120 "$chromium" "${flags[@]}" "$setting" --dump-dom "file://$work/frames.html#$scheme" >verdict 2>log ||
    { cat log && exit 1; }
  grep -q "<body>passed $((2 * ${#graphs[@]})) pages</body>" verdict || { cat verdict && exit 1; }
  for graph in ${pictures:+"${graphs[@]}"}; do
    "$chromium" "${flags[@]}" "$setting" --window-size=1200,2700 --screenshot="$pictures/$graph-$scheme.png" \
      "file://$work/$graph.html" &>log
  done
done
echo "The reports of ${#graphs[@]} graphs are laid out well, light and dark"
