// @ts-check
// The drawing of a cut. The side that is cut off is on the left, and the rest is on the right.
// What is lost lies between them: some links, or one member.

const drawingHeight = 430;
const mostInnerLinksDrawn = 6000;
const mostFarEndsDrawn = 14;
/** The radius of a member's dot, where there is room. */
const fullRadius = 4.5;
/** A side with more members than this gets smaller dots and only a few names. */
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
 * @param {number} member
 */
function dot(p, radius, className, member) {
  return svg("circle", { cx: p.x, cy: p.y, r: radius, class: className }, tooltip(result.shown[member]));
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

/** @param {Link} link */
function linkText(link) {
  const ends = `${result.shown[link.from]} – ${result.shown[link.to]}`;
  return weighted ? `${ends} (${result.weights[link.rank]})` : ends;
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
    const wideGap = cut.lost === nobody ? 70 : 120;
    const gap = this.narrow ? 36 : wideGap;
    this.restLeft = width - restWidth;
    this.sideRight = this.restLeft - gap;
    this.restBox = { left: this.restLeft + 14, right: width, top: 40, bottom: drawingHeight - 10 };
    this.lostPoint = { x: (this.sideRight + this.restLeft) / 2, y: (this.restBox.top + this.restBox.bottom) / 2 };

    const margin = this.narrow ? 16 : 40;
    const sideBox = { left: margin, right: this.sideRight - margin, top: 56, bottom: drawingHeight - 26 };
    this.side = layOutSideOnce(cut, sideBox);
    this.radius = dotRadius(this.side.members.length);

    // All lines go into one group, which lies beneath the dots and the names.
    this.lines = svg("g", {});
  }

  /**
   * @param {string} heading of the side
   * @param {number[]} asked the members to name first
   */
  draw(heading, asked) {
    const { cut } = this;
    this.drawAreas(heading);
    this.canvas.append(this.lines);
    this.drawInnerLinks();

    if (cut.lost === nobody) {
      const pointOfFarEnd = this.drawFarEnds(cut.crossing);
      this.drawCrossingLinks(pointOfFarEnd);
      this.drawMembers();
      this.drawNames(asked, []);
      return;
    }

    const cutOff = new Set(cut.side);
    const linksToRest = linksOf(cut.lost).filter((link) => !cutOff.has(link.to));
    linksToRest.sort(byWeight);
    const pointOfFarEnd = this.drawFarEnds(linksToRest);
    this.drawCrossingLinks(() => this.lostPoint);
    this.drawMembers();
    const nameBox = this.drawLostMember(linksToRest.map((link) => pointOfFarEnd(link.to)));
    this.drawNames(asked, [nameBox]);
  }

  /** @param {string} heading */
  drawAreas(heading) {
    const { cut, restLeft } = this;
    const drawn = this.side.members.length;
    const noteText = drawn < cut.side.length ? `, ${comma(drawn)} drawn` : "";
    const note = svg("tspan", { class: "note", "font-weight": 400 }, noteText);
    const restHeading = this.narrow ? "Rest" : "The rest";
    this.canvas.append(
      svg("rect", { class: "side", width: this.sideRight, height: drawingHeight, rx: 10 }),
      svg("rect", { class: "far", x: restLeft, width: this.width - restLeft, height: drawingHeight, rx: 10 }),
      svg("text", { x: 12, y: 22, class: "title" }, `${heading}: ${comma(cut.side.length)}`, note),
      svg("text", { x: restLeft + 8, y: 22, class: "title" }, `${restHeading}: ${comma(cut.rest)}`),
    );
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
   * Chooses which members at the far ends of some links get a row: those with the heaviest links.
   * They are ordered by the height at which their links start, so that few links cross.
   * @param {Link[]} links the heaviest first
   */
  chooseFarEnds(links) {
    /** @type {Map<number, {member: number, rank: number, heights: number[]}>} */
    const byMember = new Map();
    for (const link of links) {
      const end = byMember.get(link.to) ?? { member: link.to, rank: link.rank, heights: [] };
      end.heights.push(this.side.pointOf.get(link.from)?.y ?? this.restBox.top);
      byMember.set(link.to, end);
    }

    const ends = [...byMember.values()];
    ends.sort((a, b) => b.rank - a.rank || byTraffic(a.member, b.member));
    const named = ends.length > mostFarEndsDrawn ? ends.slice(0, mostFarEndsDrawn - 1) : ends;
    named.sort((a, b) => mean(a.heights) - mean(b.heights));
    return { named: named.map((end) => end.member), unnamed: ends.length - named.length };
  }

  /**
   * Draws the members at the far ends of some links in a column. The members for which there is no
   * room share the last row. Returns a function that gives the point of each member.
   * @param {Link[]} links the heaviest first
   */
  drawFarEnds(links) {
    const box = this.restBox;
    const { named, unnamed } = this.chooseFarEnds(links);
    const rowCount = unnamed > 0 ? named.length + 1 : named.length;
    const rowHeight = Math.min(60, (box.bottom - box.top) / rowCount);
    const middle = (box.top + box.bottom) / 2;
    const rows = Array.from({ length: rowCount }, (_, i) => {
      return { x: box.left, y: middle + (i - (rowCount - 1) / 2) * rowHeight };
    });
    const lastRow = rows[rowCount - 1];

    for (const [i, member] of named.entries()) {
      const name = fitted(result.shown[member], box.right - box.left - 12, "normal");
      this.canvas.append(dot(rows[i], fullRadius, "end", member));
      this.canvas.append(svg("text", { x: box.left + 10, y: rows[i].y + 4 }, name));
    }
    if (unnamed > 0) {
      this.canvas.append(svg("text", { x: box.left + 6, y: lastRow.y + 4, class: "note" }, `${comma(unnamed)} more`));
    }
    return (/** @type {number} */ member) => rows[named.indexOf(member)] ?? lastRow;
  }

  /**
   * Draws the links that leave the side, the heavier the thicker.
   * @param {(member: number) => Point} pointOfFarEnd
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
      this.lines.append(svg("path", attributes, tooltip(linkText(link))));
    }
  }

  drawMembers() {
    const { members, points, ends } = this.side;
    const endRadius = ends.size > 30 ? this.radius : fullRadius;
    for (const [i, v] of members.entries()) {
      if (ends.has(v)) {
        this.canvas.append(dot(points[i], endRadius, "end", v));
      } else {
        this.canvas.append(dot(points[i], this.radius, "", v));
      }
    }
  }

  /**
   * Draws the lost member with a cross, and its links to the rest. Returns the box of its name.
   * @param {Point[]} farEnds
   */
  drawLostMember(farEnds) {
    const { x, y } = this.lostPoint;
    for (const farEnd of new Set(farEnds)) {
      this.lines.append(svg("path", { d: curve(this.lostPoint, farEnd) }));
    }

    const name = fitted(result.shown[this.cut.lost], this.narrow ? 80 : 130, "bold");
    this.canvas.append(
      dot(this.lostPoint, 14, "lost", this.cut.lost),
      svg("path", { class: "cross", d: `M${x - 5} ${y - 5}l10 10m0 -10l-10 10` }),
      svg("text", { x, y: y - 22, "text-anchor": "middle", class: "label strong lost" }, name),
    );

    const nameBox = boxAround({ x, y: y - 26 }, 10);
    nameBox.left = x - 0.6 * textWidth(name, "bold");
    return nameBox;
  }

  /**
   * Names the members of the side. First, and in bold, come the members that were asked for, the ends
   * of the crossing links if they are few, and the three busiest members.
   * @param {number[]} asked
   * @param {Box[]} taken places that the names must keep off
   */
  drawNames(asked, taken) {
    const { cut, side, radius } = this;
    const crowded = side.members.length > crowdedSide;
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
