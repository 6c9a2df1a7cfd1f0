/** A statement without its positions. */
function shapeOf({ keyword, argument, children }) {
  return [keyword, argument, ...children.map(shapeOf)];
}

module.exports = { shapeOf };
