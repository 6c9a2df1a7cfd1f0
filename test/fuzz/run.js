// npm run fuzz -- [--seconds N] [--seed S] [TARGET...]
const { fork } = require('node:child_process');
const { createHash } = require('node:crypto');
const { once } = require('node:events');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { parseArgs } = require('node:util');

const TARGETS = Object.keys(require('./dictionaries'));

/** Gives the totals and the findings. `onFinding` hears of each new one, and of each shorter input for a known one. */
async function fuzz(name, { seed, seconds, onFinding }) {
  const child = fork(path.join(__dirname, 'watch.js'), [name, seed, seconds], { execArgv: [] });
  const findings = new Map();
  let result;
  child.on('message', ({ finding, totals }) => {
    result ??= totals;
    if (!finding) return;
    findings.set(finding.signature, finding);
    onFinding?.(finding);
  });
  const [status] = await once(child, 'close');
  if (!result) throw new Error(`The fuzzer for ${name} ended early, with status ${status}.`);
  return { ...result, findings: [...findings.values()] };
}

async function main() {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: { seconds: { type: 'string', default: '600' }, seed: { type: 'string', default: '1' } },
  });
  const [seconds, seed] = [Number(values.seconds), Number(values.seed)];
  if (!(seconds > 0) || !Number.isInteger(seed) || positionals.some((name) => !TARGETS.includes(name))) {
    console.error(`Usage: npm run fuzz -- [--seconds N] [--seed S] [${TARGETS.join('|')}]...`);
    process.exitCode = 2;
    return;
  }
  let folder;
  const runs = (positionals.length > 0 ? positionals : TARGETS).map(async (name) => {
    const onFinding = (finding) => {
      folder ??= fs.mkdtempSync(path.join(os.tmpdir(), 'yang-fuzz-'));
      const file = path.join(
        folder,
        `${name}-${createHash('sha256').update(finding.signature).digest('hex').slice(0, 8)}.json`,
      );
      if (!fs.existsSync(file)) console.log(`${file}: ${finding.fault.split('\n')[0].slice(0, 120)}`);
      fs.writeFileSync(file, JSON.stringify(finding, null, 2));
    };
    const { wall, cpu, inputs, findings } = await fuzz(name, { seed, seconds, onFinding });
    console.log(`${name}: seed ${seed}, ${wall} s, ${cpu} s of CPU, ${inputs} inputs, ${findings.length} findings`);
    if (findings.length > 0) process.exitCode = 1;
  });
  await Promise.all(runs);
}

if (require.main === module) main();

module.exports = { fuzz, TARGETS };
