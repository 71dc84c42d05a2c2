#pragma once

#include <string_view>

namespace seedwise {

/// The fixed part of the report's <head>. The policy forbids scripts and every download, whatever the page holds.
inline constexpr std::string_view kPageHead = R"html(
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<style>
:root { color-scheme: light; --ink: #1b2533; --soft: #5a6778; --line: #dde3ea; --blue: #1f66ad; }
body { margin: 0; background: #f3f5f8; color: var(--ink); overflow-wrap: anywhere;
  font: 15px/1.5 -apple-system, "Segoe UI", Inter, Roboto, "Liberation Sans", Arial, system-ui, sans-serif; }
* { box-sizing: border-box; print-color-adjust: exact; }
main { max-width: 1060px; margin: 0 auto; padding: 28px 20px; display: grid; gap: 16px; }
h1 { margin: 0; font-size: 27px; line-height: 1.25; }
h2 { margin: 0 0 10px; font-size: 17px; }
p, figure, ul { margin: 0; }
header p, figcaption, footer, dt, th, .aside { color: var(--soft); }
figcaption, footer, .aside { font-size: 13px; margin-top: 8px; }
section { min-width: 0; padding: 18px 22px; background: #fff; border: 1px solid var(--line); border-radius: 10px; }
.columns { display: grid; gap: 16px; grid-template-columns: repeat(auto-fit, minmax(min(380px, 100%), 1fr)); }
#answer .columns { gap: 20px 44px; font-size: 14px; }
.three { grid-template-columns: repeat(auto-fit, minmax(min(260px, 100%), 1fr)); }
.two-and-one > :last-child { grid-column: 1 / -1; }
#answer h2 { margin: 0; font-size: 14px; font-weight: 500; color: var(--soft); }
.big { font-size: 29px; font-weight: 700; line-height: 1.3; }
.big small { display: inline-block; font-size: 14px; font-weight: 400; color: var(--soft); }
.meter { height: 7px; margin: 4px 0 10px; border-radius: 4px; background: var(--line); overflow: hidden; }
.meter div { height: 100%; min-width: 3px; background: var(--blue); }
.warning { margin-top: 12px; font-size: 14px; padding: 8px 12px; border-left: 4px solid #d99a06; background: #fff7e0; }
svg { display: block; width: 100%; font-size: 12px; }
svg text { fill: var(--soft); }
.wash { fill: none; stroke-linecap: round; opacity: .12; }
.edge { fill: none; }
.inside { stroke-width: 1.1; opacity: .6; }
.across { stroke-width: .8; opacity: .6; }
.inside.crowded { stroke-width: .6; opacity: .42; }
.across.crowded { stroke-width: .5; opacity: .42; }
.across.dense { opacity: .22; }
.indirect { stroke-dasharray: 3 3; }
.arrow { marker-mid: url(#arrow); }
#arrow { fill: #66758a; }
#network .seed { stroke: #fff; stroke-width: 2; }
#network .seeded { fill: var(--ink); stroke: #fff; stroke-width: 1.5; }
#network text { pointer-events: none; }
#network .rank { fill: #fff; font-size: 11px; font-weight: 700; text-anchor: middle; }
#network .name { fill: var(--ink); stroke: #fff; stroke-width: 3; stroke-linejoin: round; paint-order: stroke; }
#network .strong { font-weight: 700; stroke-width: 6; }
.badge { display: inline-block; min-width: 21px; padding: 0 3px; border-radius: 11px; color: #fff; font-size: 11px;
  line-height: 21px; text-align: center; }
.legend { display: flex; flex-wrap: wrap; gap: 4px 24px; margin-top: 10px; font-size: 13px; }
.legend span { display: flex; flex-wrap: wrap; align-items: center; gap: 5px; }
.legend i { border-radius: 50%; }
.legend .next { margin-left: 4px; }
.grid { stroke: var(--line); }
.bound { fill: none; stroke: #23855a; stroke-width: 1.5; stroke-dasharray: 5 4; }
.area { fill: var(--blue); opacity: .09; }
.curve { fill: none; stroke: var(--blue); stroke-width: 2.2; stroke-linejoin: round; }
#curve circle { fill: var(--blue); }
.ours { fill: #5f9bd6; }
.rival { fill: #bcc6d2; }
.whisker { fill: none; stroke: var(--ink); stroke-width: 1.4; }
#contenders text, #guesses text, #groups text { fill: var(--ink); font-size: 13px; }
#probabilities svg { max-width: 680px; margin: 0 auto; }
.scroll { overflow: auto; }
.long { max-height: 520px; }
table { width: 100%; border-collapse: collapse; font-size: 14px; font-variant-numeric: tabular-nums; }
th, td { padding: 5px 8px; border-bottom: 1px solid var(--line); text-align: right; white-space: nowrap; }
th { position: sticky; top: 0; background: #fff; font-weight: 500; }
tr > :first-child { width: 1%; }
.text { min-width: 7em; text-align: left; white-space: pre-wrap; }
#seeds td:nth-child(2), #substitutes td:nth-child(3) { font-weight: 600; }
#sets dl { grid-template-columns: fit-content(30%) 1fr; gap: 12px 18px; }
.chip { display: inline-block; margin-bottom: 4px; padding: 0 8px; border-radius: 5px; background: #edf0f4; }
.shared { background: #d8e8fa; color: #14467c; font-weight: 600; }
pre { margin: 0 0 12px; padding: 10px 12px; border-radius: 6px; background: #f3f5f8; white-space: pre-wrap;
  font-size: 13px; }
dl { display: grid; grid-template-columns: max-content 1fr; gap: 2px 18px; margin: 0; font-size: 14px; }
dd { margin: 0; }
ol { display: grid; grid-template-columns: repeat(auto-fill, minmax(190px, 1fr)); gap: 8px 16px; margin: 0; padding: 0;
  list-style: none; font-weight: 600; }
ul { padding-left: 18px; font-size: 14px; }
@media print { body { background: #fff; } .long { max-height: none; } figure, tr, #answer, #curve { break-inside: avoid; }
  main { display: block; padding: 0; } section { margin-top: 12px; } h2 { break-after: avoid; } }
</style>
)html";

}  // namespace seedwise
