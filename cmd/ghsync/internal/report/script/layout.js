// @ts-check
// Positions for the points of a drawing. The same data always gives the same picture.

/**
 * @typedef {{x: number, y: number}} Point
 * @typedef {{left: number, top: number, right: number, bottom: number}} Box
 */

/** @param {number[]} values */
function mean(values) {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}

/**
 * @param {number} value
 * @param {number} least
 * @param {number} most
 */
function clamp(value, least, most) {
  return Math.min(most, Math.max(least, value));
}

/** Returns a linear congruential generator of numbers from 0 to 1. Math.random takes no seed. */
function repeatableRandom() {
  let state = 1;
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  };
}

/**
 * Lists all pairs of points in random order. A pair is packed into one number, 16 bits for each point.
 * @param {number} count
 * @param {() => number} random
 */
function shuffledPairs(count, random) {
  const pairs = new Int32Array((count * (count - 1)) / 2);
  let filled = 0;
  for (let i = 0; i < count; i += 1) {
    for (let j = 0; j < i; j += 1) {
      const place = Math.floor(random() * (filled + 1));
      pairs[filled] = pairs[place];
      pairs[place] = (i << 16) | j;
      filled += 1;
    }
  }
  return pairs;
}

/**
 * Returns the shortest and the longest distance between two points.
 * @param {ArrayLike<number>[]} distance
 */
function distanceRange(distance) {
  let shortest = Infinity;
  let longest = 0;
  for (const [i, row] of distance.entries()) {
    for (let j = 0; j < i; j += 1) {
      shortest = Math.min(shortest, row[j]);
      longest = Math.max(longest, row[j]);
    }
  }
  return { shortest, longest };
}

/**
 * Places points so that their distances come close to the given ones. The method is stochastic
 * gradient descent on the stress (Zheng, Pawar and Goodman, 2018).
 * @param {ArrayLike<number>[]} distance finite, and positive off the diagonal
 * @returns {Point[]}
 */
function stressLayout(distance) {
  // A round visits all pairs, so a large drawing gets fewer rounds.
  const largeDrawing = 400;
  const rounds = distance.length > largeDrawing ? 8 : 40;

  const random = repeatableRandom();
  const x = Float64Array.from(distance, random);
  const y = Float64Array.from(distance, random);
  const pairs = shuffledPairs(distance.length, random);

  // The step shrinks by the same factor in each round.
  const { shortest, longest } = distanceRange(distance);
  const firstStep = longest ** 2;
  const lastStep = 0.05 * shortest ** 2;

  for (let round = 0; round < rounds; round += 1) {
    const step = firstStep * (lastStep / firstStep) ** (round / (rounds - 1));
    for (const pair of pairs) {
      const i = pair >> 16;
      const j = pair & 0xffff;
      const dx = x[i] - x[j];
      const dy = y[i] - y[j];
      const wanted = distance[i][j];
      const actual = Math.sqrt(dx * dx + dy * dy) || 1e-9; // never 0, since it is a divisor
      const pull = Math.min(1, step / (wanted * wanted));
      const move = (pull * (actual - wanted)) / (2 * actual);
      x[i] -= move * dx;
      y[i] -= move * dy;
      x[j] += move * dx;
      y[j] += move * dy;
    }
  }
  return Array.from(x, (_, i) => ({ x: x[i], y: y[i] }));
}

/**
 * Turns the points until the target lies to the right of their centre.
 * @param {Point[]} points
 * @param {Point} target
 */
function turnTowards(points, target) {
  const centreX = mean(points.map((p) => p.x));
  const centreY = mean(points.map((p) => p.y));
  const angle = Math.atan2(target.y - centreY, target.x - centreX);
  const cos = Math.cos(angle);
  const sin = Math.sin(angle);
  for (const p of points) {
    const { x, y } = p;
    p.x = x * cos + y * sin;
    p.y = y * cos - x * sin;
  }
}

/**
 * Folds points that surround a centre into a fan on its left, so that few lines to the centre cross.
 * The circle of points is opened at its widest gap.
 * @param {Point[]} points
 * @param {Point} centre
 */
function fanOut(points, centre) {
  const fullTurn = 2 * Math.PI;
  const widestFan = 0.4 * fullTurn;
  const angles = points.map((p) => Math.atan2(p.y - centre.y, p.x - centre.x));

  const sorted = Float64Array.from(angles).sort();
  const beforeFirst = sorted[sorted.length - 1] - fullTurn;
  const gaps = sorted.map((angle, i) => angle - (i > 0 ? sorted[i - 1] : beforeFirst));
  const widestGap = Math.max(...gaps);
  const firstAngle = sorted[gaps.indexOf(widestGap)];
  const span = fullTurn - widestGap;
  const squeeze = Math.min(1, widestFan / span);

  for (const [i, p] of points.entries()) {
    const fromFirst = (angles[i] - firstAngle + fullTurn) % fullTurn;
    const angle = (fromFirst - span / 2) * squeeze;
    const radius = Math.hypot(p.x - centre.x, p.y - centre.y);
    p.x = -radius * Math.cos(angle);
    p.y = radius * Math.sin(angle);
  }
}

/**
 * Stretches the points to fill a box.
 * @param {Point[]} points
 * @param {Box} box
 * @param {number} mostPixelsPerUnit keeps a few points from being pulled far apart
 */
function fitInto(points, box, mostPixelsPerUnit) {
  /**
   * @param {"x"|"y"} axis
   * @param {number} from
   * @param {number} to
   */
  function stretch(axis, from, to) {
    const values = points.map((p) => p[axis]);
    const low = Math.min(...values);
    const high = Math.max(...values);
    const scale = Math.min(mostPixelsPerUnit, (to - from) / (high - low));
    for (const p of points) {
      p[axis] = (from + to) / 2 + (p[axis] - (low + high) / 2) * scale;
    }
  }

  stretch("x", box.left, box.right);
  stretch("y", box.top, box.bottom);
}
