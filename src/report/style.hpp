// The report's style sheet. The two series are blue and orange, which most colour-blind readers tell apart.
#pragma once

#include <string_view>

namespace graphmill::report {

inline constexpr std::string_view kStyle = R"css(
:root { color-scheme: light dark; --page: #f4f5f7; --card: #fff; --ink: #1b2230; --soft: #566072; --rule: #e2e5ea;
  --first: #1f66c1; --second: #c4570a; }
@media screen and (prefers-color-scheme: dark) {
  :root { --page: #11151c; --card: #1a202a; --ink: #e6e9ef; --soft: #a0aabb; --rule: #2e3644;
    --first: #6cb0ff; --second: #ffa552; }
}
* { box-sizing: border-box; }
body { max-width: 70rem; margin: 0 auto; padding: 2.5rem 1.25rem; background: var(--page); color: var(--ink);
  font: 15px/1.5 system-ui, sans-serif; }
h1 { margin: 0; font-size: 1.7rem; line-height: 1.25; overflow-wrap: anywhere; }
h2 { margin: 0; font-size: 1.05rem; }
p, footer { margin: .25rem 0 .75rem; color: var(--soft); }
section p, footer { font-size: .87rem; }
footer { margin-top: 1.5rem; overflow-wrap: anywhere; }
dl, main { display: grid; gap: 1rem; margin: 1.25rem 0 1rem; }
dl { grid-template-columns: repeat(auto-fit, minmax(8.5rem, 1fr)); }
main { grid-template-columns: repeat(auto-fit, minmax(min(24rem, 100%), 1fr)); margin: 0; }
dl div, section { padding: 1rem 1.1rem; border: 1px solid var(--rule); border-radius: 10px; background: var(--card);
  break-inside: avoid; }
dl div, section { display: flex; flex-direction: column; }
dt { color: var(--soft); font-size: .82rem; }
dd { margin: auto 0 0; font-size: 1.2rem; font-weight: 600; }
table { width: 100%; border-collapse: collapse; font-variant-numeric: tabular-nums; }
th, td { padding: .28rem 0 .28rem .9rem; border-top: 1px solid var(--rule); text-align: right; white-space: nowrap; }
th { border: 0; color: var(--soft); font-size: .82rem; font-weight: 400; }
th:first-child, td:first-child { padding-left: 0; text-align: left; white-space: normal; overflow-wrap: anywhere; }
td:last-child { width: 22%; }
td b { display: inline-block; width: 1.4rem; margin-right: .6rem; border-radius: 50%; background: var(--first);
  color: var(--card); font-size: .75rem; line-height: 1.4rem; text-align: center; print-color-adjust: exact; }
aside { display: grid; gap: 1rem; align-content: start; }
ul { margin: .25rem 0 0; padding: 0; color: var(--soft); font-size: .87rem; list-style: none; }
.bar { height: .55rem; border-radius: 2px; background: var(--first); print-color-adjust: exact; }
svg { width: 100%; margin-top: auto; }
svg text { fill: var(--soft); font-size: 12px; }
svg .power { font-size: 9px; }
svg .label { fill: var(--ink); text-anchor: middle; }
.grid, .axis, .guide, polyline, .series2 path { fill: none; }
.grid { stroke: var(--rule); }
.axis { stroke: var(--soft); }
.guide { stroke: var(--second); stroke-width: 1.5; stroke-dasharray: 5 4; }
polyline { stroke: var(--first); stroke-width: 2; stroke-linejoin: round; }
circle { fill: var(--first); fill-opacity: .85; }
.series2 path { stroke: var(--second); stroke-opacity: .85; }
rect { fill: var(--first); }
.map path { stroke: var(--soft); stroke-opacity: .5; }
.map circle { fill-opacity: 1; stroke: var(--card); stroke-width: 1.5; }
.map text { fill: var(--card); font-weight: 600; text-anchor: middle; }
)css";

}  // namespace graphmill::report
