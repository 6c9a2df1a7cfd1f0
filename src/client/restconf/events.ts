import type { IncomingMessage } from 'node:http';
import { YangError } from 'yang-ts';
import { tooBig } from '../setup/failures';
import type { Settings } from '../setup/options';

/** The data of each server-sent event (RFC 8040 6.4). It throws if the stream is cut, and ends if that is ended. */
export async function* eventsIn(response: IncomingMessage, settings: Settings): AsyncGenerator<string> {
  let line = '';
  let data = '';
  try {
    for await (const chunk of response.setEncoding('utf8') as AsyncIterable<string>) {
      for (const [index, part] of chunk.split('\n').entries()) {
        if (index > 0) {
          const whole = line.replace(/\r$/, '');
          if (whole.startsWith('data:')) data += `${whole.replace(/^data: ?/, '')}\n`;
          else if (whole === '' && data !== '') {
            yield data.trimEnd();
            data = '';
          }
          line = '';
        }
        line += part;
        if (line.length + data.length > settings.limits.inputSize) throw tooBig(settings);
      }
    }
  } catch (cause) {
    if (cause instanceof YangError) throw cause;
    throw new YangError({ code: 'connection-lost', message: `The stream of ${settings.address.name} was cut.`, cause });
  }
}
