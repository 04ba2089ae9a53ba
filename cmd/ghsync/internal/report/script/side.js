// @ts-check
// The layout of the nodes that a cut cuts off.

/**
 * @typedef {object} SideLayout
 * @property {number[]} nodes The nodes that are drawn.
 * @property {number[][]} adjacent The neighbours of each, as positions in `nodes`.
 * @property {Point[]} points The point of each.
 * @property {Map<number, Point>} pointOf The same points, by node.
 * @property {Set<number>} ends The nodes that have a link across the cut.
 */

// A layout takes time in the square of its nodes, and more lines than these could not be told apart.
const mostNodesDrawn = 1000;
const mostCrossingDrawn = 300;

/**
 * Picks the nodes of a side that are nearest to the cut, the ends first. It adds whole rings of nodes,
 * each one step further from the cut, because a part of a ring would make the drawing lopsided.
 * @param {Cut} cut
 * @param {number[]} ends
 */
function nodesNearCut(cut, ends) {
  const isWaiting = marksOf(cut.side);
  const picked = [];
  let ring = ends.length > 0 ? ends : cut.side.slice(0, 1);
  while (ring.length > 0 && picked.length + ring.length <= mostNodesDrawn) {
    picked.push(...ring);
    for (const v of ring) {
      isWaiting[v] = 0;
    }
    const next = ring.flatMap((u) => Array.from(neighbours(u)).filter((v) => isWaiting[v]));
    ring = [...new Set(next)];
  }

  // A few nodes alone would hide that there are many more, so an even sample of the next ring joins them.
  const tooFew = 30;
  if (picked.length >= tooFew) return picked;
  const stride = Math.ceil(ring.length / (mostNodesDrawn / 4));
  return picked.concat(ring.filter((_, i) => i % stride === 0));
}

/**
 * Returns the links among some nodes, as lists of positions.
 * @param {number[]} nodes
 */
function adjacencyAmong(nodes) {
  const positionOf = new Map(nodes.map((v, i) => [v, i]));
  return nodes.map((u) => {
    const positions = Array.from(neighbours(u), (v) => positionOf.get(v) ?? -1);
    return positions.filter((i) => i >= 0);
  });
}

/**
 * Returns the fewest steps to each point from any of the starts.
 * @param {number[][]} adjacent
 * @param {number[]} starts
 */
function stepsFrom(adjacent, starts) {
  const steps = new Float32Array(adjacent.length).fill(Infinity);
  for (const i of starts) {
    steps[i] = 0;
  }

  const queue = [...starts];
  for (const i of queue) {
    if (queue.length === adjacent.length) break;
    for (const j of adjacent[i]) {
      if (steps[j] < Infinity) continue;
      steps[j] = steps[i] + 1;
      queue.push(j);
    }
  }
  return steps;
}

/**
 * Returns the distances for the layout of a side, with one more point at the end that stands for the
 * rest of the graph. That point holds the pieces of the side together. It is far enough away not to
 * fold a large side up.
 * @param {number[][]} adjacent
 * @param {number} endCount how many of the first points have a link across the cut
 */
function distancesWithRest(adjacent, endCount) {
  const count = adjacent.length;
  const ends = [...adjacent.keys()].slice(0, Math.max(1, endCount));
  const fromEnds = stepsFrom(adjacent, ends);
  const endsToRest = 1 + Math.max(...fromEnds) / 3;

  const fromRest = new Float32Array(count + 1);
  fromRest.set(fromEnds.map((steps) => steps + endsToRest));

  const rows = adjacent.map((_, i) => {
    const row = new Float32Array(count + 1);
    row.set(stepsFrom(adjacent, [i]));
    for (let j = 0; j < count; j += 1) {
      // Two pieces of the side meet only through the rest, by two links across the cut.
      if (row[j] === Infinity) row[j] = fromEnds[i] + fromEnds[j] + 2;
    }
    row[count] = fromRest[i];
    return row;
  });
  return [...rows, fromRest];
}

/**
 * Lays out a side in a box, with the cut on its right.
 * @param {Cut} cut
 * @param {Box} box
 * @returns {SideLayout}
 */
function layOutSide(cut, box) {
  const allEnds = new Set(cut.crossing.map((edge) => edge.from));
  const ends = [...allEnds].slice(0, mostCrossingDrawn);
  const nodes = nodesNearCut(cut, ends);
  const adjacent = adjacencyAmong(nodes);

  const points = stressLayout(distancesWithRest(adjacent, ends.length));
  const rest = /** @type {Point} */ (points.pop());
  const inPieces = stepsFrom(adjacent, [0]).includes(Infinity);
  if (inPieces) {
    fanOut(points, rest);
  } else {
    turnTowards(points, rest);
  }
  const mostPixelsPerLink = 160;
  fitInto(points, box, mostPixelsPerLink);

  const pointOf = new Map(nodes.map((v, i) => [v, points[i]]));
  return { nodes, adjacent, points, pointOf, ends: new Set(ends) };
}

/** @type {Map<string, SideLayout>} */
const rememberedLayouts = new Map();

/**
 * Is layOutSide with a memory. Large sides are slow to lay out, and a search meets the same few
 * sides at every letter that is typed.
 * @param {Cut} cut
 * @param {Box} box
 */
function layOutSideOnce(cut, box) {
  if (cut.side.length === 0) {
    return { nodes: [], adjacent: [], points: [], pointOf: new Map(), ends: new Set() };
  }
  const worthRemembering = 200;
  if (cut.side.length < worthRemembering) return layOutSide(cut, box);

  // The edges that leave a side, and its busiest node, tell which side it is.
  const edges = cut.crossing.map((edge) => [edge.from, edge.to]);
  const key = [edges, cut.side[0], cut.side.length, box.left, box.right].join();
  const layout = rememberedLayouts.get(key) ?? layOutSide(cut, box);
  rememberedLayouts.set(key, layout);
  return layout;
}
