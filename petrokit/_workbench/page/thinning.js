// Cuts a log down to the rows of the screen, keeping every spike and every gap.
// The work is in proportion to the rows and hardly to the samples, so a long log zooms as freely as a short one.

import { countBelow } from "./scales.js";

const BLOCK = 16;
const DENSE = 1.5; // samples to a row of pixels
const blocksByValues = new WeakMap();

/** The samples in view, in groups: one sample each if there is room, and else those of one row of pixels. */
export function groupsOf({ depth, upper, lower }, view) {
  const first = Math.max(countBelow(depth, view.top) - 1, 0);
  const stop = Math.min(countBelow(depth, view.base) + 1, depth.length);
  const isThinned = stop - first > view.height;
  const groups = [];
  for (let from = first, to; from < stop; from = to) {
    const y = view.yOf(depth[from]);
    to = isThinned ? Math.max(countBelow(depth, view.depthAt(Math.floor(y) + 1)), from + 1) : from + 1;
    const gap = from > first ? upper[from] - lower[from - 1] : 0;
    const isAfterGap = from === first || gap > 1e-6 * (depth[from] - depth[from - 1]) + 1e-9;
    const group = { from, to, y: isThinned ? Math.floor(y) + 0.5 : y, rows: 1, isAfterGap };
    if (!isAfterGap) groups.at(-1).rows = group.y - groups.at(-1).y; // more than one where the sampling is coarser
    groups.push(group);
  }
  // With many samples to a row, bars look the same as a line, and are much quicker to paint.
  return Object.assign(groups, { isDense: stop - first > DENSE * view.height });
}

/** The lowest, highest and mean value of each group. They are NaN where all its samples are null. */
export function rangesOf(values, groups) {
  const blocks = groups.isDense && blocksOf(values);
  const [low, high, mean] = [0, 1, 2].map(() => new Float32Array(groups.length).fill(NaN));
  for (let at = 0; at < groups.length; at++) {
    const { from, to } = groups[at];
    let least = Infinity,
      most = -Infinity,
      sum = 0,
      count = 0;
    for (let row = from; row < to; ) {
      if (blocks && row % BLOCK === 0 && row + BLOCK <= to) {
        const block = (4 * row) / BLOCK;
        if (blocks[block] < least) least = blocks[block];
        if (blocks[block + 1] > most) most = blocks[block + 1];
        sum += blocks[block + 2];
        count += blocks[block + 3];
        row += BLOCK;
      } else {
        const value = values[row++];
        if (value < least) least = value;
        if (value > most) most = value;
        if (!Number.isNaN(value)) {
          sum += value;
          count++;
        }
      }
    }
    if (!count) continue;
    low[at] = least;
    high[at] = most;
    mean[at] = sum / count;
  }
  return { low, high, mean };
}

/** For each whole block of samples: its lowest, its highest, its sum, and how many are not null. */
function blocksOf(values) {
  if (!blocksByValues.has(values)) {
    const blocks = new Float32Array(4 * Math.floor(values.length / BLOCK));
    for (let block = 0, row = 0; block < blocks.length; block += 4) {
      let least = Infinity,
        most = -Infinity,
        sum = 0,
        count = 0;
      for (const stop = row + BLOCK; row < stop; row++) {
        const value = values[row];
        if (value < least) least = value;
        if (value > most) most = value;
        if (!Number.isNaN(value)) {
          sum += value;
          count++;
        }
      }
      blocks.set([least, most, sum, count], block);
    }
    blocksByValues.set(values, blocks);
  }
  return blocksByValues.get(values);
}

/** The sample whose interval holds the depth, or -1. */
export function sampleAt({ upper, lower }, depth) {
  const row = countBelow(lower, depth);
  return row < lower.length && upper[row] <= depth ? row : -1;
}

/** The stretches of groups in which neither list is null and there is no gap, as pairs of a first and a stop. */
export function runsOf(groups, ones, others) {
  const runs = [];
  for (let at = 0, run = null; at < groups.length; at++) {
    if (Number.isNaN(ones[at] + others[at])) run = null;
    else if (run && !groups[at].isAfterGap) run[1]++;
    else {
      run = [at, at + 1];
      runs.push(run);
    }
  }
  return runs;
}
