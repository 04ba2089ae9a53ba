// @ts-check
// The close-up of a cut. The side that is cut off is on the left, and the rest is on the right.
// What has failed lies between them: links, nodes, or both.

const drawingHeight = 430;
const mostInnerLinksDrawn = 6000;
const mostFarEndsDrawn = 14;
const mostFailedNodesDrawn = 7;
/** The radius of a node's dot, where there is room. */
const fullRadius = 4.5;
/** A side with more nodes than this gets smaller dots and only a few names. */
const crowdedSide = 120;

/**
 * @param {Point} a
 * @param {Point} b
 */
function curve(a, b) {
  const middle = (a.x + b.x) / 2;
  return `M${a.x} ${a.y}C${middle} ${a.y} ${middle} ${b.y} ${b.x} ${b.y}`;
}

/**
 * @param {Point} a
 * @param {Point} b
 */
function straightLine(a, b) {
  return `M${a.x.toFixed(1)} ${a.y.toFixed(1)}L${b.x.toFixed(1)} ${b.y.toFixed(1)}`;
}

/**
 * @param {Point} p
 * @param {number} radius
 * @param {string} className
 * @param {number} node
 */
function dot(p, radius, className, node) {
  return svg("circle", { cx: p.x, cy: p.y, r: radius, class: className }, tooltip(result.shown[node]));
}

/**
 * Draws the mark of a source.
 * @param {Point} p
 * @param {number} node
 */
function sourceMark(p, node) {
  const square = { x: p.x - 5, y: p.y - 5, width: 10, height: 10, class: "source" };
  return svg("rect", square, tooltip(`${result.shown[node]}, a source`));
}

/**
 * Draws the mark of a failure: a disc with a cross.
 * @param {Point} p
 * @param {number} radius
 * @param {string} text for the tooltip
 */
function failureMark({ x, y }, radius, text) {
  const arm = 0.38 * radius;
  const cross = `M${x - arm} ${y - arm}L${x + arm} ${y + arm}M${x + arm} ${y - arm}L${x - arm} ${y + arm}`;
  const disc = svg("circle", { cx: x, cy: y, r: radius });
  return svg("g", { class: "failure-mark" }, tooltip(text), disc, svg("path", { d: cross }));
}

/** @param {number} dots */
function dotRadius(dots) {
  if (dots > 400) return 2;
  if (dots > crowdedSide) return 3;
  return fullRadius;
}

/**
 * Makes lines the fainter, the more of them there are.
 * @param {number} lines
 */
function lineOpacity(lines) {
  if (lines > 100) return 0.2;
  if (lines > 10) return 0.5;
  return 0.9;
}

/**
 * Returns the points of a column, centred between the top and the bottom of a box.
 * @param {number} count
 * @param {number} x
 * @param {Box} box
 * @param {number} mostSpacing
 * @returns {Point[]}
 */
function column(count, x, box, mostSpacing) {
  const spacing = Math.min(mostSpacing, (box.bottom - box.top) / count);
  const middle = (box.top + box.bottom) / 2;
  return Array.from({ length: count }, (_, i) => ({ x, y: middle + (i - (count - 1) / 2) * spacing }));
}

class CutDrawing {
  /**
   * Empties the picture, divides it into its areas, and lays out the side.
   * @param {Cut} cut
   */
  constructor(cut) {
    const { canvas, width } = picture("drawing", drawingHeight, byId("caption").textContent ?? "");
    this.cut = cut;
    this.canvas = canvas;
    this.width = width;
    this.narrow = width < 600;

    const restWidth = this.narrow ? 92 : 170;
    const wideGap = cut.failedNodes.length === 0 ? 70 : 120;
    const gap = this.narrow ? 36 : wideGap;
    this.restLeft = width - restWidth;
    this.sideRight = this.restLeft - gap;
    this.restBox = { left: this.restLeft + 14, right: width, top: 40, bottom: drawingHeight - 10 };

    const margin = this.narrow ? 16 : 40;
    const sideBox = { left: margin, right: this.sideRight - margin, top: 56, bottom: drawingHeight - 26 };
    this.side = layOutSideOnce(cut, sideBox);
    this.radius = dotRadius(this.side.nodes.length);

    // All lines go into one group, which lies beneath the dots and the names.
    this.lines = svg("g", { class: "lines" });
  }

  /**
   * @param {{side: string, rest: string}} headings
   * @param {number[]} asked the nodes to name first
   */
  draw(headings, asked) {
    const { cut } = this;
    this.drawAreas(headings);
    this.canvas.append(this.lines);
    this.drawInnerLinks();

    const failed = new Set(cut.failedNodes);
    const cutOff = marksOf(cut.side);
    const isInRest = (/** @type {Edge} */ edge) => !failed.has(edge.to) && !cutOff[edge.to];
    const failedToRest = cut.failedNodes.flatMap(edgesOf).filter(isInRest);
    const intoRest = [...cut.crossing.filter(isInRest), ...failedToRest].sort(byWeight);

    const pointOfFarEnd = this.drawFarEnds(intoRest);
    const { pointOfFailed, nameBoxes } = this.drawFailedNodes();
    this.drawCrossingLinks((v) => (failed.has(v) ? pointOfFailed(v) : pointOfFarEnd(v)));
    const courses = new Set(failedToRest.map((edge) => curve(pointOfFailed(edge.from), pointOfFarEnd(edge.to))));
    this.lines.append(svg("path", { d: [...courses].join("") }));
    this.drawNodes();
    this.drawNames(asked, nameBoxes);
  }

  /** @param {{side: string, rest: string}} headings */
  drawAreas(headings) {
    const { cut, restLeft } = this;
    const drawn = this.side.nodes.length;
    const noteText = drawn < cut.side.length ? `, of which the nearest ${comma(drawn)} are drawn` : "";
    const note = svg("tspan", { class: "note", "font-weight": 400 }, this.narrow ? "" : noteText);
    const restHeading = this.narrow ? "Rest" : headings.rest;
    this.canvas.append(
      svg("rect", { class: "side", width: this.sideRight, height: drawingHeight, rx: 10 }),
      svg("rect", { class: "far", x: restLeft, width: this.width - restLeft, height: drawingHeight, rx: 10 }),
      svg("text", { x: 12, y: 22, class: "title" }, `${headings.side}: ${comma(cut.side.length)}`, note),
      svg("text", { x: restLeft + 8, y: 22, class: "title" }, `${restHeading}: ${comma(cut.rest)}`),
    );
    if (drawn === 0) {
      const centre = { x: this.sideRight / 2, y: drawingHeight / 2, "text-anchor": "middle", class: "note" };
      this.canvas.append(svg("text", centre, "No node is cut off."));
    }
  }

  drawInnerLinks() {
    const { adjacent, points } = this.side;
    const segments = [];
    for (const [i, others] of adjacent.entries()) {
      for (const j of others) {
        if (j < i && segments.length < mostInnerLinksDrawn) segments.push(straightLine(points[i], points[j]));
      }
    }
    const dense = segments.length > 4 * points.length;
    this.lines.append(svg("path", { d: segments.join(""), opacity: dense ? 0.35 : 0.8 }));
  }

  /**
   * Chooses which nodes at the far ends of some links get a row: those with the heaviest links.
   * They are ordered by the height at which their links start, so that few links cross.
   * @param {Edge[]} links the heaviest first
   */
  chooseFarEnds(links) {
    /** @type {Map<number, {node: number, rank: number, heights: number[]}>} */
    const byNode = new Map();
    for (const link of links) {
      const end = byNode.get(link.to) ?? { node: link.to, rank: link.rank, heights: [] };
      end.heights.push(this.side.pointOf.get(link.from)?.y ?? this.restBox.top);
      byNode.set(link.to, end);
    }

    const ends = [...byNode.values()];
    ends.sort((a, b) => b.rank - a.rank || byDegree(a.node, b.node));
    const named = ends.length > mostFarEndsDrawn ? ends.slice(0, mostFarEndsDrawn - 1) : ends;
    named.sort((a, b) => mean(a.heights) - mean(b.heights));
    return { named: named.map((end) => end.node), unnamed: ends.length - named.length };
  }

  /**
   * Draws the nodes at the far ends of some links in a column. The nodes for which there is no
   * room share the last row. Returns a function that gives the point of each node.
   * @param {Edge[]} links the heaviest first
   */
  drawFarEnds(links) {
    const box = this.restBox;
    const { named, unnamed } = this.chooseFarEnds(links);
    const rowCount = unnamed > 0 ? named.length + 1 : named.length;
    const rows = column(rowCount, box.left, box, 60);
    const lastRow = rows[rowCount - 1];

    for (const [i, node] of named.entries()) {
      const name = fitted(result.shown[node], box.right - box.left - 12, "normal");
      this.canvas.append(isSource[node] ? sourceMark(rows[i], node) : dot(rows[i], fullRadius, "end", node));
      this.canvas.append(svg("text", { x: box.left + 10, y: rows[i].y + 4 }, name));
    }
    if (unnamed > 0) {
      this.canvas.append(svg("text", { x: box.left + 6, y: lastRow.y + 4, class: "note" }, `${comma(unnamed)} more`));
    }
    return (/** @type {number} */ node) => rows[named.indexOf(node)] ?? lastRow;
  }

  /**
   * Draws the links that leave the side, the heavier the thicker.
   * @param {(node: number) => Point} pointOfFarEnd
   */
  drawCrossingLinks(pointOfFarEnd) {
    const links = this.cut.crossing.slice(0, mostCrossingDrawn);
    const usualThickness = links.length > 30 ? 0.9 : 2;
    const opacity = lineOpacity(links.length);
    for (const link of links) {
      const shareOfHeaviest = weightOfRank[link.rank] / weightOfRank[links[0].rank];
      const thickness = usualThickness * (0.5 + 0.7 * Math.sqrt(shareOfHeaviest));
      const start = /** @type {Point} */ (this.side.pointOf.get(link.from));
      const course = curve(start, pointOfFarEnd(link.to));
      const attributes = { d: course, class: "lost", "stroke-width": thickness, opacity };
      this.lines.append(svg("path", attributes, tooltip(edgeText(link))));
    }
  }

  drawNodes() {
    const { nodes, points, ends } = this.side;
    const endRadius = ends.size > 30 ? this.radius : fullRadius;
    for (const [i, v] of nodes.entries()) {
      if (isSource[v]) {
        this.canvas.append(sourceMark(points[i], v));
      } else if (ends.has(v)) {
        this.canvas.append(dot(points[i], endRadius, "end", v));
      } else {
        this.canvas.append(dot(points[i], this.radius, "", v));
      }
    }
  }

  /**
   * Draws the failed nodes in a column between the two areas. Those for which there is no room share
   * the last point. Returns a function that gives the point of each, and the boxes of their names.
   */
  drawFailedNodes() {
    const { failedNodes } = this.cut;
    const count = Math.min(failedNodes.length, mostFailedNodesDrawn);
    const points = column(count, (this.sideRight + this.restLeft) / 2, this.restBox, 130);
    const sharing = failedNodes.length - count + 1;

    const nameBoxes = [];
    for (const [i, { x, y }] of points.entries()) {
      const text = i === count - 1 && sharing > 1 ? `${comma(sharing)} more` : result.shown[failedNodes[i]];
      const name = fitted(text, this.narrow ? 80 : 130, "bold");
      this.canvas.append(
        failureMark({ x, y }, 13, text),
        svg("text", { x, y: y - 20, "text-anchor": "middle", class: "label strong lost" }, name),
      );
      const nameBox = boxAround({ x, y: y - 24 }, 10);
      nameBox.left = x - 0.6 * textWidth(name, "bold");
      nameBoxes.push(nameBox);
    }

    const pointOf = new Map(points.map((point, i) => [failedNodes[i], point]));
    const pointOfFailed = (/** @type {number} */ v) => pointOf.get(v) ?? points[count - 1];
    return { pointOfFailed, nameBoxes };
  }

  /**
   * Names the nodes of the side. First, and in bold, come the nodes that were asked for, the ends
   * of the crossing links if they are few, and the three busiest nodes.
   * @param {number[]} asked
   * @param {Box[]} taken places that the names must keep off
   */
  drawNames(asked, taken) {
    const { cut, side, radius } = this;
    const crowded = side.nodes.length > crowdedSide;
    const dots = crowded ? [] : side.points.map((p) => boxAround(p, radius - 1));
    const bounds = { left: 2, right: this.sideRight + 8, top: 30, bottom: drawingHeight };
    const labeller = new Labeller(this.canvas, bounds, [...dots, ...taken]);

    const fewEnds = side.ends.size <= 12 ? side.ends : [];
    const leading = new Set([...asked, ...fewEnds, ...cut.side.slice(0, 3)]);
    const others = cut.side.slice(0, crowded ? 10 : crowdedSide);
    const longestName = 24;
    for (const v of new Set([...leading, ...others])) {
      const point = side.pointOf.get(v);
      if (point) labeller.add(point, radius, clipped(result.shown[v], longestName), leading.has(v));
    }
  }
}
