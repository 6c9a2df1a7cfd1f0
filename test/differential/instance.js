const { dataChildren } = require('./schema');

/** A node of a generated document. Each entry of a list or a leaf-list is one. */
class Instance {
  children = [];
  value = undefined;

  constructor(schema, parent) {
    this.schema = schema;
    this.parent = parent;
    // The parameters of an operation stand directly under its name.
    this.name = schema.kind === 'input' || schema.kind === 'output' ? schema.parent.name : schema.name;
    this.module = schema.module?.name;
    parent?.children.push(this);
  }

  get isLeaf() {
    return this.schema.type !== undefined;
  }

  get isEntry() {
    return this.schema.kind === 'list' || this.schema.kind === 'leaf-list';
  }

  get isKey() {
    return this.parent?.schema.keys?.includes(this.schema) ?? false;
  }

  get root() {
    return this.parent?.root ?? this;
  }

  childrenOf(schema) {
    return this.children.filter((child) => child.schema === schema);
  }

  descendants() {
    return this.children.flatMap((child) => [child, ...child.descendants()]);
  }

  /** Makes the value an instance identifier. XML qualifies every name in it, and JSON only where the module changes. */
  pointAt(target) {
    const spell = (node, inXml) => {
      if (!node.parent) return '';
      const nameOf = ({ module, name, parent }) => (inXml || module !== parent.module ? `${module}:${name}` : name);
      const keys = node.children.filter(({ isKey }) => isKey).map((key) => `[${nameOf(key)}='${key.value}']`);
      return `${spell(node.parent, inXml)}/${nameOf(node)}${keys.join('')}`;
    };
    this.value = spell(target, false);
    this.inXml = new Map([[this.value, spell(target, true)]]);
  }

  remove() {
    this.parent.children = this.parent.children.filter((child) => child !== this);
  }

  copyTo(parent, children = this.children) {
    const copy = Object.assign(new Instance(this.schema), this, { parent, children: [] });
    parent?.children.push(copy);
    for (const child of children) child.copyTo(copy);
    return copy;
  }
}

function membersOf(node) {
  const members = {};
  for (const child of node.children) {
    const name = child.member ?? (child.module === node.module ? child.name : `${child.module}:${child.name}`);
    const value = child.value !== undefined ? child.value : membersOf(child);
    members[name] = child.isEntry !== Boolean(child.misshapen) ? [...(members[name] ?? []), value] : value;
  }
  return members;
}

const toJson = (root) => JSON.stringify(membersOf(root), null, 1);

const escaped = (text) => text.replace(/[<>&"\n]/g, (letter) => `&#${letter.charCodeAt(0)};`);

/** XML with one tag on each line, and the node of each line. A module's name serves as its prefix. */
function toXml(root) {
  const namespaceOf = (name) => escaped(root.schema.modules.get(name)?.namespace ?? `urn:${name}`);
  const lines = [];
  const write = (node) => {
    const own = node.module === node.parent.module ? '' : ` xmlns="${namespaceOf(node.module)}"`;
    if (node.value === undefined) {
      lines.push([`<${node.name}${own}>`, node]);
      const keys = node.schema.keys.flatMap((key) => node.childrenOf(key));
      const rest = node.children.filter((child) => !child.isKey);
      // RFC 7950 7.14.2: parameters keep the order of the schema.
      const order = dataChildren(node.schema);
      rest.sort((a, b) => order.indexOf(a.schema) - order.indexOf(b.schema));
      for (const child of [...keys, ...rest]) write(child);
      lines.push([`</${node.name}>`, node]);
      return;
    }
    const text = node.inXml?.get(node.value) ?? String(node.value);
    const used = [...new Set(text.match(/[\w.-]+(?=:)/g))].filter((name) => root.schema.modules.has(name));
    const prefixes = used.map((name) => ` xmlns:${name}="${namespaceOf(name)}"`).join('');
    lines.push([`<${node.name}${own}${prefixes}>${escaped(text)}</${node.name}>`, node]);
  };
  root.children.forEach(write);
  return { text: `${lines.map(([line]) => line).join('\n')}\n`, nodes: lines.map(([, node]) => node) };
}

module.exports = { Instance, toJson, toXml };
