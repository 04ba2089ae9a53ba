// @ts-check
// Which nodes have two routes to the sources with no link in common.

/**
 * A depth-first search from all roots at once, as if they were one node.
 * @typedef {object} SearchTree
 * @property {number[]} order The nodes that were reached, each after its parent.
 * @property {Int32Array} parent `nobody` for a root.
 * @property {Uint8Array} hangsOnLink Marks a node if one link is all that joins its subtree to the rest.
 */

/**
 * Finds the links whose loss would cut something off from the roots, by Tarjan's method.
 * @param {Remains} remains
 * @param {number[]} roots
 * @returns {SearchTree}
 */
function searchFrom(remains, roots) {
  const order = [...roots];
  const parent = new Int32Array(nodeCount).fill(nobody);
  const hangsOnLink = new Uint8Array(nodeCount);
  const seen = marksOf(roots);
  const nextArc = firstArc.slice();
  // The roots have depth 0. highest[v] is the least depth that a second link from v's subtree reaches.
  const depth = new Int32Array(nodeCount);
  const highest = new Int32Array(nodeCount);

  /**
   * Follows the next arc of a node. Returns the node at which the search goes on.
   * @param {number} u
   */
  function advance(u) {
    const arc = nextArc[u];
    const v = arcHead[arc];
    nextArc[u] += 1;
    if (!remains.isOpen(arc)) return u;
    if (seen[v]) {
      const isSecondLink = v !== parent[u] || arcLinks[arc] > 1;
      if (isSecondLink) highest[u] = Math.min(highest[u], depth[v]);
      return u;
    }
    seen[v] = 1;
    parent[v] = u;
    depth[v] = depth[u] + 1;
    highest[v] = depth[v];
    order.push(v);
    return v;
  }

  /**
   * Finishes a node. Returns its parent.
   * @param {number} v
   */
  function retreat(v) {
    const above = parent[v];
    if (above === nobody) return nobody;
    hangsOnLink[v] = Number(highest[v] === depth[v]);
    highest[above] = Math.min(highest[above], highest[v]);
    return above;
  }

  for (const root of roots) {
    let v = root;
    while (v !== nobody) {
      v = nextArc[v] < firstArc[v + 1] ? advance(v) : retreat(v);
    }
  }
  return { order, parent, hangsOnLink };
}

/**
 * In a network without sources, returns a node of each remaining piece to stand in for a source.
 * Whichever link is lost, that node stays in the heavier part.
 * @param {Remains} remains
 */
function centresOf(remains) {
  // The search starts at each piece's lowest node, so the root's part wins a full tie.
  const roots = remains.heaviestPieces().map((piece) => piece[0]);
  const { order, parent, hangsOnLink } = searchFrom(remains, roots);
  const size = new Int32Array(nodeCount).fill(1);
  const load = loadOfNode ? loadOfNode.slice() : new BigInt64Array(nodeCount).fill(1n);
  for (const v of order.slice(roots.length).reverse()) {
    size[parent[v]] += size[v];
    load[parent[v]] += load[v];
  }

  // The subtrees that outweigh the rest lie within each other. The last one is the innermost.
  const rootOfComponent = new Map(roots.map((root) => [tree.root[root], root]));
  const centreOfRoot = new Map(roots.map((root) => [root, root]));
  for (const v of order.filter((v) => hangsOnLink[v])) {
    const root = /** @type {number} */ (rootOfComponent.get(tree.root[v]));
    const excess = load[v] - (load[root] - load[v]);
    if (excess > 0n || (excess === 0n && 2 * size[v] > size[root])) centreOfRoot.set(root, v);
  }
  return [...centreOfRoot.values()];
}

/**
 * Marks the nodes that are supplied, and that no single link's loss would cut off.
 * @param {Remains} remains
 */
function twoRoutes(remains) {
  const roots = hasSources ? result.sources.filter((v) => !remains.nodeFailed[v]) : centresOf(remains);
  const { order, parent, hangsOnLink } = searchFrom(remains, roots);
  const hasTwo = marksOf(roots);
  for (const v of order.slice(roots.length)) {
    if (hasTwo[parent[v]] && !hangsOnLink[v]) hasTwo[v] = 1;
  }
  return hasTwo;
}

const twoRoutesAtFirst = twoRoutes(intact);

/**
 * Returns the survivors of a failure that had two routes, and are left with one.
 * @param {Remains} remains
 * @param {number[]} survivors
 */
function newlyExposed(remains, survivors) {
  const hasTwo = twoRoutes(remains);
  return survivors.filter((v) => twoRoutesAtFirst[v] && !hasTwo[v]);
}
