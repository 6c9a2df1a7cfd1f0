import { readFileSync } from 'node:fs';
import { printable } from '../front/terminal';
import { UsageError } from '../front/usage';

async function main(args: readonly string[]): Promise<number> {
  if (['--version', '-v', '-V'].includes(args[0]!)) {
    const { version } = JSON.parse(readFileSync(`${__dirname}/../../package.json`, 'utf8'));
    process.stdout.write(`${version}\n`);
    return 0;
  }
  const { dispatch } = await import('./dispatch.js');
  return dispatch(args);
}

for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', ({ code, message }: NodeJS.ErrnoException) => {
    // A program such as `head` closes the pipe when it has seen enough, which must not change the exit status.
    if (code === 'EPIPE') return;
    if (stream === process.stdout) process.stderr.write(`yang: Cannot write the output: ${message}.\n`);
    process.exit(1);
  });
}

main(process.argv.slice(2)).then(
  (status) => {
    process.exitCode = status;
  },
  (error: Error) => {
    const isUsage = error instanceof UsageError;
    process.stderr.write(printable(`yang: ${isUsage ? error.message : `This is a bug in yang-ts. ${error.stack}`}\n`));
    process.exitCode = isUsage ? 2 : 1;
  },
);
