// The statements that random programs are made of. Each is run twice: on live data, and on plain data.
const _ = require('lodash');
const { isArrayKind, kindBelow } = require('./dock');

const generic = Array.prototype;

/**
 * A step is `{ text, run, isCompound }`. `run` gets a function that gives an operand's value on its side.
 * A compound step makes several writes, of which a later one may be refused after an earlier one was made.
 */
const step = (text, run, isCompound = false) => ({ text, run, isCompound });

function objectSteps({ target, operand, other, make }) {
  const [name, kind] = make.pick([['n'], ...make.members(target.kind)].slice(target.kind === 'dock' ? 1 : 0));
  const n = make.number();
  const o = target.text;
  const deletions = [
    () => step(`delete ${o}.${name}`, (at) => delete at(target)[name]),
    () => step(`${o}.${name} = undefined`, (at) => void (at(target)[name] = undefined)),
  ];
  if (name === 'n') {
    const id = make.letter();
    const rename = () => step(`${o}.id = '${id}'`, (at) => (at(target).id = id));
    return [
      () => step(`${o}.n = ${n}`, (at) => (at(target).n = n)),
      deletions[0],
      ...(target.kind === 'crate' ? [rename] : []),
    ];
  }
  const given = operand(kind);
  const second = other(target.kind);
  const item = isArrayKind(kind) && operand(kindBelow(kind));
  return [
    ...deletions,
    () => step(`${o}.${name} = ${given.text}`, (at) => void (at(target)[name] = at(given))),
    () => step(`${o}.${name} = ${given.text}`, (at) => void (at(target)[name] = at(given))),
    () =>
      step(
        `Object.assign(${o}, { ${name}: ${given.text} })`,
        (at) => void Object.assign(at(target), { [name]: at(given) }),
      ),
    () =>
      step(
        `[${o}.${name}, ${second.text}.${name}] = [${second.text}.${name}, ${o}.${name}]`,
        (at) => {
          const [a, b] = [at(target), at(second)];
          [a[name], b[name]] = [b[name], a[name]];
        },
        true,
      ),
    ...(item
      ? [
          () =>
            step(`(${o}.${name} ??= []).push(${item.text})`, (at) => (at(target)[name] ??= []).push(at(item)), true),
          () =>
            step(
              `${o}.${name} = [...${o}.${name}, ${item.text}]`,
              (at) => void (at(target)[name] = [...(at(target)[name] ?? []), at(item)]),
            ),
          () =>
            step(
              `${o}.${name} = ${o}.${name}.filter(even index)`,
              (at) => void (at(target)[name] = at(target)[name]?.filter((_, i) => i % 2 === 0)),
            ),
        ]
      : [
          () => step(`(${o}.${name} ??= {}).n = ${n}`, (at) => ((at(target)[name] ??= {}).n = n), true),
          () =>
            step(
              `${o}.${name} = { ...${o}.${name}, n: ${n} }`,
              (at) => void (at(target)[name] = { ...at(target)[name], n }),
            ),
        ]),
  ];
}

function arraySteps({ target, length, operand, make }) {
  const kind = kindBelow(target.kind);
  const [x, y] = [operand(kind), operand(kind)];
  const [i, j, count, n] = [make.below(length), make.below(length), make.below(3), make.number()];
  const a = target.text;
  const order = (p, q) => (kind ? (p.n ?? 0) - (q.n ?? 0) : q.localeCompare(p));
  const calls = [
    ['push', x],
    ['push', x, y],
    ['pop'],
    ['shift'],
    ['unshift', x],
    ['unshift', x, y],
    ['splice', i, count],
    ['splice', -count],
    ['splice', i, count, x],
    ['splice', i, count, x, y],
    ['reverse'],
    ['sort', order],
    ['fill', x, i, i + count],
    ['copyWithin', i, j, j + count],
  ];
  const call = (isGeneric) => () => {
    const [method, ...args] = make.pick(calls);
    const texts = args.map((arg) => arg.text ?? (typeof arg === 'function' ? 'order' : arg));
    const run = (at) => {
      const array = at(target);
      return (isGeneric ? generic : array)[method].apply(
        array,
        args.map((arg) => (arg.text ? at(arg) : arg)),
      );
    };
    return {
      ...step(`${isGeneric ? 'generic ' : ''}${a}.${method}(${texts})`, run, isGeneric),
      adds: args.filter((arg) => arg.text),
    };
  };
  const always = [
    ...Array.from({ length: 4 }, () => call(false)),
    ...Array.from({ length: 4 }, () => call(true)),
    () => step(`${a}[${a}.length] = ${x.text}`, (at) => void (at(target)[at(target).length] = at(x)), true),
    () => step(`${a}.length = ${i}`, (at) => (at(target).length = i)),
  ];
  if (length === 0) return always;
  return [
    ...always,
    () => step(`${a}[${i}] = ${x.text}`, (at) => void (at(target)[i] = at(x)), true),
    () => step(`${a}[${i}] = ${a}[${j}]`, (at) => void (at(target)[i] = at(target)[j]), true),
    () =>
      step(`swap ${a}[${i}] and ${a}[${j}]`, (at) => {
        const array = at(target);
        [array[i], array[j]] = [array[j], array[i]];
      }),
    () =>
      step(`_.pull(${a}, ${a}[${i}], ${a}[${j}])`, (at) => void _.pull(at(target), at(target)[i], at(target)[j]), true),
    () =>
      step(`_.remove(${a}, every other)`, (at) => _.remove(at(target), (_item, index) => index % 2 === i % 2), true),
    ...(target.kind === 'frees' || target.kind === 'marks'
      ? []
      : [() => step(`delete ${a}[${i}]`, (at) => delete at(target)[i])]),
    ...(kind
      ? [
          () => step(`${a}[${i}] = { ...${a}[${i}], n: ${n} }`, (at) => void (at(target)[i] = { ...at(target)[i], n })),
          () =>
            step(`${a}.splice(${i}, 1, { ...${a}[${i}], n: ${n} })`, (at) =>
              at(target).splice(i, 1, { ...at(target)[i], n }),
            ),
        ]
      : []),
  ];
}

/** One random step that writes to `choices.target`. */
function randomStep(choices) {
  return choices.make.pick(isArrayKind(choices.target.kind) ? arraySteps(choices) : objectSteps(choices))();
}

module.exports = { randomStep };
