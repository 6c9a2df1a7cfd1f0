// The bindings of the servers under test. A write says in one of its leaves how they are to behave.
const { setTimeout: sleep } = require('node:timers/promises');

const BEHAVIOURS = {
  slow: () => sleep(60),
  hang: () => new Promise(() => {}),
  async fail() {
    await sleep(30);
    throw new Error('The binding refuses.');
  },
  async late(ctx) {
    await new Promise((resolve) => ctx.signal.addEventListener('abort', resolve));
    await sleep(20);
    await ctx.at('/c').push({ cell: [{ name: 'k0', first: 'late', second: 'late' }] });
  },
};

module.exports = { '/c/behaviour': { commit: (ctx) => BEHAVIOURS[ctx.data?.split(' ')[0]]?.(ctx) } };
