// @ts-check
// The cut tree, and the minimum cut between two nodes.

/**
 * @typedef {object} Cut
 * @property {number[]} side The nodes that are cut off, the busiest first.
 * @property {number} rest How many nodes they are cut off from.
 * @property {Edge[]} crossing The edges that lead out of the side, the heaviest first.
 * @property {number[]} failedNodes The nodes that have failed. They belong to neither side.
 * @property {string} value The exact weight of the edges, in a minimum cut between two nodes.
 */

const nobody = -1;

/**
 * Lists the nodes in depth-first order of the cut tree. The subtree of v is then a run of that
 * order: it starts at position[v] and has size[v] nodes.
 */
function orderTree() {
  const firstChild = new Int32Array(nodeCount).fill(nobody);
  const nextSibling = new Int32Array(nodeCount);
  for (const [v, parent] of result.parent.entries()) {
    if (parent === nobody) continue;
    nextSibling[v] = firstChild[parent];
    firstChild[parent] = v;
  }

  const order = new Int32Array(nodeCount);
  const position = new Int32Array(nodeCount);
  const root = new Int32Array(nodeCount);
  const stack = busiestFirst.filter((v) => result.parent[v] === nobody);
  for (let at = 0; at < nodeCount; at += 1) {
    const v = /** @type {number} */ (stack.pop());
    const parent = result.parent[v];
    order[at] = v;
    position[v] = at;
    root[v] = parent === nobody ? v : root[parent];
    for (let child = firstChild[v]; child !== nobody; child = nextSibling[child]) {
      stack.push(child);
    }
  }

  const size = new Int32Array(nodeCount).fill(1);
  for (const v of order.slice().reverse()) {
    const parent = result.parent[v];
    if (parent !== nobody) size[parent] += size[v];
  }
  return { order, position, size, root };
}

const tree = orderTree();

/** @param {number} top */
function subtree(top) {
  const start = tree.position[top];
  return Array.from(tree.order.subarray(start, start + tree.size[top]));
}

/**
 * @param {number} v
 * @param {number} top
 */
function isInSubtree(v, top) {
  const start = tree.position[top];
  return start <= tree.position[v] && tree.position[v] < start + tree.size[top];
}

/**
 * Completes a cut by finding the edges that leave its side.
 * @param {{side: number[], rest: number, value?: string, failedNodes?: number[]}} cut
 * @returns {Cut}
 */
function cutAround({ side, rest, value = "", failedNodes = [] }) {
  side.sort(byDegree);
  const inside = marksOf(side);
  const crossing = [];
  for (const from of side) {
    for (let arc = firstArc[from]; arc < firstArc[from + 1]; arc += 1) {
      if (!inside[arcHead[arc]]) crossing.push(edgeOfArc(from, arc));
    }
  }
  crossing.sort(byWeight);
  return { side, rest, value, failedNodes, crossing };
}

/**
 * Returns the tree's edges from a to b. An edge is named by its child.
 * @param {number} a
 * @param {number} b
 */
function treePath(a, b) {
  const up = [];
  let ancestor = a;
  while (!isInSubtree(b, ancestor)) {
    up.push(ancestor);
    ancestor = result.parent[ancestor];
  }

  const down = [];
  for (let v = b; v !== ancestor; v = result.parent[v]) {
    down.push(v);
  }
  return up.concat(down.reverse());
}

/**
 * Returns a minimum cut between two nodes. It is the lightest edge on their path in the cut tree.
 * @param {number} a
 * @param {number} b
 */
function cutBetween(a, b) {
  if (tree.root[a] !== tree.root[b]) {
    const [small, large] = [tree.root[a], tree.root[b]].sort((u, v) => tree.size[u] - tree.size[v]);
    return cutAround({ side: subtree(small), rest: tree.size[large], value: "0" });
  }

  const lightest = treePath(a, b).reduce((best, v) => (result.strength[v] < result.strength[best] ? v : best));
  const root = tree.root[lightest];
  const below = subtree(lightest);
  const above = subtree(root).filter((v) => !isInSubtree(v, lightest));
  const side = weakerSide(below, above);
  const value = result.weights[result.strength[lightest]];
  return cutAround({ side, rest: tree.size[root] - side.length, value });
}

/**
 * Of the two sides of a cut, returns the one without a source. If both sides have a source,
 * or neither has, it returns the smaller side.
 * @param {number[]} one
 * @param {number[]} other
 */
function weakerSide(one, other) {
  if (holdsSource(one) !== holdsSource(other)) return holdsSource(one) ? other : one;
  return one.length <= other.length ? one : other;
}
