/* The report's style sheet, light or dark as the reader's system is. */
#include "sim/report/html_parts.h"

static const char colors[] =
    ":root{color-scheme:light dark;--page:#f5f6f8;--card:#fff;--ink:#1b2330;--quiet:#5c6778;"
    "--rule:#dde1e8;--good:#17753c;--error:#c62828;--warning:#9a6200;--note:#1f62b8;"
    "--mono:ui-monospace,Menlo,Consolas,monospace}\n"
    "@media(prefers-color-scheme:dark){:root{--page:#11151c;--card:#1a202a;--ink:#e4e8ef;"
    "--quiet:#98a3b5;--rule:#2d3644;--good:#56c882;--error:#ff7b72;--warning:#e8b03c;"
    "--note:#74b0ff}}\n"
    ".passed{--tone:var(--good)}.failed,.broken,.error{--tone:var(--error)}\n"
    ".warning{--tone:var(--warning)}.note{--tone:var(--note)}\n"
    ".finger0{--tone:#d81b72}.finger1{--tone:#0b7fd4}.finger2{--tone:#c85a00}\n"
    ".finger3{--tone:#12873f}.finger4{--tone:#7c4de0}\n";

static const char page[] =
    "*{box-sizing:border-box}\n"
    "body{max-width:70rem;margin:0 auto;padding:2rem 1.25rem 4rem;background:var(--page);"
    "color:var(--ink);font:15px/1.5 system-ui,sans-serif;overflow-wrap:anywhere}\n"
    "h1{margin:.25rem 0 1.5rem;font-size:1.55rem;line-height:1.3}\n"
    "h2,.maker{margin:2rem 0 .6rem;color:var(--quiet);font-size:.8rem;font-weight:600;"
    "letter-spacing:.06em}\n"
    "h2{text-transform:uppercase}.maker{margin:0}\n"
    "code{font:.88em var(--mono)}\n"
    ".quiet,figcaption,dt,th,.about,summary code{color:var(--quiet)}\n"
    ".badge{display:inline-block;flex:none;min-width:4.6rem;padding:.1rem .6rem;"
    "border-radius:1rem;background:var(--tone);color:var(--card);font-size:.78rem;"
    "font-weight:700;line-height:1.6;text-align:center;vertical-align:middle}\n"
    "figure{margin:0;max-width:100%}figcaption{margin-top:.4rem;font-size:.85rem}\n"
    "img{display:block;max-width:100%;height:auto}\n"
    ".scenario{margin-bottom:.4rem;border:1px solid var(--rule);border-radius:8px}\n"
    ".scenario>div{padding:1.25rem;border-top:1px solid var(--rule)}\n"
    "summary{padding:.55rem .9rem;border-radius:8px;background:var(--card);cursor:pointer}\n"
    "summary b{margin:0 .4rem;font-weight:600}\n";

static const char run[] =
    ".overview{display:flex;flex-wrap:wrap;gap:1.5rem 2.5rem;align-items:flex-start}\n"
    ".glass{position:relative;width:fit-content;border:10px solid #05070a;border-radius:10px;"
    "box-shadow:0 0 0 1px var(--rule),0 6px 20px #0003}\n"
    ".overview figcaption{width:0;min-width:100%}\n"
    "dl{display:grid;grid-template-columns:auto auto;gap:.3rem 1.5rem;margin:.3rem 0}\n"
    "dd{margin:0;font-weight:600}\n"
    ".finding{margin-bottom:.6rem;padding:.75rem 1rem;border:1px solid var(--rule);"
    "border-left:4px solid var(--tone);border-radius:6px;background:var(--card)}\n"
    ".finding h3{margin:0;font-size:1rem;font-weight:600}.finding p{margin:.3rem 0 0}\n"
    ".severity{margin-right:.3rem;color:var(--tone)}.fix b{margin-right:.3rem;color:var(--good)}\n"
    ".about{display:flex;flex-wrap:wrap;gap:0 1.1rem;align-items:baseline;font-size:.87rem}\n"
    ".comparison{display:flex;flex-wrap:wrap;gap:.75rem;margin-top:.8rem}\n"
    ".comparison img{outline:1px solid var(--rule)}\n"
    ".timing svg{display:block;width:100%;max-width:58rem;height:auto;border:1px solid var(--rule);"
    "border-radius:6px}\n"
    ".scroll{max-height:24rem;overflow:auto}table{border-collapse:collapse;white-space:nowrap}\n"
    "th,td{padding:.3rem 2rem .3rem 0;border-bottom:1px solid var(--rule);text-align:left}\n"
    "th{font-size:.85rem;font-weight:400}\n";

static const char drawings[] =
    ".touches{position:absolute;inset:0;width:100%;height:100%;overflow:visible;"
    "filter:drop-shadow(0 0 1px #000)}\n"
    ".glass:hover .touches{opacity:0}\n"
    ".touches polyline{fill:none;stroke:var(--tone);stroke-width:3;stroke-linejoin:round}\n"
    ".touches circle{fill:var(--tone);stroke:#fff;stroke-width:1.5}\n"
    ".touches text{fill:#fff;font-size:10px;font-weight:700;text-anchor:middle;"
    "dominant-baseline:central}\n"
    ".mark{padding:.1rem .45rem;border-radius:1rem;background:var(--tone);color:#fff;"
    "font-size:.78rem;font-weight:700}\n"
    ".waveform{display:block;width:100%;margin-top:.6rem}\n"
    ".waveform polyline,.waveform path{fill:none;stroke:var(--ink);stroke-width:1.3}\n"
    ".waveform text{fill:var(--ink);font:12px var(--mono);text-anchor:middle}\n"
    ".waveform .name,.waveform .scale{fill:var(--quiet);text-anchor:end}\n"
    ".waveform .fault{fill:var(--tone);font-weight:700}.waveform rect.fault{opacity:.3}\n";

void html_style(FILE *out) {
    fprintf(out, "<style>\n%s%s%s%s</style>\n", colors, page, run, drawings);
}
