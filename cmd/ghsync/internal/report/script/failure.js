// @ts-check
// What a failure cuts off. These are the rules of `ghsync impact`, and a test holds the two together.

/**
 * Nodes and edges that fail at the same time. An edge fails with all of its links.
 * @typedef {{nodes: number[], edges: Edge[]}} Failure
 */

/**
 * @typedef {object} Outcome
 * @property {number[]} lost The nodes that are cut off, without those that have failed.
 * @property {number[]} exposed The nodes that had two routes with no link in common, and now have one.
 * @property {number} rest How many nodes remain in the components where something has failed,
 *   or in all components if nothing has.
 */

/** @type {Failure} */
const noFailure = { nodes: [], edges: [] };

/** @param {Failure} failure */
function isEmpty(failure) {
  return failure.nodes.length + failure.edges.length === 0;
}

/**
 * Returns the failure with one more node or edge. If that has failed already, it is restored.
 * @param {Failure} failure
 * @param {number|Edge} item
 * @returns {Failure}
 */
function toggled({ nodes, edges }, item) {
  if (typeof item === "number") {
    return { nodes: nodes.includes(item) ? nodes.filter((v) => v !== item) : [...nodes, item], edges };
  }
  const others = edges.filter((edge) => !haveSameEnds(edge, item));
  return { nodes, edges: others.length < edges.length ? others : [...edges, item] };
}

/**
 * @param {Edge} a
 * @param {Edge} b
 */
function haveSameEnds(a, b) {
  return (a.from === b.from && a.to === b.to) || (a.from === b.to && a.to === b.from);
}

/** The network that is left after a failure. */
class Remains {
  /** @param {Failure} failure */
  constructor(failure) {
    this.nodeFailed = marksOf(failure.nodes);
    this.arcFailed = new Uint8Array(arcHead.length);
    for (const { from, to } of failure.edges) {
      this.arcFailed[arcBetween(from, to)] = 1;
      this.arcFailed[arcBetween(to, from)] = 1;
    }
  }

  /** @param {number} arc */
  isOpen(arc) {
    return !this.arcFailed[arc] && !this.nodeFailed[arcHead[arc]];
  }

  /**
   * Returns the unseen nodes that the starts can reach, and marks them as seen.
   * @param {number[]} starts
   * @param {Uint8Array} seen
   */
  explore(starts, seen) {
    const piece = starts.filter((v) => !seen[v] && !this.nodeFailed[v]);
    for (const v of piece) {
      seen[v] = 1;
    }
    for (const u of piece) {
      for (let arc = firstArc[u]; arc < firstArc[u + 1]; arc += 1) {
        const v = arcHead[arc];
        if (seen[v] || !this.isOpen(arc)) continue;
        seen[v] = 1;
        piece.push(v);
      }
    }
    return piece;
  }

  /** Marks the nodes that are supplied: those that reach a source, or the piece that stands in for one. */
  supplied() {
    if (!hasSources) return marksOf(this.heaviestPieces().flat());
    return marksOf(this.explore(result.sources, new Uint8Array(nodeCount)));
  }

  /**
   * Returns the heaviest piece that is left of each component. Of equally heavy pieces it takes the
   * one with more nodes, and then the one with the lowest node.
   */
  heaviestPieces() {
    /** @type {Map<number, {nodes: number[], load: bigint}>} */
    const bestOfComponent = new Map();
    const seen = new Uint8Array(nodeCount);
    for (const start of allNodes) {
      if (seen[start] || this.nodeFailed[start]) continue;
      const nodes = this.explore([start], seen);
      const load = loadOf(nodes);
      const best = bestOfComponent.get(tree.root[start]);
      const isBetter = !best || load > best.load || (load === best.load && nodes.length > best.nodes.length);
      if (isBetter) bestOfComponent.set(tree.root[start], { nodes, load });
    }
    return Array.from(bestOfComponent.values(), (piece) => piece.nodes);
  }
}

const intact = new Remains(noFailure);
const suppliedAtFirst = intact.supplied();

/**
 * @param {Failure} failure
 * @returns {Outcome}
 */
function outcomeOf(failure) {
  const remains = new Remains(failure);
  const supplied = remains.supplied();
  const lost = allNodes.filter((v) => suppliedAtFirst[v] && !supplied[v] && !remains.nodeFailed[v]);

  const struck = [...failure.nodes, ...failure.edges.map((edge) => edge.from)];
  const isStruckRoot = marksOf(struck.map((v) => tree.root[v]));
  const isConcerned = (/** @type {number} */ v) => isEmpty(failure) || isStruckRoot[tree.root[v]];
  const survivors = allNodes.filter((v) => supplied[v] && isConcerned(v));
  return { lost, exposed: newlyExposed(remains, survivors), rest: survivors.length };
}
