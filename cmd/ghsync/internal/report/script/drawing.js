// @ts-check
// The drawing of a cut: the side on the left, the rest on the right, and what is lost between.

const mostDrawn = 1000, mostLinksDrawn = 6000, mostCrossingDrawn = 300, mostFarEnds = 14;

/**
 * Lays out the members of a side that are nearest to the cut, with the cut to their right.
 * @param {Cut} cut @param {Box} box
 */
function layOutSide(cut, box) {
  const inside = new Set(cut.side), ends = [...new Set(cut.crossing.map((link) => link.from))].slice(0, mostCrossingDrawn);
  const drawn = new Set(ends.length > 0 ? ends : cut.side.slice(0, 1));
  for (const u of drawn) for (const v of neighbours(u)) if (drawn.size < mostDrawn && inside.has(v)) drawn.add(v);
  const nodes = [...drawn], index = new Map(nodes.map((v, i) => [v, i])), count = nodes.length;
  const adjacent = nodes.map((u) => Array.from(neighbours(u), (v) => index.get(v) ?? -1).filter((i) => i >= 0));

  /** Returns the fewest steps to each node from those in a queue. @param {number[]} queue */
  const stepsFrom = (queue) => {
    const steps = new Float32Array(count + 1).fill(Infinity);
    for (const i of queue) steps[i] = 0;
    for (let at = 0; at < queue.length && queue.length < count; at += 1) {
      for (const j of adjacent[queue[at]]) if (steps[j] === Infinity) (steps[j] = steps[queue[at]] + 1), queue.push(j);
    }
    return steps;
  };
  // One more point stands for the rest. It holds the pieces of the side together, but is too
  // far away to fold a large side up.
  const fromEnds = stepsFrom([...nodes.keys()].slice(0, Math.max(1, ends.length)));
  const reach = 1 + fromEnds.slice(0, count).reduce((a, b) => Math.max(a, b)) / 3;
  const toRest = fromEnds.map((steps, i) => (i < count ? steps + reach : 0));
  const distance = nodes.map((_, i) => stepsFrom([i]).map((steps, j) => (j === count ? toRest[i] : steps < Infinity ? steps : fromEnds[i] + fromEnds[j] + 2)));
  const points = stressLayout([...distance, toRest]), rest = /** @type {Point} */ (points.pop());
  if (stepsFrom([0]).subarray(0, count).includes(Infinity)) fanOut(points, rest);
  else turnTowards(points, rest);
  fitInto(points, box, 160);
  return { nodes, adjacent, ends: new Set(ends), at: new Map(nodes.map((v, i) => [v, points[i]])), points };
}

/** Large sides are slow to lay out, and a search meets the same few at every letter. @type {Map<string, ReturnType<typeof layOutSide>>} */
const layouts = new Map();

/** @param {Point} a @param {Point} b */
const curve = (a, b) => `M${a.x} ${a.y}C${(a.x + b.x) / 2} ${a.y} ${(a.x + b.x) / 2} ${b.y} ${b.x} ${b.y}`;
/** @param {Point} p @param {number} r @param {string} className @param {number} v */
const dot = (p, r, className, v) => svg("circle", { cx: p.x, cy: p.y, r, class: className }, svg("title", {}, d.shown[v]));

/**
 * Draws in a column the members at the far ends of some links, each level with where its links
 * start. Those for which there is no room share the last row.
 * @param {SVGElement} canvas @param {Link[]} links heaviest first @param {Map<number, Point>} at @param {Box} box
 */
function drawFarEnds(canvas, links, at, box) {
  /** @type {Map<number, {rank: number, heights: number[]}>} */
  const ends = new Map();
  for (const link of links) {
    if (!ends.has(link.to)) ends.set(link.to, { rank: link.rank, heights: [] });
    ends.get(link.to)?.heights.push(at.get(link.from)?.y ?? box.top);
  }
  const endOf = (/** @type {number} */ v) => ends.get(v) ?? { rank: 0, heights: [] };
  const height = (/** @type {number} */ v) => endOf(v).heights.reduce((a, b) => a + b) / endOf(v).heights.length;
  const named = [...ends.keys()].sort((u, v) => endOf(v).rank - endOf(u).rank || byTraffic(u, v))
    .slice(0, ends.size > mostFarEnds ? mostFarEnds - 1 : mostFarEnds).sort((u, v) => height(u) - height(v));
  const rows = Math.min(ends.size, mostFarEnds), pitch = Math.min(60, (box.bottom - box.top) / rows);
  const row = (/** @type {number} */ i) => ({ x: box.left, y: (box.top + box.bottom) / 2 + (i - (rows - 1) / 2) * pitch });
  named.forEach((v, i) => {
    canvas.append(dot(row(i), 4.5, "end", v), svg("text", { x: box.left + 10, y: row(i).y + 4 }, fitted(d.shown[v], box.right - box.left - 12, false)));
  });
  if (named.length < rows) canvas.append(svg("text", { x: box.left + 6, y: row(rows - 1).y + 4, class: "note" }, `${comma(ends.size - named.length)} more`));
  return (/** @type {number} */ v) => row(named.includes(v) ? named.indexOf(v) : rows - 1);
}

/** @param {Cut} cut @param {string} heading of the side @param {number[]} asked members to name first */
function drawCut(cut, heading, asked) {
  const { canvas, width, height } = picture("drawing", 430, byId("caption").textContent ?? "");
  const narrow = width < 600, farLeft = width - (narrow ? 92 : 170), sideRight = farLeft - (narrow ? 36 : cut.lost >= 0 ? 120 : 70);
  const margin = narrow ? 16 : 40, key = [cut.lost, cut.side[0], cut.side.length, cut.crossing[0]?.from, width].join();
  const side = layouts.get(key) ?? layOutSide(cut, { left: margin, right: sideRight - margin, top: 56, bottom: height - 26 });
  if (side.nodes.length > 200) layouts.set(key, side);
  const lines = svg("g", {}), count = side.nodes.length, radius = count > 400 ? 2 : count > 120 ? 3 : 4.5;
  canvas.append(
    svg("rect", { class: "side", width: sideRight, height, rx: 10 }), svg("rect", { class: "far", x: farLeft, width: width - farLeft, height, rx: 10 }),
    svg("text", { x: 12, y: 22, class: "title" }, `${heading}: ${comma(cut.side.length)}`,
      svg("tspan", { class: "note", "font-weight": 400 }, count < cut.side.length ? `, ${comma(count)} drawn` : "")),
    svg("text", { x: farLeft + 8, y: 22, class: "title" }, `${narrow ? "Rest" : "The rest"}: ${comma(cut.rest)}`), lines);

  const inner = side.adjacent.flatMap((others, i) => others.filter((j) => j < i).map((j) => [side.points[i], side.points[j]])).slice(0, mostLinksDrawn);
  const path = inner.map(([a, b]) => `M${a.x.toFixed(1)} ${a.y.toFixed(1)}L${b.x.toFixed(1)} ${b.y.toFixed(1)}`).join("");
  lines.append(svg("path", { d: path, opacity: inner.length > 4 * count ? 0.35 : 0.8 }));

  const farBox = { left: farLeft + 14, right: width, top: 40, bottom: height - 10 }, hub = { x: (sideRight + farLeft) / 2, y: (40 + height - 10) / 2 };
  const cutOff = new Set(cut.side);
  const onward = cut.lost < 0 ? cut.crossing : linksOf(cut.lost).filter((link) => !cutOff.has(link.to)).sort((a, b) => b.rank - a.rank);
  const farEnd = drawFarEnds(canvas, onward, side.at, farBox), crossing = cut.crossing.slice(0, mostCrossingDrawn);
  for (const link of crossing) {
    const thickness = (crossing.length > 30 ? 0.9 : 2) * (0.5 + 0.7 * Math.sqrt(weightOf[link.rank] / weightOf[crossing[0].rank]));
    const course = curve(/** @type {Point} */ (side.at.get(link.from)), cut.lost < 0 ? farEnd(link.to) : hub);
    lines.append(svg("path", { d: course, class: "lost", "stroke-width": thickness, opacity: crossing.length > 100 ? 0.2 : crossing.length > 10 ? 0.5 : 0.9 }, svg("title", {}, linkText(link))));
  }
  side.nodes.forEach((v, i) => canvas.append(side.ends.has(v) ? dot(side.points[i], Math.max(radius, side.ends.size > 30 ? 0 : 4.5), "end", v) : dot(side.points[i], radius, "", v)));

  const taken = count > 120 ? [] : side.points.map((p) => boxAround(p, radius - 1));
  if (cut.lost >= 0) {
    for (const course of new Set(onward.map((link) => curve(hub, farEnd(link.to))))) lines.append(svg("path", { d: course }));
    const name = fitted(d.shown[cut.lost], narrow ? 80 : 130, true);
    canvas.append(dot(hub, 14, "lost", cut.lost), svg("path", { class: "cross", d: `M${hub.x - 5} ${hub.y - 5}l10 10m0 -10l-10 10` }),
      svg("text", { x: hub.x, y: hub.y - 22, "text-anchor": "middle", class: "label strong lost" }, name));
    taken.push({ ...boxAround({ x: hub.x, y: hub.y - 26 }, 10), left: hub.x - 0.6 * textWidth(name, true) });
  }
  const label = labeller({ left: 2, right: sideRight + 8, top: 30, bottom: height }, taken), few = side.ends.size <= 12;
  const leading = new Set([...asked, ...(few ? side.ends : []), ...cut.side.slice(0, 3)]);
  for (const v of new Set([...leading, ...cut.side.slice(0, count > 120 ? 10 : 120)])) {
    const p = side.at.get(v);
    if (p) canvas.append(...label(p, radius, clipped(d.shown[v], 24), leading.has(v)));
  }
}

/** @param {Link} link */
const linkText = (link) => `${d.shown[link.from]} – ${d.shown[link.to]}${weighted ? ` (${d.weights[link.rank]})` : ""}`;
