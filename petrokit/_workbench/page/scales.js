// Between values and places. A place is 0 at a scale's left edge and 1 at its right.

export const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

export function placeOf({ left, right, log }, value) {
  if (!log) return (value - left) / (right - left);
  return Math.log(Math.max(value, 1e-30) / left) / Math.log(right / left);
}

export function valueAt({ left, right, log }, place) {
  return log ? left * (right / left) ** place : left + place * (right - left);
}

/** Rounded to a power of ten no greater than `step`, so that a pick claims no more than the hand can give. */
export function rounded(value, step) {
  const power = 10 ** Math.floor(Math.log10(Math.abs(step)));
  return Number((Math.round(value / power) * power).toPrecision(10));
}

/** The value picked at a place, on a scale that is `pixels` long. */
export function picked(scale, place, pixels) {
  const value = valueAt(scale, clamp(place, 0, 1));
  return rounded(value, valueAt(scale, clamp(place, 0, 1) + 1 / pixels) - value);
}

/** The first of 1, 2, 5, 10, 20 and so on that is at least this. */
export function roundStep(least) {
  const power = 10 ** Math.floor(Math.log10(least));
  return power * [1, 2, 5, 10].find((digit) => power * digit >= least * (1 - 1e-9));
}

export function shown(value, digits = 4) {
  if (value == null || Number.isNaN(value)) return "null";
  const size = Math.abs(value);
  if (size && (size < 1e-4 || size >= 1e7)) return value.toExponential(1);
  return String(size >= 10 ** digits ? Math.round(value) : Number(value.toPrecision(digits)));
}

/** How many of the sorted numbers are less than the value. */
export function countBelow(sorted, value) {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** NaN beyond the ends of `places`, which are sorted. */
export function interpolated(places, values, place) {
  const after = Math.max(countBelow(places, place), 1);
  if (place < places[0] || after >= places.length) return NaN;
  const share = (place - places[after - 1]) / (places[after] - places[after - 1] || 1);
  return values[after - 1] + share * (values[after] - values[after - 1]);
}

/** The red, green and blue at a place along a list of colours. */
export function blended(colours, place) {
  const along = clamp(place, 0, 1) * (colours.length - 1);
  const first = Math.min(Math.floor(along), colours.length - 2);
  return colours[first].map((low, at) => Math.round(low + (along - first) * (colours[first + 1][at] - low)));
}
