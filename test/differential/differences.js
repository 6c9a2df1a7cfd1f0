const { dataChildren } = require('./schema');

/** A sort key that pairs the entries of two leaf-lists even if they differ in case or spacing. */
const spelled = (value) => String(value).toLowerCase().replaceAll(' ', '');

/** The members of an object, each with its schema node. */
function* membersOf(object, holder, content) {
  for (const [member, value] of Object.entries(object)) {
    const [name, module = holder.module?.name] = member.split(':').reverse();
    const node = dataChildren(holder).find((child) => child.name === name && child.module.name === module);
    const isOperation = node?.kind === 'rpc' || node?.kind === 'action';
    yield [member, isOperation ? node.children[content === 'reply' ? 1 : 0] : node, value];
  }
}

/**
 * RFC 7951 data as facts, by the path of their schema node. What the RFC leaves open is left out: the order of
 * members and of entries that the system orders, empty non-presence containers, and an identity's own module.
 */
function factsOf(object, holder, content, path = '', facts = new Map()) {
  for (const [member, node, held] of membersOf(object, holder, content)) {
    const here = `${path}/${member}`;
    const isArray = node?.kind === 'list' || node?.kind === 'leaf-list';
    const own = `${node?.module.name}:`;
    const short = (value) => (typeof value === 'string' && value.startsWith(own) ? value.slice(own.length) : value);
    const entries = isArray ? held.map(short) : [short(held)];
    if (node?.kind === 'leaf-list' && !node.orderedByUser) entries.sort((a, b) => spelled(a).localeCompare(spelled(b)));
    entries.forEach((value, index) => {
      const place = isArray ? `${here}[${index}]` : here;
      if (!node || node.type || node.kind.startsWith('any')) facts.set(place, { node, value });
      else {
        if (node.kind !== 'container' || node.presence) facts.set(place, { node, value: 'present' });
        factsOf(value, node, content, place, facts);
      }
    });
  }
  return facts;
}

/** Where two JSON texts of one document differ: `{ path, node, ours, theirs }`, with `undefined` for what is absent. */
function differences(ourText, theirText, schema, content) {
  const [ours, theirs] = [ourText, theirText].map((text) => factsOf(JSON.parse(text || '{}'), schema, content));
  return [...new Set([...ours.keys(), ...theirs.keys()])]
    .map((path) => ({
      path,
      node: (ours.get(path) ?? theirs.get(path)).node,
      ours: ours.get(path)?.value,
      theirs: theirs.get(path)?.value,
    }))
    .filter((one) => JSON.stringify(one.ours) !== JSON.stringify(one.theirs));
}

module.exports = { differences };
