// A layer that is filled a row of pixels at a time. With no graphics card, as on many remote desktops, this is
// several times quicker than stroking a line that swings across its track in every row.

let canvas = null; // kept from frame to frame, with its pixels
let picture = null;

export class Raster {
  #isEmpty = true;

  constructor(width, height) {
    if (canvas?.width !== width || canvas.height !== height) {
      canvas = new OffscreenCanvas(width, height);
      picture = new ImageData(width, height);
    }
    this.pixels = new Uint32Array(picture.data.buffer);
  }

  /** From `left` up to `right`, and from `y` down through `rows`. `tile` is a square of inks, as ImageData holds them. */
  bar(left, right, y, rows, ink, tile) {
    const { width, height } = canvas;
    if (this.#isEmpty) this.pixels.fill(0);
    this.#isEmpty = false;
    for (let row = Math.max(y, 0); row < Math.min(y + rows, height); row++) {
      if (!tile) this.pixels.fill(ink, row * width + left, row * width + right);
      else
        for (let x = left; x < right; x++)
          this.pixels[row * width + x] = tile.inks[(row % tile.side) * tile.side + (x % tile.side)];
    }
  }

  paintOn(context) {
    if (this.#isEmpty) return;
    canvas.getContext("2d").putImageData(picture, 0, 0);
    context.imageSmoothingEnabled = false;
    context.drawImage(canvas, 0, 0);
  }
}

/** A colour such as #0072b2, as one number of a layer. */
export function inkOf(colour, alpha = 1) {
  const [red, green, blue] = [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16));
  return (Math.round(255 * alpha) << 24) | (blue << 16) | (green << 8) | red;
}
