import { createHash } from 'node:crypto';
import { PNG } from 'pngjs';

const CELLS = 7;
const CELL_PIXELS = 36;
const BACKGROUND = [240, 240, 240];

/** A mirrored pattern in one colour, which is the same whenever the seed is. */
export function drawAvatar(seed: string): Uint8Array {
  const hash = createHash('sha256').update(seed).digest();
  const colour = [...hash.subarray(-3)].map((channel) => 40 + (channel >> 1));
  const image = new PNG({ width: CELLS * CELL_PIXELS, height: CELLS * CELL_PIXELS });

  for (let y = 0; y < image.height; y++) {
    for (let x = 0; x < image.width; x++) {
      const row = Math.floor(y / CELL_PIXELS);
      const column = Math.floor(Math.min(x, image.width - 1 - x) / CELL_PIXELS);
      const inMargin = column === 0 || row === 0 || row === CELLS - 1;
      const filled = !inMargin && (hash.readUInt8(row) >> column) % 2 === 1;
      image.data.set([...(filled ? colour : BACKGROUND), 255], (y * image.width + x) * 4);
    }
  }
  return PNG.sync.write(image);
}
