// Discs and lines of one colour, set pixel by pixel into an ImageData. Lengths are in CSS pixels.
export function createBrush(image, color) {
  const { width, height } = image;
  // A pixel is one word, whose bytes are the opacity, blue, green and red, from the highest down.
  const pixels = new Uint32Array(image.data.buffer);
  const channels = parseInt(color.match(/\w\w/g).reverse().join(""), 16);
  const density = devicePixelRatio;

  // A pixel at the rim is partly transparent. It goes to the shape that covers most of it.
  function disc(x, y, radius) {
    const middleX = density * x - 0.5;
    const middleY = density * y - 0.5;
    const reach = density * radius + 0.5;
    const right = Math.min(width - 1, middleX + reach);
    const bottom = Math.min(height - 1, middleY + reach);
    for (let row = Math.max(0, Math.ceil(middleY - reach)); row <= bottom; row++) {
      for (let column = Math.max(0, Math.ceil(middleX - reach)); column <= right; column++) {
        const cover = reach - Math.sqrt((column - middleX) ** 2 + (row - middleY) ** 2);
        const pixel = (((cover < 1 ? 255 * cover : 255) << 24) | channels) >>> 0;
        const at = row * width + column;
        if (cover > 0 && pixel > pixels[at]) pixels[at] = pixel;
      }
    }
  }

  // A line is a row of discs that overlap.
  function line(x, y, toX, toY, radius) {
    const step = Math.max(0.8 / density, 0.7 * radius) / Math.hypot(toX - x, toY - y);
    for (let s = 0; s < 1; s += step) disc(x + s * (toX - x), y + s * (toY - y), radius);
  }

  return { disc, line };
}
