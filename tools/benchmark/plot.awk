# Draws lines of "CAP SECONDS" as an SVG plot. Each cap is twice the one before. The colours suit light and dark pages.
{ cap[NR] = $1; seconds[NR] = $2; if ($2 > top) top = $2 }

function x(i) { return 90 + (i - 1) * 490 / (NR - 1) }
function y(value) { return 230 - value * 190 / top }
function label(at_x, at_y, anchor, words) {
  printf "<text x='%.0f' y='%.0f' text-anchor='%s'>%s</text>\n", at_x, at_y, anchor, words
}

END {
  step = 10 ^ int(log(top) / log(10) + 100) / 10 ^ 100
  if (top / step < 3) step /= 2
  top = step * (int(top / step) + 1)
  print "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 620 290' font-family='sans-serif' font-size='13' fill='#777'>"
  label(10, 18, "start", "Seconds for a PageRank round on " graph)
  for (value = 0; value <= top * 1.001; value += step) {
    printf "<path d='M60 %.0fH610' stroke='#888' stroke-opacity='0.3'/>\n", y(value)
    label(52, y(value) + 4, "end", sprintf("%g", value))
  }
  for (i = 1; i <= NR; ++i) {
    points = points sprintf("%.0f,%.0f ", x(i), y(seconds[i]))
    printf "<circle cx='%.0f' cy='%.0f' r='4' fill='#2b7bd6'/>\n", x(i), y(seconds[i])
    label(x(i), 252, "middle", cap[i])
  }
  printf "<polyline points='%s' fill='none' stroke='#2b7bd6' stroke-width='2'/>\n", points
  label(335, 278, "middle", "memory cap")
  print "</svg>"
}
