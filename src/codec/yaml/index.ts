import type { Document } from 'yaml';
import { YangError } from '../../base/error';
import { splitName } from '../../base/names';
import type { DataFormat, Source } from '../format/data-format';
import { outlineOf } from '../format/outline';
import { rawNodeOf } from '../format/raw-node';
import { json } from '../json/index';
import { parseYaml, type YamlPackage } from './parser';
import { printYaml } from './printer';
import { tooDeep, YamlReader } from './reader';

function parse(yaml: YamlPackage, source: Source): Document.Parsed {
  const { text, offsets, limits } = source;
  return parseYaml(yaml, text, {
    schema: 'core',
    limits,
    refusal: (offset, message, more) =>
      new YangError({ code: 'invalid-yaml', tag: 'malformed-message', message, at: offsets.position(offset), ...more }),
    checkDepth(depth, offset) {
      if (depth > limits.dataDepth) throw tooDeep(source, offset);
    },
  });
}

/** The first scalar of a text that is not a merge key. */
function firstKey({ CST, Lexer }: YamlPackage, text: string): string | undefined {
  let isPlain = false;
  for (const lexeme of new Lexer().lex(text)) {
    if (isPlain && lexeme !== '<<') return lexeme;
    if (/^["']/.test(lexeme)) return lexeme.slice(1, -1);
    isPlain = lexeme === CST.SCALAR;
  }
  return undefined;
}

/**
 * YAML, with the names and the structure of RFC 7951.
 * @param load Gives the `yaml` package. The front ends pass it in, so that the library does not depend on it.
 */
export function yamlFormat(load: () => YamlPackage): DataFormat<'yaml'> {
  return {
    name: 'yaml',
    extensions: ['yaml', 'yml'],
    allowsEmptyText: false,
    hasTypedValues: true,

    // Almost any text is YAML, so it must come last in a table of formats.
    recognizes: () => true,

    firstName(text) {
      const key = firstKey(load(), text);
      return key && splitName(key)[1];
    },

    readRaw: (source) => rawNodeOf(new YamlReader(load(), source, parse(load(), source)).read(undefined)),

    reader(source, { content }) {
      const document = parse(load(), source);
      return {
        start: document.contents?.range[0] ?? 0,
        read: (parent, path) => new YamlReader(load(), source, document).read(outlineOf(parent, content, path)),
      };
    },

    // The values are those of JSON, so only their layout is left to do.
    writer(settings) {
      const values = json.writer({ ...settings, space: 0 });
      return {
        branch: (branch) => values.branch(branch),
        alone: (parent, shape) => values.alone(parent, shape),
        text: () => printYaml(load(), JSON.parse(values.text())),
      };
    },
  };
}
