export function duration(milliseconds) {
  if (milliseconds >= 1) return `${milliseconds.toPrecision(3) * 1} ms`;
  return milliseconds >= 1e-3
    ? `${(milliseconds * 1e3).toPrecision(3) * 1} µs`
    : `${Math.round(milliseconds * 1e6)} ns`;
}

export function size(megabytes) {
  return `${megabytes.toFixed(1)} MB`;
}

/** A ratio, marked if it is on the wrong side of its target. */
export function ratio(value, { atLeast = 0, atMost = Infinity } = {}) {
  return `${value.toPrecision(3) * 1}×${value < atLeast || value > atMost ? ' MISSED' : ''}`;
}

export function printTable(title, header, rows) {
  const widths = header.map((_, column) => Math.max(...[header, ...rows].map((row) => row[column].length)));
  const line = (cells) => `| ${cells.map((cell, column) => cell.padEnd(widths[column])).join(' | ')} |`;
  console.log([`\n${title}\n`, ...[header, widths.map((width) => '-'.repeat(width)), ...rows].map(line)].join('\n'));
}
