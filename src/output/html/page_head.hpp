#pragma once

#include <string_view>

namespace seedwise {

/// The fixed part of the report's <head>. The policy forbids scripts and every download, whatever the page holds.
inline constexpr std::string_view kPageHead = R"html(
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<style>
:root { color-scheme: light; --ink: #1b2533; --soft: #5a6778; --line: #dde3ea; --blue: #1f66ad; --seed: #d4500f; }
* { box-sizing: border-box; }
body { margin: 0; background: #f3f5f8; color: var(--ink); overflow-wrap: anywhere;
  font: 15px/1.5 system-ui, -apple-system, "Segoe UI", Roboto, "Liberation Sans", Arial, sans-serif; }
main { max-width: 1060px; margin: 0 auto; padding: 28px 20px; display: grid; gap: 16px; }
h1 { margin: 0; font-size: 27px; line-height: 1.25; }
h2 { margin: 0 0 10px; font-size: 17px; }
p, figure, ul { margin: 0; }
header p, figcaption, footer, dt, th, .aside { color: var(--soft); }
figcaption, footer, .aside { font-size: 13px; margin-top: 8px; }
section { min-width: 0; padding: 18px 22px; background: #fff; border: 1px solid var(--line); border-radius: 10px; }
.columns { display: grid; gap: 16px; grid-template-columns: repeat(auto-fit, minmax(min(380px, 100%), 1fr)); }
#answer .columns { gap: 16px 60px; }
#answer h2 { margin: 0; font-size: 14px; font-weight: 500; color: var(--soft); }
.big { font-size: 32px; font-weight: 700; line-height: 1.3; }
.big small { font-size: 16px; font-weight: 400; color: var(--soft); }
.meter { height: 7px; margin: 4px 0 10px; border-radius: 4px; background: var(--line); overflow: hidden; }
.meter div { height: 100%; background: var(--blue); }
.proof .meter div { background: #23855a; }
.warning { margin-top: 12px; padding: 8px 12px; border-left: 4px solid #d99a06; background: #fff7e0; }
svg { display: block; width: 100%; font-size: 12px; }
svg text { fill: var(--soft); }
.edge { fill: none; stroke: #aab5c2; }
.faint { opacity: .55; }
.indirect { stroke-dasharray: 3 3; }
.arrow { marker-mid: url(#arrow); }
#arrow { fill: #8996a6; }
#network circle { stroke: #5d7691; stroke-width: .7; }
#network .seed { fill: var(--seed); background: var(--seed); stroke: #fff; stroke-width: 1.2; }
#network .seeded { fill: #23855a; background: #23855a; stroke: #fff; }
#network text { pointer-events: none; }
#network .rank { fill: #fff; font-size: 10.5px; font-weight: 700; text-anchor: middle; }
#network .name { fill: var(--ink); stroke: #fff; stroke-width: 3; stroke-linejoin: round; paint-order: stroke; }
#network .strong { fill: #9c3706; font-weight: 700; }
.legend { display: flex; flex-wrap: wrap; gap: 4px 26px; margin-top: 10px; font-size: 13px; }
.legend i { display: inline-block; width: 13px; height: 13px; margin-right: 6px; border-radius: 7px;
  vertical-align: -2px; print-color-adjust: exact; }
.legend .ramp { width: 110px; margin-left: 6px; box-shadow: inset 0 0 0 1px #0002; }
.grid { stroke: var(--line); }
.bound { fill: none; stroke: #23855a; stroke-width: 1.5; stroke-dasharray: 5 4; }
.area { fill: var(--blue); opacity: .09; }
.curve { fill: none; stroke: var(--blue); stroke-width: 2.2; stroke-linejoin: round; }
#curve circle { fill: var(--blue); }
.ours { fill: #5f9bd6; }
.rival { fill: #bcc6d2; }
.whisker { fill: none; stroke: var(--ink); stroke-width: 1.4; }
#contenders text, #guesses text { fill: var(--ink); font-size: 13px; }
#curve svg, #probabilities svg { max-width: 680px; margin: 0 auto; }
.scroll { max-height: 370px; overflow: auto; }
table { width: 100%; border-collapse: collapse; font-size: 14px; font-variant-numeric: tabular-nums; }
th, td { padding: 5px 8px; border-bottom: 1px solid var(--line); text-align: right; white-space: nowrap; }
th { position: sticky; top: 0; background: #fff; font-weight: 500; }
tr > :nth-child(2) { width: 100%; text-align: left; white-space: pre-wrap; }
pre { margin: 0 0 12px; padding: 10px 12px; border-radius: 6px; background: #f3f5f8; white-space: pre-wrap;
  font-size: 13px; }
dl { display: grid; grid-template-columns: max-content 1fr; gap: 2px 18px; margin: 0; font-size: 14px; }
dd { margin: 0; }
ul { padding-left: 18px; font-size: 14px; }
@media print { body { background: #fff; } .scroll { max-height: none; } figure { break-inside: avoid; } }
</style>
)html";

}  // namespace seedwise
