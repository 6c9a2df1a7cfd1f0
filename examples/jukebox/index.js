const { YangError } = require('yang-ts');
const jukebox = require('./jukebox');
const records = require('./records.json');

async function showRefusal(action) {
  try {
    await action();
  } catch (error) {
    if (!(error instanceof YangError)) throw error;
    console.log(`Refused: ${error.message}`);
  }
}

async function main() {
  const model = jukebox(records);
  await model.commit();
  model.on('change', '/jukebox/player/gap', (gap) => console.log(`The gap is now ${gap.data} seconds.`));
  model.on('now-playing', ({ title }) => console.log(`A listener hears that ${title} is on.`));

  const names = model.find('/jukebox/library/artist[count(album) > 2]/name').map((name) => name.data);
  console.log(`Artists with more than two albums: ${names.join(', ')}`);
  console.log(`Seconds of music: ${model.evaluate('sum(//track/seconds)')}`);

  const player = model.get('/jukebox/player');
  player.gap = 0.5;
  await model.commit();
  await showRefusal(() => (player.volume = 12));

  const { change } = await model.do('/play', { selection: 'B2', coins: 5 });
  console.log(`Change: ${change} coins. Takings: ${player.takings} coins.`);
  await showRefusal(() => model.do('/play', { selection: 'H9', coins: 2 }));
  await showRefusal(() => model.do('/play', { selection: 'A1', coins: 0 }));
}

main();
