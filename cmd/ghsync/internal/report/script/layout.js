// @ts-check
// Positions for a drawing, and for its labels. The same data always gives the same picture.

/**
 * @typedef {{x: number, y: number}} Point
 * @typedef {{left: number, top: number, right: number, bottom: number}} Box
 */

/**
 * Places points so that their distances come close to the given ones, by stochastic gradient
 * descent on the stress (Zheng, Pawar and Goodman, 2018).
 * @param {ArrayLike<number>[]} distance finite, and positive off the diagonal
 * @returns {Point[]}
 */
function stressLayout(distance) {
  const count = distance.length, rounds = count > 400 ? 8 : 40;
  let state = 1, longest = 0, shortest = Infinity;
  const random = () => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32;
  const x = Float64Array.from(distance, random), y = Float64Array.from(distance, random), pairs = new Int32Array((count * (count - 1)) / 2);
  for (let i = 0, at = 0; i < count; i += 1) {
    for (let j = 0; j < i; j += 1, at += 1) {
      const other = Math.floor(random() * (at + 1));
      pairs[at] = pairs[other];
      pairs[other] = (i << 16) | j;
      longest = Math.max(longest, distance[i][j]);
      shortest = Math.min(shortest, distance[i][j]);
    }
  }
  for (let round = 0; round < rounds; round += 1) {
    const step = longest ** 2 * ((0.05 * shortest ** 2) / longest ** 2) ** (round / (rounds - 1));
    for (const pair of pairs) {
      const i = pair >> 16, j = pair & 0xffff, want = distance[i][j], dx = x[i] - x[j], dy = y[i] - y[j];
      const is = Math.sqrt(dx * dx + dy * dy) || 1e-9, move = (Math.min(1, step / (want * want)) * (is - want)) / (2 * is);
      (x[i] -= move * dx), (y[i] -= move * dy), (x[j] += move * dx), (y[j] += move * dy);
    }
  }
  return Array.from(x, (_, i) => ({ x: x[i], y: y[i] }));
}

/** Turns the points about their centre until a given one lies to the right of it. @param {Point[]} points @param {Point} target */
function turnTowards(points, target) {
  const mean = (/** @type {"x"|"y"} */ axis) => points.reduce((sum, p) => sum + p[axis], 0) / points.length;
  const angle = Math.atan2(target.y - mean("y"), target.x - mean("x")), cos = Math.cos(angle), sin = Math.sin(angle);
  for (const p of points) [p.x, p.y] = [p.x * cos + p.y * sin, p.y * cos - p.x * sin];
}

/**
 * Folds points that surround a centre into a fan to the left of it, opening the widest gap
 * between them. Lines to the centre then cross little.
 * @param {Point[]} points @param {Point} centre
 */
function fanOut(points, centre) {
  const turn = 2 * Math.PI, opening = 0.4 * turn, angles = points.map((p) => Math.atan2(p.y - centre.y, p.x - centre.x));
  const sorted = Float64Array.from(angles).sort(), gaps = sorted.map((angle, i) => angle - (i > 0 ? sorted[i - 1] : sorted[sorted.length - 1] - turn));
  const widest = Math.max(...gaps), first = sorted[gaps.indexOf(widest)], span = turn - widest;
  points.forEach((p, i) => {
    const angle = (((angles[i] - first + turn) % turn) - span / 2) * Math.min(1, opening / span), radius = Math.hypot(p.x - centre.x, p.y - centre.y);
    [p.x, p.y] = [-radius * Math.cos(angle), radius * Math.sin(angle)];
  });
}

/** Stretches the points to fill a box, but a unit to no more than so many pixels. @param {Point[]} points @param {Box} box @param {number} most */
function fitInto(points, box, most) {
  for (const [axis, from, to] of /** @type {const} */ ([["x", box.left, box.right], ["y", box.top, box.bottom]])) {
    const low = Math.min(...points.map((p) => p[axis])), high = Math.max(...points.map((p) => p[axis]));
    const scale = Math.min(most, (to - from) / (high - low));
    for (const p of points) p[axis] = (from + to) / 2 + (p[axis] - (low + high) / 2) * scale;
  }
}

const ruler = /** @type {CanvasRenderingContext2D} */ (document.createElement("canvas").getContext("2d"));

/** @param {string} text @param {boolean} bold */
function textWidth(text, bold) {
  ruler.font = `${bold ? "bold " : ""}12px system-ui, sans-serif`;
  return ruler.measureText(text).width;
}

/** Shortens a text to a width in pixels. @param {string} text @param {number} width @param {boolean} bold */
function fitted(text, width, bold) {
  let length = Math.min(text.length, 60);
  while (length > 2 && textWidth(clipped(text, length), bold) > width) length -= 1;
  return clipped(text, length);
}

/** @param {Point} p @param {number} radius @returns {Box} */
const boxAround = (p, radius) => ({ left: p.x - radius, right: p.x + radius, top: p.y - radius, bottom: p.y + radius });

/**
 * Returns a function that makes a label for a circle where there is still room, so the first
 * come first. The text goes in the circle if it fits, and else beside it.
 * @param {Box} bounds @param {Box[]} taken
 */
function labeller(bounds, taken) {
  /** @param {Point} p @param {number} radius @param {string} text @param {boolean} bold */
  return (p, radius, text, bold) => {
    const half = textWidth(text, bold) / 2 + 1, gap = radius + 2;
    /** @param {number} x @param {number} y */
    const label = (x, y) => [svg("text", { x, y: y + 4, "text-anchor": "middle", class: bold ? "label strong" : "label" }, text)];
    if (radius > 9 && half < radius + 3) return label(p.x, p.y);
    for (const [dx, dy] of [[0, -gap - 7], [0, gap + 7], [-gap - half, 0], [gap + half, 0], [-half, -gap - 5], [half, -gap - 5], [-half, gap + 5], [half, gap + 5]]) {
      const x = p.x + dx, y = p.y + dy, box = { left: x - half, right: x + half, top: y - 7, bottom: y + 7 };
      if (box.left < bounds.left || box.right > bounds.right || box.top < bounds.top || box.bottom > bounds.bottom) continue;
      if (taken.some((b) => b.left < box.right && box.left < b.right && b.top < box.bottom && box.top < b.bottom)) continue;
      taken.push(box);
      return label(x, y);
    }
    return [];
  };
}
