// @ts-check
// The clusters of a level, and the map of the traffic between them.

/**
 * Members are busiest first. The volume is their traffic, of which some stays inside and the
 * rest goes to the partners.
 * @typedef {{id: number, members: number[], volume: number, inside: number, partners: Map<Cluster, number>, colour: string}} Cluster
 */

const palette = ["#3b82c4", "#e0913a", "#3fa37c", "#c9577e", "#8a6fd1", "#c4ab2e", "#2fa8b8", "#cf6248", "#7fa33f", "#a8745a"];

/**
 * Returns the largest clusters. Hundreds can be read only where each has few partners, as in a
 * network of roads or cables.
 * @param {Cluster[]} all
 */
function worthMapping(all) {
  const few = 40, many = all.filter((cluster, i) => i < few || cluster.partners.size > 0).slice(0, 300);
  return many.reduce((sum, cluster) => sum + cluster.partners.size, 0) <= 8 * many.length ? many : all.slice(0, few);
}

/** Returns the clusters of a level, the largest first, as yet without colours. @param {string} level */
function gatherClusters(level) {
  /** @type {Map<number, Cluster>} */
  const byNumber = new Map();
  /** @type {Cluster[]} */
  const of = new Array(n);
  for (const v of busiestFirst) {
    const id = d.levels[level][v];
    of[v] = byNumber.get(id) ?? { id, members: [], volume: 0, inside: 0, partners: new Map(), colour: "" };
    byNumber.set(id, of[v]);
    of[v].members.push(v);
  }
  for (let u = 0; u < n; u += 1) {
    for (let a = firstArc[u], own = of[u]; a < firstArc[u + 1]; a += 1) {
      const other = of[arcHead[a]], weight = weightOf[arcRank[a]];
      own.volume += weight;
      if (other === own) own.inside += weight;
      else own.partners.set(other, (own.partners.get(other) ?? 0) + weight);
    }
  }
  return [...byNumber.values()].sort((a, b) => b.members.length - a.members.length);
}

/** @param {Cluster} cluster */
const partnersOf = (cluster) => [...cluster.partners].sort((a, b) => b[1] - a[1]);

/**
 * Places clusters the nearer, the larger the share of their outward traffic that joins them.
 * @param {Cluster[]} clusters @param {number[]} radii @param {Box} box
 */
function layOutClusters(clusters, radii, box) {
  const distance = clusters.map((a) => clusters.map((b) => {
    const share = (a.partners.get(b) ?? 0) / Math.sqrt((a.volume - a.inside) * (b.volume - b.inside));
    return a === b ? 0 : share > 0 ? 1 + Math.min(3, Math.max(0, -Math.log(share))) : Infinity;
  }));
  distance.forEach((onward, k) => {
    for (const row of distance) for (let j = 0; row[k] < Infinity && j < row.length; j += 1) row[j] = Math.min(row[j], row[k] + onward[j]);
  });
  const apart = distance.flat().filter(Number.isFinite).reduce((a, b) => Math.max(a, b), 1);
  const points = stressLayout(distance.map((row) => row.map((far) => Math.min(far, apart))));
  const largest = Math.max(radii[0] / 2, 24), room = Math.min(34, 900 / clusters.length);
  fitInto(points, { left: box.left + largest, right: box.right - largest, top: box.top + largest, bottom: box.bottom - largest }, 400);
  for (let round = 0; round < Math.min(80, 4000 / clusters.length); round += 1) {
    points.forEach((p, i) => {
      points.slice(0, i).forEach((q, j) => {
        const dx = p.x - q.x || 0.01, dy = p.y - q.y, is = Math.hypot(dx, dy), push = Math.max(0, radii[i] + radii[j] + room - is) / (2 * is);
        (p.x += push * dx), (p.y += push * dy), (q.x -= push * dx), (q.y -= push * dy);
      });
    });
    points.forEach((p, i) => {
      p.x = Math.min(box.right - radii[i], Math.max(box.left + radii[i], p.x));
      p.y = Math.min(box.bottom - radii[i], Math.max(box.top + radii[i], p.y));
    });
  }
  return points;
}

/** Draws each cluster's three heaviest lines, and all of the chosen one's. @param {Cluster[]} all @param {?Cluster} chosen @param {(cluster: Cluster) => void} choose */
function drawMap(all, chosen, choose) {
  const clusters = worthMapping(all), { canvas, width, height } = picture("map", clusters.length > 3 ? 460 : 240, "The clusters, and the traffic between them");
  const mapped = clusters.reduce((sum, cluster) => sum + cluster.members.length, 0), box = { left: 16, right: width - 16, top: 18, bottom: height - 4 };
  const scale = Math.min(Math.sqrt((0.12 * width * height) / Math.PI / mapped), 62 / Math.sqrt(clusters[0].members.length));
  const radii = clusters.map((cluster) => Math.max(3, scale * Math.sqrt(cluster.members.length))), points = layOutClusters(clusters, radii, box);
  const lines = clusters.flatMap((a, i) => partnersOf(a).map(([b, weight]) => ({ i, j: clusters.indexOf(b), weight })).filter(({ j }) => j >= 0)
    .filter((_, place) => place < 3 || a === chosen));
  const heaviest = lines.reduce((most, line) => Math.max(most, line.weight), 0);
  for (const { i, j, weight } of new Map(lines.map((line) => [`${Math.min(line.i, line.j)} ${Math.max(line.i, line.j)}`, line])).values()) {
    canvas.append(svg("line", {
      x1: points[i].x, y1: points[i].y, x2: points[j].x, y2: points[j].y, "stroke-width": 0.7 + (Math.min(10, radii[0] / 2) * weight) / heaviest,
      class: clusters[i] === chosen || clusters[j] === chosen ? "chosen" : "",
    }, svg("title", {}, `${namesOf(clusters[i].members, 1)} – ${namesOf(clusters[j].members, 1)}: ${comma(weight)}`)));
  }
  clusters.forEach((cluster, i) => {
    const circle = svg("circle", { cx: points[i].x, cy: points[i].y, r: radii[i], fill: cluster.colour, class: cluster === chosen ? "chosen" : "" },
      svg("title", {}, `${counted(cluster.members.length, "member")}: ${namesOf(cluster.members, 5)}`));
    circle.onclick = () => choose(cluster);
    canvas.append(circle);
  });
  const label = labeller({ left: 0, right: width, top: 0, bottom: height }, points.flatMap((p, i) => (radii[i] > 9 ? [boxAround(p, 0.8 * radii[i])] : [])));
  clusters.forEach((cluster, i) => {
    const named = i < (clusters.length > 40 ? 15 : 40) || cluster === chosen;
    if (named) canvas.append(...label(points[i], radii[i], clipped(d.shown[cluster.members[0]], 16), cluster === chosen));
  });
  return all.length > clusters.length ? `The map has ${clusters.length} of the largest, with ${percent(mapped / n)} of the members.` : "";
}
