/** On a data object, this key gives its `Property`. */
export const PROPERTY = Symbol.for('property');

export const INSPECT = Symbol.for('nodejs.util.inspect.custom');
