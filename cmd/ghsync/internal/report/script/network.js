// @ts-check
"use strict";
// The page's data, and the graph that is unpacked from it. All the scripts share one scope.
// A node is a number from 0 up.

/**
 * The type pageData in data.go explains these fields.
 * @typedef {object} Data
 * @property {string[]} shown
 * @property {?string[]} names
 * @property {string[]} weights
 * @property {string} links
 * @property {boolean} weighted
 * @property {number[]} parent
 * @property {number[]} strength
 * @property {number[]} sources
 * @property {?string[]} loads
 * @property {number} loadDecimals
 * @property {?string} places
 * @property {string} flags
 * @property {Record<string, Risk[]>} rankings
 * @property {?{ranking: string, position: number}} leading
 * @property {?Plan} plan
 * @property {Record<string, number[]>} levels
 * @property {Record<number, Measures>} clusters
 * @property {boolean} significant
 * @property {string[]} windows
 * @property {?number[]} steadiness
 * @property {?number[]} driftsTo
 * @property {?Drift} drift
 */

/**
 * The type riskData in data.go explains these fields.
 * @typedef {object} Risk
 * @property {number[]} nodes
 * @property {[number, number][]} pairs
 * @property {number} links
 * @property {number} size
 * @property {string} load
 * @property {string} [weight]
 * @property {number[]} [busiest]
 * @property {number[]} [minimumFor]
 */

/** @typedef {{minCut: string, windows: number[], conductance: number[]}} Measures */

/**
 * An edge stands for all the links between two nodes. Its rank is the position of its weight in
 * `result.weights`.
 * @typedef {{from: number, to: number, rank: number, links: number}} Edge
 */

// @ts-expect-error: the page defines data
const result = /** @type {Data} */ (data);
const nodeCount = result.shown.length;
const weightOfRank = Float64Array.from(result.weights, Number);

/**
 * Calls visit once for each edge of the packed graph.
 * @param {(u: number, v: number, rank: number, links: number) => void} visit
 */
function readEdges(visit) {
  const bytes = atob(result.links);
  let position = 0;

  // A varint has seven bits in each byte. The eighth bit says that another byte follows.
  function readVarint() {
    let value = 0;
    for (let shift = 0; ; shift += 7) {
      const byte = bytes.charCodeAt(position);
      position += 1;
      value |= (byte & 0x7f) << shift;
      if (byte < 0x80) return value;
    }
  }

  for (let u = 0; u < nodeCount; u += 1) {
    const laterNeighbours = readVarint();
    let v = u;
    for (let i = 0; i < laterNeighbours; i += 1) {
      v += readVarint();
      const rank = readVarint();
      const links = readVarint();
      visit(u, v, rank, links);
    }
  }
}

/**
 * Unpacks each edge into two arcs, one from each end. The arcs of node v are those from
 * firstArc[v] up to firstArc[v + 1], in rising order of their heads. The degree of a node is
 * the total weight of its edges.
 */
function unpackGraph() {
  const firstArc = new Int32Array(nodeCount + 1);
  readEdges((u, v) => {
    firstArc[u + 1] += 1;
    firstArc[v + 1] += 1;
  });
  for (let v = 0; v < nodeCount; v += 1) {
    firstArc[v + 1] += firstArc[v];
  }

  const arcHead = new Int32Array(firstArc[nodeCount]);
  const arcRank = new Int32Array(firstArc[nodeCount]);
  const arcLinks = new Int32Array(firstArc[nodeCount]);
  const degree = new Float64Array(nodeCount);
  const nextArc = firstArc.slice();

  /**
   * @param {number} from
   * @param {number} to
   * @param {number} rank
   * @param {number} links
   */
  function addArc(from, to, rank, links) {
    const arc = nextArc[from];
    nextArc[from] += 1;
    arcHead[arc] = to;
    arcRank[arc] = rank;
    arcLinks[arc] = links;
    degree[from] += weightOfRank[rank];
  }

  readEdges((u, v, rank, links) => {
    addArc(u, v, rank, links);
    addArc(v, u, rank, links);
  });
  return { firstArc, arcHead, arcRank, arcLinks, degree };
}

const { firstArc, arcHead, arcRank, arcLinks, degree } = unpackGraph();

const { weighted } = result;

/** @param {number} v */
function neighbours(v) {
  return arcHead.subarray(firstArc[v], firstArc[v + 1]);
}

/**
 * @param {number} from
 * @param {number} arc one of the arcs of that node
 * @returns {Edge}
 */
function edgeOfArc(from, arc) {
  return { from, to: arcHead[arc], rank: arcRank[arc], links: arcLinks[arc] };
}

/** @param {number} from */
function edgesOf(from) {
  return Array.from(neighbours(from), (_, i) => edgeOfArc(from, firstArc[from] + i));
}

/**
 * Finds the arc from a node to one of its neighbours, by binary search.
 * @param {number} from
 * @param {number} to
 */
function arcBetween(from, to) {
  let low = firstArc[from];
  let high = firstArc[from + 1] - 1;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (arcHead[middle] < to) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low;
}

/**
 * @param {number} from
 * @param {number} to a neighbour
 */
function edgeBetween(from, to) {
  return edgeOfArc(from, arcBetween(from, to));
}

/**
 * Counts the links of some edges.
 * @param {Edge[]} edges
 */
function linksIn(edges) {
  return edges.reduce((sum, edge) => sum + edge.links, 0);
}

/**
 * Returns a mark for each node: 1 for the given nodes, and 0 for the others.
 * @param {Iterable<number>} nodes
 */
function marksOf(nodes) {
  const marks = new Uint8Array(nodeCount);
  for (const v of nodes) {
    marks[v] = 1;
  }
  return marks;
}

/**
 * Sorts the node with the higher degree first.
 * @param {number} u
 * @param {number} v
 */
function byDegree(u, v) {
  return degree[v] - degree[u] || u - v;
}

/**
 * Sorts the heavier edge first.
 * @param {Edge} a
 * @param {Edge} b
 */
function byWeight(a, b) {
  return b.rank - a.rank;
}

const allNodes = [...result.shown.keys()];
const busiestFirst = allNodes.slice().sort(byDegree);
