// @ts-check
// What a loss would cut off: the loss of the links between two members, or the loss of one member.

/**
 * @typedef {object} Cut
 * @property {number[]} side The members that are cut off, the busiest first.
 * @property {number} rest How many members they are cut off from.
 * @property {Link[]} crossing The links that lead out of the side, the heaviest first.
 * @property {number} lost The member that is lost, or `nobody` if only links are lost.
 * @property {string} value The exact weight of the links, in a minimum cut between two members.
 */

const nobody = -1;

/**
 * Lists the members in depth-first order of the cut tree. The subtree of v is then a run of that
 * order: it starts at position[v] and has size[v] members.
 */
function orderTree() {
  const firstChild = new Int32Array(memberCount).fill(nobody);
  const nextSibling = new Int32Array(memberCount);
  for (const [v, parent] of result.parent.entries()) {
    if (parent === nobody) continue;
    nextSibling[v] = firstChild[parent];
    firstChild[parent] = v;
  }

  const order = new Int32Array(memberCount);
  const position = new Int32Array(memberCount);
  const root = new Int32Array(memberCount);
  const stack = busiestFirst.filter((v) => result.parent[v] === nobody);
  for (let at = 0; at < memberCount; at += 1) {
    const v = /** @type {number} */ (stack.pop());
    const parent = result.parent[v];
    order[at] = v;
    position[v] = at;
    root[v] = parent === nobody ? v : root[parent];
    for (let child = firstChild[v]; child !== nobody; child = nextSibling[child]) {
      stack.push(child);
    }
  }

  const size = new Int32Array(memberCount).fill(1);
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
 * Completes a cut by finding the links that leave its side.
 * @param {{side: number[], rest: number, value?: string, lost?: number}} cut
 * @returns {Cut}
 */
function cutAround({ side, rest, value = "", lost = nobody }) {
  side.sort(byTraffic);
  const inside = new Uint8Array(memberCount);
  for (const v of side) {
    inside[v] = 1;
  }

  const crossing = [];
  for (const from of side) {
    for (let arc = firstArc[from]; arc < firstArc[from + 1]; arc += 1) {
      const to = arcHead[arc];
      if (!inside[to]) crossing.push({ from, to, rank: arcRank[arc] });
    }
  }
  crossing.sort(byWeight);
  return { side, rest, value, lost, crossing };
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
 * Returns a minimum cut between two members. It is the lightest edge on their path in the cut tree.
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
  const subtreeIsSmaller = 2 * tree.size[lightest] <= tree.size[root];
  const side = subtreeIsSmaller ? subtree(lightest) : subtree(root).filter((v) => !isInSubtree(v, lightest));
  const value = result.weights[result.strength[lightest]];
  return cutAround({ side, rest: tree.size[root] - side.length, value });
}

/**
 * Returns the unseen members that start can reach, and marks them.
 * @param {number} start
 * @param {Uint8Array} seen
 */
function explore(start, seen) {
  const piece = [start];
  seen[start] = 1;
  for (const u of piece) {
    for (const v of neighbours(u)) {
      if (seen[v]) continue;
      seen[v] = 1;
      piece.push(v);
    }
  }
  return piece;
}

/**
 * Returns what the loss of a member would cut off from the largest remaining piece.
 * @param {number} lost
 */
function cutWithout(lost) {
  const seen = new Uint8Array(memberCount);
  seen[lost] = 1;
  const pieces = [];
  for (const start of neighbours(lost)) {
    if (!seen[start]) pieces.push(explore(start, seen));
  }

  const [largest, ...others] = pieces.sort((a, b) => b.length - a.length);
  return cutAround({ side: others.flat(), rest: largest.length, lost });
}

/**
 * Returns the cut that consists of one member's own links.
 * @param {number} v
 */
function ownLinks(v) {
  return cutAround({ side: [v], rest: tree.size[tree.root[v]] - 1 });
}
