const assert = require('node:assert/strict');
const { test } = require('node:test');
const { initial, openDock } = require('../../model/dock');

for (const [library, install] of [
  ['chai', () => require('chai').should()],
  ['should', () => require('should')],
])
  test(`the should of ${library} sees the data`, async (t) => {
    const { model, dock } = await openDock();
    install();
    t.after(() => delete Object.prototype.should);
    dock.should.eql(initial());
    model.should.have.property('m:dock');
    dock.crate.should.have.length(3);
    dock.crate[0].should.have.property('id', 'a');
    dock.left.tag.should.eql(['x', 'y']);
    dock.notes.by.should.eql({ name: 'kim' });
    assert.throws(() => dock.right.should.eql({}), { name: 'AssertionError' });
  });
