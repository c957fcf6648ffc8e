import type { Load } from './loads.js';
import { median, type Results, rounded, valuesOf } from './report.js';
import { SMALL } from './servers.js';

const [COLUMNS, PANEL_WIDTH, LABEL_WIDTH, BAR_WIDTH, ROW] = [2, 450, 180, 200, 19];

/** An SVG with a panel of bars for each load, each panel to its own scale. */
export function chart(results: Results, loads: Load[]): string {
  const shown = [...results].filter(([{ operations, skips }]) => operations === SMALL && !skips);
  const panelHeight = (shown.length + 2) * ROW;
  const panels = loads.map((load, index) => {
    const rates = shown.map(([, result]) => median(valuesOf(result, load, 'rate')));
    const bars = shown.map(([{ name, title }], row) => {
      const [rate = 0, y] = [rates[row], (row + 1) * ROW];
      const width = Math.max(1, Math.round((rate / Math.max(...rates)) * BAR_WIDTH));
      return (
        `<text x="${LABEL_WIDTH - 8}" y="${y}" text-anchor="end">${title}</text>` +
        `<rect x="${LABEL_WIDTH}" y="${y - 11}" width="${width}" height="14" fill="${name === 'keelson' ? '#0b6bcb' : '#b4bcc6'}"/>` +
        `<text x="${LABEL_WIDTH + width + 6}" y="${y}">${rounded(rate)}</text>`
      );
    });
    const [x, y] = [(index % COLUMNS) * PANEL_WIDTH, Math.floor(index / COLUMNS) * panelHeight + 26];
    return `<g transform="translate(${x} ${y})"><text x="${LABEL_WIDTH}" font-weight="bold">${load.title} (requests/s)</text>\n${bars.join('\n')}</g>`;
  });
  const [width, height] = [COLUMNS * PANEL_WIDTH, Math.ceil(loads.length / COLUMNS) * panelHeight + 8];
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}" font-family="sans-serif" font-size="12" fill="#1f2933">
<rect width="100%" height="100%" fill="#fff"/>
${panels.join('\n')}
</svg>
`;
}
