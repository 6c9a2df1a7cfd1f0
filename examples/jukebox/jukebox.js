// The module with its logic. Requiring yang-ts is what lets `require` load a .yang file.
require('yang-ts');

module.exports = require('./jukebox.yang').bind({
  'feature(speaker)': {
    sound(track, volume) {
      console.log(`[speaker] ${track.seconds} seconds of music at volume ${volume}`);
    },
  },

  // The input is checked before this runs, so the selection is well formed and is in the library.
  async '/play'(ctx, { selection, coins }) {
    const { price, takings, volume } = ctx.get('/jukebox/player');
    if (coins < price) throw ctx.error(`A track costs ${price} coins, and ${coins} went in.`);

    const [track] = ctx.find(`/jukebox/library/artist/album/track[selection = '${selection}']`);
    await ctx
      .at('/jukebox/player')
      .with({ force: true })
      .push({ takings: takings + price });
    await ctx.at('/now-playing').push({ artist: track.get('../../name'), title: track.get('title') });
    ctx.use('speaker').sound(track.data, volume);
    return { change: coins - price };
  },

  '/now-playing'(_ctx, { artist, title }) {
    console.log(`[display] ${title}, by ${artist}`);
  },
});
