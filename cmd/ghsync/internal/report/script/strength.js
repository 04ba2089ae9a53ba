// @ts-check
// How many members stay together as more strength is required.

/** The children of the tree's edges, the strongest first. */
const strongestFirst = busiestFirst.filter((v) => d.parent[v] >= 0).sort((u, v) => d.strength[v] - d.strength[u]);

/**
 * Joins the members along the tree's edges, down to a rank of weight. It returns the sizes of
 * the groups by their leaders, and how many were together at each strength, the weakest first.
 * @param {number} least
 */
function joinDownTo(least) {
  const leader = Int32Array.from(d.shown.keys()), size = new Int32Array(n).fill(1), steps = [];
  /** @param {number} v */
  const find = (v) => {
    while (leader[v] !== v) v = leader[v] = leader[leader[v]];
    return v;
  };
  let largest = 0, grouped = 0;
  for (const [i, v] of strongestFirst.entries()) {
    const rank = d.strength[v], a = find(v), b = find(d.parent[v]);
    if (rank < least) break;
    grouped += Number(size[a] === 1) + Number(size[b] === 1);
    (size[b] += size[a]), (size[a] = 0), (leader[a] = b);
    largest = Math.max(largest, size[b]);
    if (d.strength[strongestFirst[i + 1]] !== rank) steps.push({ rank, largest, grouped });
  }
  return { size, steps: steps.reverse() };
}

function showStrength() {
  const { steps } = joinDownTo(0), slider = byId("level"), gutter = 44, top = 8, bottom = 150;
  // A step holds for the strengths above the one before, up to its own. The axis is logarithmic.
  const logs = steps.map((step) => Math.log10(weightOf[step.rank])), high = logs[logs.length - 1], low = logs[0] - Math.max(0.15, (high - logs[0]) / 12);
  const y = (/** @type {number} */ members) => bottom - ((bottom - top) * members) / n;

  function draw() {
    const { canvas, width } = picture("profile", bottom + 22, "The share of members that stay together, by required strength");
    const x = (/** @type {number} */ log) => gutter + ((log - low) / (high - low)) * (width - gutter - 14), level = Number(slider.value);
    /** @param {"largest"|"grouped"} field */
    const area = (field) => `M${gutter} ${bottom}${steps.map((step, i) => `V${y(step[field]).toFixed(1)}H${x(logs[i]).toFixed(1)}`).join("")}V${bottom}Z`;
    canvas.append(svg("rect", { class: "alone", x: gutter, y: top, width: x(high) - gutter, height: bottom - top }),
      svg("path", { class: "other", d: area("grouped") }), svg("path", { class: "main", d: area("largest") }),
      svg("line", { x1: x(logs[level]) - 1, x2: x(logs[level]) - 1, y1: top - 4, y2: bottom + 4 }));
    for (const share of [0, 0.5, 1]) canvas.append(svg("text", { x: gutter - 6, y: y(share * n) + 4, "text-anchor": "end", class: "note" }, percent(share)));
    for (let power = Math.floor(low), free = 0; power <= high; power += 1) {
      for (const value of (high - low > 4 ? [1] : [1, 2, 3, 5]).map((digit) => Number(`${digit}e${power}`))) {
        const log = Math.log10(value);
        if (log < logs[0] || log > high || x(log) < free) continue;
        free = x(log) + 40;
        canvas.append(svg("text", { x: x(log), y: bottom + 17, "text-anchor": "middle", class: "note" }, value >= 1e5 || value < 1e-3 ? value.toExponential(0) : comma(value)));
      }
    }
    canvas.onclick = (event) => {
      const clicked = logs.findIndex((log) => x(log) >= event.offsetX);
      if (clicked >= 0) (slider.value = String(clicked)), draw();
    };
    describe(steps[level]);
  }

  /** @param {{rank: number, grouped: number}} step */
  function describe({ rank, grouped }) {
    const sizes = joinDownTo(rank).size.filter((size) => size > 1).sort().reverse(), alone = n - grouped;
    const largest = new Intl.ListFormat("en-GB").format(Array.from(sizes.subarray(0, 4), comma));
    byId("required").textContent = d.weights[rank];
    slider.setAttribute("aria-valuetext", d.weights[rank]);
    byId("at-level").replaceChildren(strong(counted(sizes.length, "group")),
      ` ${sizes.length === 1 ? "holds" : "hold"} together at this strength, ${sizes.length > 4 ? "the largest " : ""}with ${largest} members.`,
      alone > 0 ? ` ${counted(alone, "member")} ${alone === 1 ? "stands" : "stand"} alone.` : "");
  }

  // It starts where the most members are in groups other than the largest.
  const others = steps.map((step) => step.grouped - step.largest);
  slider.max = String(steps.length - 1);
  slider.value = String(others.reduce((best, count, level) => (count > others[best] ? level : best), 0));
  slider.oninput = draw;
  onResize(draw);
  draw();
}

if (strongestFirst.length > 0) showStrength();
else byId("strength").hidden = true;
