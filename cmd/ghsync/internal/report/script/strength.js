// @ts-check
// How many nodes stay together as more strength is required. Two nodes are together at a
// strength if their minimum cut weighs at least that much.

/**
 * A step of the chart holds for the strengths above the step before, up to its own.
 * @typedef {object} Step
 * @property {number} rank The rank of its strength among the weights.
 * @property {number} largest The size of the largest group.
 * @property {number} grouped How many nodes are not alone.
 */

/** The edges of the cut tree, the strongest first. An edge is named by its child. */
const strongestFirst = busiestFirst.filter((v) => result.parent[v] !== nobody);
strongestFirst.sort((u, v) => result.strength[v] - result.strength[u]);

/** Groups of nodes that can be joined: a union-find structure. Each node starts alone. */
class Groups {
  leader = Int32Array.from(allNodes);
  /** The size of each group, at its leader. It is 0 at the other nodes. */
  size = new Int32Array(nodeCount).fill(1);
  largest = 0;
  grouped = 0;

  /** @param {number} v */
  leaderOf(v) {
    const { leader } = this;
    while (leader[v] !== v) {
      leader[v] = leader[leader[v]];
      v = leader[v];
    }
    return v;
  }

  /** @param {number} child */
  joinToParent(child) {
    const { size } = this;
    const a = this.leaderOf(child);
    const b = this.leaderOf(result.parent[child]);
    if (size[a] === 1) this.grouped += 1;
    if (size[b] === 1) this.grouped += 1;
    size[b] += size[a];
    size[a] = 0;
    this.leader[a] = b;
    this.largest = Math.max(this.largest, size[b]);
  }
}

/**
 * Returns a step for each strength in the tree, the weakest first.
 * @returns {Step[]}
 */
function strengthSteps() {
  const groups = new Groups();
  const steps = [];
  for (const [i, child] of strongestFirst.entries()) {
    groups.joinToParent(child);
    const rank = result.strength[child];
    const nextRank = result.strength[strongestFirst[i + 1]];
    if (nextRank !== rank) steps.push({ rank, largest: groups.largest, grouped: groups.grouped });
  }
  return steps.reverse();
}

/**
 * Returns the sizes of the groups of two or more nodes at a strength, the largest first.
 * @param {number} rank
 */
function groupSizesAt(rank) {
  const groups = new Groups();
  for (const child of strongestFirst) {
    if (result.strength[child] < rank) break;
    groups.joinToParent(child);
  }
  const sizes = groups.size.filter((size) => size > 1);
  return sizes.sort().reverse();
}

/** The chart of the steps. Its axis of strength is logarithmic. */
class StrengthChart {
  left = 44;
  top = 8;
  bottom = 150;

  /**
   * Empties the picture, and sets the axes.
   * @param {Step[]} steps
   */
  constructor(steps) {
    const label = "The share of nodes that stay together, by required strength";
    const { canvas, width } = picture("profile", this.bottom + 22, label);
    this.canvas = canvas;
    this.plotWidth = width - this.left - 14;
    this.steps = steps;
    this.logs = steps.map((step) => Math.log10(weightOfRank[step.rank]));

    // The axis starts a little below the first step, which gives that step some width.
    this.highLog = this.logs[steps.length - 1];
    this.lowLog = this.logs[0] - Math.max(0.15, (this.highLog - this.logs[0]) / 12);
  }

  /** @param {number} log the logarithm of a strength */
  x(log) {
    return this.left + ((log - this.lowLog) / (this.highLog - this.lowLog)) * this.plotWidth;
  }

  /** @param {number} nodes */
  y(nodes) {
    return this.bottom - ((this.bottom - this.top) * nodes) / nodeCount;
  }

  /**
   * Returns the outline of the area beneath one field of the steps.
   * @param {"largest"|"grouped"} field
   */
  outline(field) {
    const stairs = this.steps.map((step, i) => `V${this.y(step[field]).toFixed(1)}H${this.x(this.logs[i]).toFixed(1)}`);
    return `M${this.left} ${this.bottom}${stairs.join("")}V${this.bottom}Z`;
  }

  /** @param {number} chosen the step at which the marker stands */
  drawAreas(chosen) {
    const { left, top, bottom } = this;
    const marker = this.x(this.logs[chosen]) - 1;
    this.canvas.append(
      svg("rect", { class: "alone", x: left, y: top, width: this.x(this.highLog) - left, height: bottom - top }),
      svg("path", { class: "other", d: this.outline("grouped") }),
      svg("path", { class: "main", d: this.outline("largest") }),
      svg("line", { x1: marker, x2: marker, y1: top - 4, y2: bottom + 4 }),
    );
  }

  drawShareAxis() {
    for (const share of [0, 0.5, 1]) {
      const attributes = { x: this.left - 6, y: this.y(share * nodeCount) + 4, "text-anchor": "end", class: "note" };
      this.canvas.append(svg("text", attributes, percent(share)));
    }
  }

  /** Returns round strengths within the range of the steps, such as 1, 2, 3, 5, 10 and 20. */
  roundStrengths() {
    const manyPowersOfTen = this.highLog - this.lowLog > 4;
    const digits = manyPowersOfTen ? [1] : [1, 2, 3, 5];
    const strengths = [];
    for (let power = Math.floor(this.lowLog); power <= this.highLog; power += 1) {
      strengths.push(...digits.map((digit) => Number(`${digit}e${power}`)));
    }
    return strengths.filter((value) => this.logs[0] <= Math.log10(value) && Math.log10(value) <= this.highLog);
  }

  drawStrengthAxis() {
    const labelWidth = 40;
    let freeFrom = 0;
    for (const value of this.roundStrengths()) {
      const x = this.x(Math.log10(value));
      if (x < freeFrom) continue;
      freeFrom = x + labelWidth;
      const text = value >= 1e5 || value < 1e-3 ? value.toExponential(0) : comma(value);
      this.canvas.append(svg("text", { x, y: this.bottom + 17, "text-anchor": "middle", class: "note" }, text));
    }
  }

  /**
   * Returns the step at a distance from the picture's left edge, or -1.
   * @param {number} x
   */
  stepAt(x) {
    return this.logs.findIndex((log) => this.x(log) >= x);
  }
}

/** @param {Step} step */
function describeStep({ rank, grouped }) {
  byId("required").textContent = result.weights[rank];
  byId("level").setAttribute("aria-valuetext", result.weights[rank]);

  const mostListed = 4;
  const sizes = groupSizesAt(rank);
  const listed = new Intl.ListFormat("en-GB").format(Array.from(sizes.subarray(0, mostListed), comma));
  const hold = sizes.length === 1 ? "holds" : "hold";
  const which = sizes.length > mostListed ? "the largest with" : "with";
  let text = ` ${hold} together at this strength, ${which} ${listed} nodes.`;

  const alone = nodeCount - grouped;
  if (alone > 0) {
    const stand = alone === 1 ? "stands" : "stand";
    text += ` ${counted(alone, "node")} ${stand} alone.`;
  }
  byId("at-level").replaceChildren(strong(counted(sizes.length, "group")), text);
}

function showStrength() {
  const steps = strengthSteps();
  const slider = byId("level");

  function draw() {
    const chosen = Number(slider.value);
    const chart = new StrengthChart(steps);
    chart.drawAreas(chosen);
    chart.drawShareAxis();
    chart.drawStrengthAxis();
    chart.canvas.onclick = (event) => {
      const clicked = chart.stepAt(event.offsetX);
      if (clicked < 0) return;
      slider.value = String(clicked);
      draw();
    };
    describeStep(steps[chosen]);
  }

  // The slider starts where the most nodes are in groups other than the largest.
  const inOtherGroups = steps.map((step) => step.grouped - step.largest);
  const most = inOtherGroups.reduce((a, b) => Math.max(a, b));
  slider.max = String(steps.length - 1);
  slider.value = String(inOtherGroups.indexOf(most));
  slider.oninput = draw;
  onResize(draw);
  draw();
}

if (strongestFirst.length > 0) {
  showStrength();
} else {
  byId("strength").hidden = true;
}
