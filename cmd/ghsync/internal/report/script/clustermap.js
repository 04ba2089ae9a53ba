// @ts-check
// The clusters of a level, and the diagram of the links between them.

/**
 * @typedef {object} Cluster
 * @property {number} id
 * @property {number[]} nodes The busiest come first.
 * @property {number} volume The sum of its nodes' degrees.
 * @property {number} inside The part of the volume that stays in the cluster.
 * @property {Map<Cluster, number>} partners The part of the volume that goes to each other cluster.
 * @property {string} colour
 */

// A map of 40 clusters can always be read. A map of 300 can be read only if each cluster has few
// partners, as in a network of roads or cables.
const clustersOnDenseMap = 40;
const clustersOnSparseMap = 300;
const mostMeanPartnersOnSparseMap = 8;

const linesPerCluster = 3;

/**
 * Returns the clusters of a level, the largest first. They have no colours yet.
 * @param {string} level
 */
function gatherClusters(level) {
  /** @type {Map<number, Cluster>} */
  const clusterWithId = new Map();
  /** @type {Cluster[]} */
  const clusterOf = new Array(nodeCount);
  for (const v of busiestFirst) {
    const id = result.levels[level][v];
    /** @type {Cluster} */
    const cluster = clusterWithId.get(id) ?? { id, nodes: [], volume: 0, inside: 0, partners: new Map(), colour: "" };
    cluster.nodes.push(v);
    clusterWithId.set(id, cluster);
    clusterOf[v] = cluster;
  }

  for (const [v, own] of clusterOf.entries()) {
    for (let arc = firstArc[v]; arc < firstArc[v + 1]; arc += 1) {
      const other = clusterOf[arcHead[arc]];
      const weight = weightOfRank[arcRank[arc]];
      own.volume += weight;
      if (other === own) {
        own.inside += weight;
      } else {
        own.partners.set(other, (own.partners.get(other) ?? 0) + weight);
      }
    }
  }
  return [...clusterWithId.values()].sort((a, b) => b.nodes.length - a.nodes.length);
}

/**
 * Returns the partners of a cluster, the one with the heaviest links first.
 * @param {Cluster} cluster
 */
function partnersOf(cluster) {
  const partners = Array.from(cluster.partners, ([partner, weight]) => ({ partner, weight }));
  return partners.sort((a, b) => b.weight - a.weight);
}

/**
 * Returns as many of the largest clusters as a map can show.
 * @param {Cluster[]} all the largest first
 */
function worthMapping(all) {
  const largeOrLinked = all.filter((cluster, i) => i < clustersOnDenseMap || cluster.partners.size > 0);
  const many = largeOrLinked.slice(0, clustersOnSparseMap);
  const partnerCount = many.reduce((sum, cluster) => sum + cluster.partners.size, 0);
  const sparse = partnerCount <= mostMeanPartnersOnSparseMap * many.length;
  return sparse ? many : all.slice(0, clustersOnDenseMap);
}

/**
 * Returns from 1 to 4 for two partners. They are the nearer, the larger the share of their outward
 * weight that joins them.
 * @param {Cluster} a
 * @param {Cluster} b
 */
function directDistance(a, b) {
  if (a === b) return 0;
  const meanOutward = Math.sqrt((a.volume - a.inside) * (b.volume - b.inside));
  const share = (a.partners.get(b) ?? 0) / meanOutward;
  return share > 0 ? 1 + clamp(-Math.log(share), 0, 3) : Infinity;
}

/**
 * Returns the lengths of the shortest paths between all clusters, by Floyd and Warshall.
 * @param {Cluster[]} clusters
 */
function clusterDistances(clusters) {
  const distance = clusters.map((a) => clusters.map((b) => directDistance(a, b)));
  for (const [via, onward] of distance.entries()) {
    for (const row of distance) {
      if (row[via] === Infinity) continue;
      for (let j = 0; j < row.length; j += 1) {
        row[j] = Math.min(row[j], row[via] + onward[j]);
      }
    }
  }

  // Clusters without a path between them are as far apart as the farthest that have one.
  const finite = distance.flat().filter(Number.isFinite);
  const farthest = finite.reduce((a, b) => Math.max(a, b), 1);
  return distance.map((row) => row.map((length) => Math.min(length, farthest)));
}

/**
 * Moves two points apart if they are too near.
 * @param {Point} p
 * @param {Point} q
 * @param {number} leastDistance
 */
function pushApart(p, q, leastDistance) {
  const dx = p.x - q.x || 0.01; // two points in one place need a direction to part in
  const dy = p.y - q.y;
  const actual = Math.hypot(dx, dy);
  const push = Math.max(0, leastDistance - actual) / (2 * actual);
  p.x += push * dx;
  p.y += push * dy;
  q.x -= push * dx;
  q.y -= push * dy;
}

/**
 * Makes room between circles, and keeps them in a box.
 * @param {Point[]} points
 * @param {number[]} radii
 * @param {Box} box
 */
function separateCircles(points, radii, box) {
  // Many circles get less room each. They also get fewer rounds, since a round visits all pairs.
  const room = Math.min(34, 900 / points.length);
  const rounds = Math.min(80, 4000 / points.length);
  for (let round = 0; round < rounds; round += 1) {
    for (let i = 0; i < points.length; i += 1) {
      for (let j = 0; j < i; j += 1) {
        pushApart(points[i], points[j], radii[i] + radii[j] + room);
      }
    }
    for (const [i, p] of points.entries()) {
      p.x = clamp(p.x, box.left + radii[i], box.right - radii[i]);
      p.y = clamp(p.y, box.top + radii[i], box.bottom - radii[i]);
    }
  }
}

/**
 * @param {Cluster[]} clusters
 * @param {number[]} radii
 * @param {Box} box
 */
function layOutClusters(clusters, radii, box) {
  const points = stressLayout(clusterDistances(clusters));
  const margin = Math.max(radii[0] / 2, 24);
  const inner = {
    left: box.left + margin,
    right: box.right - margin,
    top: box.top + margin,
    bottom: box.bottom - margin,
  };
  const mostPixelsPerUnit = 400;
  fitInto(points, inner, mostPixelsPerUnit);
  separateCircles(points, radii, box);
  return points;
}

class ClusterMap {
  /**
   * Empties the picture, and lays out the clusters.
   * @param {Cluster[]} clusters the largest first
   * @param {?Cluster} chosen
   */
  constructor(clusters, chosen) {
    const mapHeight = clusters.length > 3 ? 460 : 240;
    const { canvas, width, height } = picture("map", mapHeight, "The clusters, and the links between them");
    this.clusters = clusters;
    this.chosen = chosen;
    this.canvas = canvas;
    this.bounds = { left: 0, right: width, top: 0, bottom: height };
    this.mappedNodes = clusters.reduce((sum, cluster) => sum + cluster.nodes.length, 0);

    // The area of a circle is in proportion to the size of its cluster.
    const coveredShare = 0.12;
    const largestRadius = 62;
    const smallestRadius = 3;
    const scale = Math.min(
      Math.sqrt((coveredShare * width * height) / Math.PI / this.mappedNodes),
      largestRadius / Math.sqrt(clusters[0].nodes.length),
    );
    this.radii = clusters.map((cluster) => Math.max(smallestRadius, scale * Math.sqrt(cluster.nodes.length)));
    this.points = layOutClusters(clusters, this.radii, { left: 16, right: width - 16, top: 18, bottom: height - 4 });
  }

  /** Returns the heaviest lines of each cluster, and all the lines of the chosen one. Each line comes once. */
  chooseLines() {
    /** @type {Map<string, {i: number, j: number, weight: number}>} */
    const lineOfPair = new Map();
    for (const [i, cluster] of this.clusters.entries()) {
      const mapped = partnersOf(cluster).filter(({ partner }) => this.clusters.includes(partner));
      const drawn = cluster === this.chosen ? mapped : mapped.slice(0, linesPerCluster);
      for (const { partner, weight } of drawn) {
        const j = this.clusters.indexOf(partner);
        lineOfPair.set(`${Math.min(i, j)} ${Math.max(i, j)}`, { i, j, weight });
      }
    }
    return [...lineOfPair.values()];
  }

  drawLines() {
    const { clusters, points, chosen } = this;
    const lines = this.chooseLines();
    const heaviest = Math.max(...lines.map((line) => line.weight));
    const widest = Math.min(10, this.radii[0] / 2);
    for (const { i, j, weight } of lines) {
      const attributes = {
        x1: points[i].x,
        y1: points[i].y,
        x2: points[j].x,
        y2: points[j].y,
        "stroke-width": 0.7 + (widest * weight) / heaviest,
        class: clusters[i] === chosen || clusters[j] === chosen ? "chosen" : "",
      };
      const text = `${namesOf(clusters[i].nodes, 1)} – ${namesOf(clusters[j].nodes, 1)}: ${comma(weight)}`;
      this.canvas.append(svg("line", attributes, tooltip(text)));
    }
  }

  /** @param {(cluster: Cluster) => void} choose is called when the reader clicks on a circle */
  drawCircles(choose) {
    for (const [i, cluster] of this.clusters.entries()) {
      const { x, y } = this.points[i];
      const className = cluster === this.chosen ? "chosen" : "";
      const attributes = { cx: x, cy: y, r: this.radii[i], fill: cluster.colour, class: className };
      const text = `${counted(cluster.nodes.length, "node")}: ${namesOf(cluster.nodes, 5)}`;
      const circle = svg("circle", attributes, tooltip(text));
      circle.onclick = () => choose(cluster);
      this.canvas.append(circle);
    }
  }

  /** Names the largest clusters and the chosen one, each after its busiest node. */
  drawNames() {
    const { clusters, points, radii } = this;
    const largeCircles = [];
    for (const [i, radius] of radii.entries()) {
      if (radius > radiusForLabel) largeCircles.push(boxAround(points[i], 0.8 * radius));
    }
    const labeller = new Labeller(this.canvas, this.bounds, largeCircles);

    const namedCount = clusters.length > clustersOnDenseMap ? 15 : clusters.length;
    const longestName = 16;
    for (const [i, cluster] of clusters.entries()) {
      const isChosen = cluster === this.chosen;
      const name = clipped(result.shown[cluster.nodes[0]], longestName);
      if (i < namedCount || isChosen) labeller.add(points[i], radii[i], name, isChosen);
    }
  }
}

/**
 * Draws the map. If the map leaves clusters out, it returns a sentence that says so.
 * @param {Cluster[]} all
 * @param {?Cluster} chosen
 * @param {(cluster: Cluster) => void} choose
 */
function drawMap(all, chosen, choose) {
  const clusters = worthMapping(all);
  const map = new ClusterMap(clusters, chosen);
  map.drawLines();
  map.drawCircles(choose);
  map.drawNames();

  if (clusters.length === all.length) return "";
  const share = percent(map.mappedNodes / nodeCount);
  return `The picture shows ${clusters.length} of the largest clusters, which hold ${share} of the nodes.`;
}
