/** The bytes that may wait for a reader of the log who has stopped reading. */
const MOST_UNWRITTEN = 2 ** 20;

/**
 * The log of a server, on standard error. From this call on, output that cannot be written no longer ends the process,
 * as it does for other commands. Lines are lost instead, and the next one that is written says how many.
 */
export function openServerLog(): (line: string) => void {
  const { stdout, stderr } = process;
  for (const stream of [stdout, stderr]) stream.removeAllListeners('error').on('error', () => {});
  let lost = 0;
  return (line) => {
    if (stderr.writableLength > MOST_UNWRITTEN) return void lost++;
    const [time, missed] = [new Date().toISOString(), lost];
    const note = missed > 0 ? `${time} Lines of the log that could not be written: ${missed}.\n` : '';
    lost = 0;
    stderr.write(`${note}${time} ${line}\n`, (error) => {
      if (error) lost += missed + 1;
    });
  };
}
