import { byId } from './dom.mjs';

const LEAST_PX = { x: 220, y: 90 };
const STEP_PX = 24;
const ARROWS = { ArrowLeft: -1, ArrowUp: -1, ArrowRight: 1, ArrowDown: 1 };
/** For each splitter: its axis, the panes that are the tracks on that axis, and the index of the one before it. */
const COLUMNS = ['module-pane', 'data-pane', 'view-pane'];
const SPLITTERS = [
  ['split-modules', 'x', COLUMNS, 0],
  ['split-views', 'x', COLUMNS, 1],
  ['split-rows', 'y', ['module-pane', 'faults-pane'], 0],
];

/** Lets the gaps between the panes be dragged, or moved with the arrow keys. Sizes are shares of the window. */
export function enableSplitters() {
  for (const [id, axis, panes, before] of SPLITTERS) {
    const splitter = byId(id);
    const measure = () => panes.map((pane) => byId(pane)[axis === 'x' ? 'offsetWidth' : 'offsetHeight']);
    const move = (sizes, distance) => {
      const both = sizes[before] + sizes[before + 1];
      const first = Math.max(LEAST_PX[axis], Math.min(both - LEAST_PX[axis], sizes[before] + distance));
      const next = sizes.with(before, first).with(before + 1, both - first);
      for (const [index, size] of next.entries()) byId('panes').style.setProperty(`--${axis}${index}`, `${size}fr`);
      splitter.ariaValueNow = Math.round((100 * first) / both);
    };
    splitter.onpointerdown = (down) => {
      const sizes = measure();
      down.preventDefault();
      splitter.setPointerCapture(down.pointerId);
      splitter.onpointermove = (event) => move(sizes, event[axis] - down[axis]);
    };
    splitter.onlostpointercapture = () => (splitter.onpointermove = null);
    splitter.onkeydown = (event) => {
      if (!ARROWS[event.key]) return;
      event.preventDefault();
      move(measure(), ARROWS[event.key] * STEP_PX);
    };
  }
}
