// @ts-check
"use strict";
// The page's data, and the graph unpacked from it. The scripts share one scope.

/**
 * @typedef {{minCut: string, windows: number[], conductance: number[]}} Measures
 * @typedef {{shown: string[], names: ?string[], weights: string[], links: string, parent: number[],
 *   strength: number[], bottlenecks: {inside: number, outside: number}[], critical: number[],
 *   strands: number[], nodeLeads: boolean, leadingLink: number, levels: Record<string, number[]>,
 *   clusters: Record<number, Measures>, significant: boolean, windows: string[],
 *   steadiness: ?number[], driftsTo: ?number[], drift: ?Drift}} Data
 * A link's rank is that of its weight in `weights`.
 * @typedef {{from: number, to: number, rank: number}} Link
 */
// @ts-expect-error: the page defines it
const d = /** @type {Data} */ (data);
const n = d.shown.length;
const weightOf = Float64Array.from(d.weights, Number);

/** Calls visit with each link of the packed graph. @param {(u: number, v: number, rank: number) => void} visit */
function readLinks(visit) {
  const bytes = atob(d.links);
  let at = 0;
  const varint = () => {
    for (let value = 0, shift = 0; ; shift += 7) {
      const byte = bytes.charCodeAt(at++);
      value |= (byte & 127) << shift;
      if (byte < 128) return value;
    }
  };
  for (let u = 0; u < n; u += 1) {
    for (let count = varint(), v = u; count > 0; count -= 1) visit(u, (v += varint()), varint());
  }
}

// The links of v are those from firstArc[v] up to firstArc[v + 1]. Its traffic is their weight.
const firstArc = new Int32Array(n + 1), traffic = new Float64Array(n);
readLinks((u, v) => ((firstArc[u + 1] += 1), (firstArc[v + 1] += 1)));
for (let v = 0; v < n; v += 1) firstArc[v + 1] += firstArc[v];
const arcHead = new Int32Array(firstArc[n]), arcRank = new Int32Array(firstArc[n]);
{
  const next = firstArc.slice();
  /** @param {number} u @param {number} v @param {number} rank */
  const add = (u, v, rank) => ((arcHead[next[u]] = v), (arcRank[next[u]++] = rank), (traffic[u] += weightOf[rank]));
  readLinks((u, v, rank) => (add(u, v, rank), add(v, u, rank)));
}

/** Whether some link weighs other than 1, so that a count of links is not their weight. */
const weighted = arcRank.some((rank) => d.weights[rank] !== "1");

/** @param {number} v */
const neighbours = (v) => arcHead.subarray(firstArc[v], firstArc[v + 1]);
/** @param {number} from @returns {Link[]} */
const linksOf = (from) => Array.from(neighbours(from), (to, i) => ({ from, to, rank: arcRank[firstArc[from] + i] }));
/** @param {number} u @param {number} v */
const byTraffic = (u, v) => traffic[v] - traffic[u] || u - v;
const busiestFirst = [...d.shown.keys()].sort(byTraffic);
