// @ts-check
// What a loss would cut off: the cuts of the tree, and the loss of a member.

/**
 * The side is what is cut off, busiest first, and rest counts what remains of its piece.
 * The crossing links lead out of the side, heaviest first. `lost` is a member or -1, and
 * `value` the exact weight of the links where no member is lost.
 * @typedef {{side: number[], rest: number, crossing: Link[], lost: number, value: string}} Cut
 */

// The subtree of v in the cut tree is the treeSize[v] nodes of treeOrder from treePosition[v] on.
const treeOrder = new Int32Array(n), treePosition = new Int32Array(n), treeSize = new Int32Array(n).fill(1), treeRoot = new Int32Array(n);
{
  const child = new Int32Array(n).fill(-1), sibling = new Int32Array(n), stack = busiestFirst.filter((v) => d.parent[v] < 0);
  d.parent.forEach((parent, v) => parent >= 0 && ((sibling[v] = child[parent]), (child[parent] = v)));
  for (let at = 0; at < n; at += 1) {
    const v = /** @type {number} */ (stack.pop());
    [treeOrder[at], treePosition[v], treeRoot[v]] = [v, at, d.parent[v] < 0 ? v : treeRoot[d.parent[v]]];
    for (let next = child[v]; next >= 0; next = sibling[next]) stack.push(next);
  }
  for (const v of treeOrder.slice().reverse()) if (d.parent[v] >= 0) treeSize[d.parent[v]] += treeSize[v];
}

/** @param {number} top */
const subtree = (top) => Array.from(treeOrder.subarray(treePosition[top], treePosition[top] + treeSize[top]));
/** @param {number} v @param {number} top */
const isBelow = (v, top) => treePosition[top] <= treePosition[v] && treePosition[v] < treePosition[top] + treeSize[top];

/** @param {number[]} side @param {number} rest @param {string} value @param {number} lost @returns {Cut} */
function cutAround(side, rest, value, lost) {
  const inside = new Uint8Array(n), crossing = [];
  for (const v of side) inside[v] = 1;
  for (const from of side.sort(byTraffic)) {
    for (let a = firstArc[from]; a < firstArc[from + 1]; a += 1) if (!inside[arcHead[a]]) crossing.push({ from, to: arcHead[a], rank: arcRank[a] });
  }
  return { side, rest, value, lost, crossing: crossing.sort((a, b) => b.rank - a.rank) };
}

/** Returns a minimum cut between two members: the lightest edge of the tree between them. @param {number} a @param {number} b */
function cutBetween(a, b) {
  if (treeRoot[a] !== treeRoot[b]) {
    const [small, large] = [treeRoot[a], treeRoot[b]].sort((u, v) => treeSize[u] - treeSize[v]);
    return cutAround(subtree(small), treeSize[large], "0", -1);
  }
  const up = [], down = [];
  for (; !isBelow(b, a); a = d.parent[a]) up.push(a);
  for (; b !== a; b = d.parent[b]) down.push(b);
  const top = up.concat(down.reverse()).reduce((best, v) => (d.strength[v] < d.strength[best] ? v : best)), root = treeRoot[top];
  const side = 2 * treeSize[top] <= treeSize[root] ? subtree(top) : subtree(root).filter((v) => !isBelow(v, top));
  return cutAround(side, treeSize[root] - side.length, d.weights[d.strength[top]], -1);
}

/** Returns what the loss of a member parts from the largest remaining piece. @param {number} lost */
function cutWithout(lost) {
  const seen = new Uint8Array(n), pieces = [];
  seen[lost] = 1;
  for (const start of neighbours(lost)) {
    if (seen[start]) continue;
    const piece = [start];
    seen[start] = 1;
    for (const u of piece) for (const v of neighbours(u)) if (!seen[v]) (seen[v] = 1), piece.push(v);
    pieces.push(piece);
  }
  pieces.sort((a, b) => b.length - a.length);
  return cutAround(pieces.slice(1).flat(), pieces[0].length, "", lost);
}

/** Returns the cut of a member's own links. @param {number} v */
const ownLinks = (v) => cutAround([v], treeSize[treeRoot[v]] - 1, "", -1);
