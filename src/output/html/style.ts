import { markup } from './markup.js';

const COLOURS = markup`
  :root {
    color-scheme: light dark;
    --page: #f5f6f8; --card: #fff; --ink: #1b212a; --quiet: #5a6472; --rule: #dde1e7; --metal: #aeb6c2;
    --accent: #2a5db0; --good: #1c6f42; --warn: #835400; --bad: #b7211c;
    --good-wash: #e8f4ec; --warn-wash: #fff2d2; --bad-wash: #fdebe9; --wash: #eceef2;
  }
  @media screen and (prefers-color-scheme: dark) {
    :root {
      --page: #101318; --card: #191d24; --ink: #e4e8ee; --quiet: #9aa4b2; --rule: #2c333d; --metal: #56606e;
      --accent: #86b1f7; --good: #74cf9a; --warn: #f0bd55; --bad: #ff9088;
      --good-wash: #18291f; --warn-wash: #352a10; --bad-wash: #3a1b1a; --wash: #242a33;
    }
  }
  .critical { --edge: #c9302a; --fill: #c9302a; --on-fill: #fff; }
  .warning { --edge: #e0a422; --fill: #f6c552; --on-fill: #2e2000; }
  .unknown { --edge: var(--quiet); --fill: var(--quiet); --on-fill: var(--card); }
  .ok { --edge: var(--rule); --fill: var(--good-wash); --on-fill: var(--good); }
  .note { --fill: var(--wash); --on-fill: var(--quiet); }
  .good { color: var(--good); }
  .warn { color: var(--warn); font-weight: 600; }
  .bad { color: var(--bad); font-weight: 700; }
  .quiet, small { color: var(--quiet); }
  .strong { font-weight: 700; }`;

const BASICS = markup`
  * { box-sizing: border-box; margin: 0; }
  body {
    max-width: 1200px; margin: auto; padding: 28px 24px; background: var(--page); color: var(--ink);
    font: 14px/1.45 -apple-system, "Segoe UI", Inter, Roboto, system-ui, sans-serif;
    overflow-wrap: anywhere; -webkit-text-size-adjust: 100%; print-color-adjust: exact; -webkit-print-color-adjust: exact;
  }
  h1 { margin: 6px 0 2px; font-size: 28px; line-height: 1.2; letter-spacing: -.015em; }
  h2 { margin: 28px 0 10px; font-size: 16px; }
  h4 { font-size: inherit; }
  a { color: var(--accent); text-decoration: none; }
  a:hover { text-decoration: underline; }
  ul, ol { padding: 0; list-style: none; }
  small { font-size: 12px; }
  code, pre { font: .92em ui-monospace, Menlo, Consolas, "DejaVu Sans Mono", monospace; }
  pre { overflow-x: auto; line-height: 1.15; }
  dl { display: grid; grid-template-columns: fit-content(45%) 1fr; gap: 1px 20px; }
  dt, figcaption, .origin, .total, .legend, footer { color: var(--quiet); }
  figcaption { margin-bottom: 4px; font-size: 12px; }
  figcaption b, .origin b, .legend b { margin-right: 4px; color: var(--ink); }
  figcaption b { font-size: 13px; }
  .scroll { overflow-x: auto; }
  table { border-collapse: collapse; font-size: 13px; }
  th, td { padding: 2px 16px 2px 0; text-align: left; vertical-align: baseline; white-space: nowrap; }
  th { color: var(--quiet); font-size: 12px; font-weight: 500; }
  .r { text-align: right; font-variant-numeric: tabular-nums; }
  td.w { min-width: 13em; white-space: normal; }
  .badge {
    display: inline-block; flex: none; width: 74px; border-radius: 4px; background: var(--fill); color: var(--on-fill);
    font-size: 11px; line-height: 20px; letter-spacing: .03em; text-align: center; white-space: nowrap;
  }
  .advice { color: var(--quiet); }
  .advice::before { content: "\\2192\\a0"; }
  .unseen { position: absolute; clip-path: inset(50%); }
  .attention, .enclosure, .drive, section > .scroll { border: 1px solid var(--rule); border-radius: 8px; background: var(--card); }
  body > header { margin-bottom: 18px; }
  body > footer { margin-top: 24px; font-size: 12px; }`;

const OVERVIEW = markup`
  .attention li { display: grid; grid-template-columns: 74px 190px 1fr; gap: 2px 18px; align-items: baseline; padding: 10px 16px; }
  .attention li + li { border-top: 1px solid var(--rule); }
  .attention + p { margin-top: 6px; }
  .who a { display: block; color: inherit; font-size: 17px; font-weight: 700; line-height: 1.2; }
  .enclosure { margin-bottom: 8px; padding: 10px 16px 16px; }
  .enclosure figcaption { margin-bottom: 8px; }
  .bays { display: grid; grid-template-columns: repeat(var(--across), minmax(0, 1fr)); gap: 5px; }
  .bay { display: grid; grid-template-columns: 1fr auto; height: 100%; padding: 4px 7px; border-radius: 5px; line-height: 1.25; white-space: nowrap; }
  a.bay { background: var(--fill); color: var(--on-fill); }
  a.bay:hover { outline: 2px solid var(--ink); text-decoration: none; }
  span.bay { border: 1px dashed var(--metal); color: var(--quiet); }
  .bay.ok b, span.bay b { font-weight: 500; }
  .bay i { font-style: normal; font-weight: 800; }
  .bay small { grid-column: 1 / -1; color: inherit; font-size: 11px; }
  .legend { font-size: 12px; }
  .legend b { margin: 0; }
  .legend b + b, .legend span { margin-left: 10px; }
  .all { width: 100%; }
  .all :is(th, td) { padding: 4px 0 4px 16px; }
  .all :is(th, td):last-child { padding-right: 16px; }
  .all th { padding-block: 8px 6px; }
  .all td:empty:not(.finding)::after { content: "-"; color: var(--quiet); }
  .all .finding { width: 30%; }
  .all td { border-top: 1px solid var(--rule); }`;

const DRIVE = markup`
  .drive { margin-bottom: 14px; padding: 14px 16px; border-top: 3px solid var(--edge); scroll-margin-top: 12px; }
  .drive:target { outline: 2px solid var(--accent); }
  .drive > header { display: flex; flex-wrap: wrap; gap: 2px 14px; align-items: center; }
  .drive > header p { color: var(--quiet); }
  .drive > footer { font-size: 12px; }
  .drive > footer > :first-child { margin-top: 8px; }
  h3 { font-size: 19px; }
  .up { margin-left: auto; font-size: 12px; }
  .findings { margin-top: 12px; padding-top: 8px; border-top: 1px solid var(--rule); }
  .findings li { display: flex; gap: 14px; align-items: baseline; padding: 3px 0; }
  .related::before { content: "\\2013\\a0"; color: var(--quiet); }
  .odds { margin-top: 10px; }
  .odds b { margin-right: 6px; }
  .facts { display: flex; flex-wrap: wrap; gap: 6px 32px; margin-top: 10px; padding: 9px 0; border-block: 1px solid var(--rule); }
  .facts dt { font-size: 12px; }
  .figures { display: flex; flex-wrap: wrap; gap: 14px 28px; align-items: start; margin: 14px 0; }
  .figures:empty, .logs:empty, .facts:empty { display: none; }
  .figures:empty + .logs { margin-top: 12px; }
  .charts { display: grid; flex: 1 1 250px; grid-template-columns: repeat(auto-fill, minmax(min(250px, 100%), 1fr)); gap: 14px 28px; align-items: end; }
  svg { display: block; max-width: 340px; overflow: visible; fill: none; }
  svg text { fill: var(--quiet); font-size: 10px; }
  .grid { stroke: var(--rule); }
  .line { stroke: var(--accent); stroke-width: 1.5; stroke-linejoin: round; stroke-linecap: round; }
  .band { fill: var(--accent); fill-opacity: .16; }
  .dot { fill: var(--accent); }
  .limit { stroke: var(--bad); stroke-dasharray: 4 3; }
  .logs { display: flex; flex-wrap: wrap; gap: 5px; font-size: 13px; }
  summary { padding: 3px 8px; border-radius: 5px; font-size: 12px; background: var(--wash); cursor: pointer; }
  details[open] { order: 1; width: 100%; }
  details[open] summary { font-weight: 600; }
  details > div > * { margin: 10px; }
  details thead tr { border-bottom: 1px solid var(--rule); }`;

/** Seen from the side: the spindle, a platter between each pair of rows, and each row's arm with its head. */
const HEADS = markup`
  .heads { min-width: 250px; max-width: 100%; }
  .heads td { padding-block: 0; font-size: 12px; line-height: 15px; }
  .heads :is(th, td) { padding-right: 12px; }
  .heads .is-good { --head: var(--good); color: var(--quiet); }
  .heads .is-quiet { --head: var(--metal); color: var(--quiet); }
  .heads .is-warn { --head: var(--warn); background: var(--warn-wash); color: var(--warn); font-weight: 700; }
  .heads .is-bad { --head: var(--bad); background: var(--bad-wash); color: var(--bad); font-weight: 700; }
  .platter { position: relative; width: 118px; min-width: 118px; background: linear-gradient(var(--metal) 0 0) 42px 0 / 10px 100% no-repeat; }
  .platter::before {
    content: ""; position: absolute; inset: 5px 6px 3px 72px; background: var(--head);
    clip-path: polygon(0 0, 100% 0, 100% 1.5px, 10px 1.5px, 5px 100%);
  }
  tr:nth-child(even) .platter::before { inset: 3px 6px 5px 72px; transform: scaleY(-1); }
  tr:nth-child(even) .platter::after, tr:last-child:nth-child(odd) .platter::after {
    content: ""; position: absolute; inset: -1.5px auto auto 2px; width: 90px; height: 3px; border-radius: 2px; background: var(--metal);
  }
  tr:last-child:nth-child(odd) .platter::after { top: auto; bottom: 0; }`;

const PHONE_AND_PAPER = markup`
  @media screen and (max-width: 760px) {
    body { padding: 16px 10px; }
    h1 { font-size: 22px; }
    .attention li { grid-template-columns: 74px 1fr; gap: 2px 12px; }
    .attention li, .enclosure, .drive { padding: 10px 12px; }
    .why { grid-column: 1 / -1; }
    .bays { grid-template-columns: repeat(var(--narrow), minmax(0, 1fr)); gap: 4px; }
    .all .minor { display: none; }
    .all :is(th, td) { padding-inline: 8px 6px; white-space: normal; overflow-wrap: normal; }
    .all td.r { white-space: nowrap; }
    .bay { padding-inline: 5px; }
    .drive > header p { order: 1; width: 100%; }
    .legend span { display: block; margin: 0; }
    summary { padding-block: 6px; }
  }
  @page { margin: 12mm; }
  @media print {
    body { max-width: none; padding: 0; background: none; zoom: .68; }
    .up, details:not([open]) { display: none; }
    .scroll, pre { overflow: visible; }
    .drive, .enclosure, .attention li, tr { break-inside: avoid; }
    h2 { break-after: avoid; }
  }`;

export const STYLE = [COLOURS, BASICS, OVERVIEW, DRIVE, HEADS, PHONE_AND_PAPER];
