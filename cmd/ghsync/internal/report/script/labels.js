// @ts-check
// The names in a drawing: how wide they are, and where there is room for them.

/** A circle with a larger radius than this can hold a label. */
const radiusForLabel = 9;

const ruler = /** @type {CanvasRenderingContext2D} */ (document.createElement("canvas").getContext("2d"));

/**
 * @param {string} text
 * @param {"normal"|"bold"} fontWeight
 */
function textWidth(text, fontWeight) {
  ruler.font = `${fontWeight} 12px system-ui, sans-serif`;
  return ruler.measureText(text).width;
}

/**
 * Shortens a text to a width in pixels.
 * @param {string} text
 * @param {number} width
 * @param {"normal"|"bold"} fontWeight
 */
function fitted(text, width, fontWeight) {
  const mostCharacters = 60;
  let length = Math.min(text.length, mostCharacters);
  while (length > 2 && textWidth(clipped(text, length), fontWeight) > width) {
    length -= 1;
  }
  return clipped(text, length);
}

/**
 * @param {Point} p
 * @param {number} radius
 * @returns {Box}
 */
function boxAround(p, radius) {
  return { left: p.x - radius, right: p.x + radius, top: p.y - radius, bottom: p.y + radius };
}

/**
 * @param {Box} a
 * @param {Box} b
 */
function overlap(a, b) {
  return a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
}

/**
 * @param {Box} outer
 * @param {Box} inner
 */
function encloses(outer, inner) {
  return (
    outer.left <= inner.left && inner.right <= outer.right && outer.top <= inner.top && inner.bottom <= outer.bottom
  );
}

/** Labels circles for as long as there is room. The most important ones must therefore come first. */
class Labeller {
  /**
   * @param {SVGElement} canvas
   * @param {Box} bounds
   * @param {Box[]} taken places that labels must keep off
   */
  constructor(canvas, bounds, taken) {
    this.canvas = canvas;
    this.bounds = bounds;
    this.taken = taken;
  }

  /**
   * Draws a text in a circle if it fits there, and otherwise beside the circle.
   * @param {Point} centre
   * @param {number} radius
   * @param {string} text
   * @param {boolean} bold
   */
  add(centre, radius, text, bold) {
    const halfWidth = textWidth(text, bold ? "bold" : "normal") / 2 + 1;
    const fitsInside = radius > radiusForLabel && halfWidth < radius + 3;
    const place = fitsInside ? centre : this.takePlaceBeside(centre, radius, halfWidth);
    if (!place) return;

    const className = bold ? "label strong" : "label";
    this.canvas.append(svg("text", { x: place.x, y: place.y + 4, "text-anchor": "middle", class: className }, text));
  }

  /**
   * @param {Point} centre
   * @param {number} radius
   * @param {number} halfWidth
   * @returns {?Point}
   */
  takePlaceBeside(centre, radius, halfWidth) {
    const halfHeight = 7;
    const gap = radius + 2;
    const offsets = [
      [0, -gap - halfHeight], // above
      [0, gap + halfHeight], // below
      [-gap - halfWidth, 0], // left
      [gap + halfWidth, 0], // right
      [-halfWidth, -gap - 5], // the four corners
      [halfWidth, -gap - 5],
      [-halfWidth, gap + 5],
      [halfWidth, gap + 5],
    ];
    for (const [dx, dy] of offsets) {
      const x = centre.x + dx;
      const y = centre.y + dy;
      const box = { left: x - halfWidth, right: x + halfWidth, top: y - halfHeight, bottom: y + halfHeight };
      if (!encloses(this.bounds, box)) continue;
      if (this.taken.some((other) => overlap(box, other))) continue;
      this.taken.push(box);
      return { x, y };
    }
    return null;
  }
}
