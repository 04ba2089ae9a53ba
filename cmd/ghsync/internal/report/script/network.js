// @ts-check
"use strict";
// The page's data, and the graph that is unpacked from it. All the scripts share one scope.
// The page calls a node a member and an edge a link. A member is a number from 0 up.

/**
 * The type pageData in data.go explains these fields.
 * @typedef {object} Data
 * @property {string[]} shown
 * @property {?string[]} names
 * @property {string[]} weights
 * @property {string} links
 * @property {number[]} parent
 * @property {number[]} strength
 * @property {{inside: number, outside: number}[]} bottlenecks
 * @property {number[]} critical
 * @property {number[]} strands
 * @property {boolean} nodeLeads
 * @property {number} leadingLink
 * @property {Record<string, number[]>} levels
 * @property {Record<number, Measures>} clusters
 * @property {boolean} significant
 * @property {string[]} windows
 * @property {?number[]} steadiness
 * @property {?number[]} driftsTo
 * @property {?Drift} drift
 */

/** @typedef {{minCut: string, windows: number[], conductance: number[]}} Measures */

/**
 * The rank of a link is the position of its weight in `result.weights`.
 * @typedef {{from: number, to: number, rank: number}} Link
 */

// @ts-expect-error: the page defines data
const result = /** @type {Data} */ (data);
const memberCount = result.shown.length;
const weightOfRank = Float64Array.from(result.weights, Number);

/**
 * Calls visit once for each link of the packed graph.
 * @param {(u: number, v: number, rank: number) => void} visit
 */
function readLinks(visit) {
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

  for (let u = 0; u < memberCount; u += 1) {
    const laterNeighbours = readVarint();
    let v = u;
    for (let i = 0; i < laterNeighbours; i += 1) {
      v += readVarint();
      const rank = readVarint();
      visit(u, v, rank);
    }
  }
}

/**
 * Unpacks each link into two arcs, one from each end. The arcs of member v are those from
 * firstArc[v] up to firstArc[v + 1]. The traffic of a member is the total weight of its links.
 */
function unpackGraph() {
  const firstArc = new Int32Array(memberCount + 1);
  readLinks((u, v) => {
    firstArc[u + 1] += 1;
    firstArc[v + 1] += 1;
  });
  for (let v = 0; v < memberCount; v += 1) {
    firstArc[v + 1] += firstArc[v];
  }

  const arcHead = new Int32Array(firstArc[memberCount]);
  const arcRank = new Int32Array(firstArc[memberCount]);
  const traffic = new Float64Array(memberCount);
  const nextArc = firstArc.slice();

  /**
   * @param {number} from
   * @param {number} to
   * @param {number} rank
   */
  function addArc(from, to, rank) {
    const arc = nextArc[from];
    nextArc[from] += 1;
    arcHead[arc] = to;
    arcRank[arc] = rank;
    traffic[from] += weightOfRank[rank];
  }

  readLinks((u, v, rank) => {
    addArc(u, v, rank);
    addArc(v, u, rank);
  });
  return { firstArc, arcHead, arcRank, traffic };
}

const { firstArc, arcHead, arcRank, traffic } = unpackGraph();

/** In a weighted graph some link weighs other than 1, so a count of links is not their weight. */
const weighted = arcRank.some((rank) => result.weights[rank] !== "1");

/** @param {number} v */
function neighbours(v) {
  return arcHead.subarray(firstArc[v], firstArc[v + 1]);
}

/**
 * @param {number} from
 * @returns {Link[]}
 */
function linksOf(from) {
  return Array.from(neighbours(from), (to, i) => ({ from, to, rank: arcRank[firstArc[from] + i] }));
}

/**
 * Sorts the member with more traffic first.
 * @param {number} u
 * @param {number} v
 */
function byTraffic(u, v) {
  return traffic[v] - traffic[u] || u - v;
}

/**
 * Sorts the heavier link first.
 * @param {Link} a
 * @param {Link} b
 */
function byWeight(a, b) {
  return b.rank - a.rank;
}

const busiestFirst = [...result.shown.keys()].sort(byTraffic);
