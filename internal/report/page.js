// @ts-check
"use strict";
// Names reach the page only as text nodes, never as markup.

/**
 * @typedef {{id: number, minCut: string, windows: number[], conductance: number[]}} Cluster
 * @typedef {{inside: number, outside: number, weight: string}} Link
 * @typedef {{value: string, size: number, side: number[], links: number, crossing: Link[]}} WeakLink
 * @typedef {{names: string[], edges: number, weighted: boolean, levels: string[], parent: number[],
 *   level: number[], busiest: number[], windows: string[], of: number[], clusters: Cluster[], weak: WeakLink[]}} Data
 * A group holds together up to its level, and since the level after that of the group
 * above. Its members are the `size` nodes of `order` from `start` on.
 * @typedef {{level: number, above: number, size: number, start: number, node: number, parts: Group[]}} Group
 */
// @ts-expect-error: the page defines it
const d = /** @type {Data} */ (data);
const n = d.names.length;
const rank = new Int32Array(n);
d.busiest.forEach((v, i) => (rank[v] = i));

/** @param {string} id */
const byId = (id) => /** @type {HTMLInputElement} */ (document.getElementById(id));
/** @param {number} count @param {string} noun */
const counted = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
/** @param {string} weight */
const amount = (weight) => (d.weighted ? `links of total weight ${weight}` : counted(Number(weight), "link"));
/** @param {ArrayLike<number>} nodes @param {number} count */
const busiest = (nodes, count) => Array.from(nodes).sort((u, v) => rank[u] - rank[v]).slice(0, count);

/** @param {string} tag @param {string} className @param {...(Node|string)} children */
function el(tag, className, ...children) {
  const element = document.createElement(tag);
  element.className = className;
  element.append(...children);
  return element;
}

/** @param {string[]} texts @param {number} total */
function chips(texts, total) {
  const list = el("div", "chips", ...texts.map((text) => el("span", "", text)));
  if (total > texts.length) list.append(el("span", "rest", `and ${(total - texts.length).toLocaleString("en")} more`));
  return list;
}

/** @param {number[]} nodes @param {number} shown @param {number} total */
const nameChips = (nodes, shown, total) => chips(busiest(nodes, shown).map((v) => d.names[v]), total);

/** Joins the nodes along the tree's edges, the heaviest first, and lays the groups out. */
function buildGroups() {
  /** @type {Group[]} */
  const top = d.names.map((_, node) => ({ level: Infinity, above: -1, size: 1, start: 0, node, parts: [] }));
  const leader = Int32Array.from(d.names.keys());
  /** @param {number} v */
  const find = (v) => {
    while (leader[v] !== v) v = leader[v] = leader[leader[v]];
    return v;
  };
  for (const v of [...d.names.keys()].filter((v) => d.parent[v] >= 0).sort((u, v) => d.level[v] - d.level[u])) {
    const [a, b] = [find(v), find(d.parent[v])].sort((x, y) => top[y].size - top[x].size);
    const level = d.level[v];
    if (top[a].level !== level) top[a] = { ...top[a], level, parts: [top[a]] };
    for (const part of top[b].level === level ? top[b].parts : [top[b]]) top[a].parts.push(part);
    top[a].size += top[b].size;
    leader[b] = a;
  }
  const components = top.filter((_, v) => leader[v] === v);
  const order = new Int32Array(n);
  /** @type {Group[]} */
  const groups = [];
  for (const stack = [{ level: -1, above: -1, size: n, start: 0, node: -1, parts: components }]; stack.length > 0; ) {
    const group = /** @type {Group} */ (stack.pop());
    let start = group.start;
    for (const part of group.parts.sort((a, b) => b.size - a.size || d.of[a.node] - d.of[b.node])) {
      Object.assign(part, { start, above: group.level });
      start += part.size;
      if (part.size === 1) order[part.start] = part.node;
      else groups.push(part), stack.push(part);
    }
  }
  return { groups, order, components };
}

const { groups, order, components } = buildGroups();
/** @param {Group} group */
const membersOf = (group) => order.subarray(group.start, group.start + group.size);

/** @type {number[][]} */
const members = d.clusters.map(() => []);
for (const v of d.busiest) members[d.of[v]].push(v);
const bySize = [...members.keys()].sort((a, b) => members[b].length - members[a].length);
const palette = ["#3b82c4", "#e0913a", "#3fa37c", "#c9577e", "#8a6fd1", "#c4ab2e", "#2fa8b8", "#cf6248", "#7fa33f", "#a8745a"];
/** @param {number} cluster */
const colourOf = (cluster) => palette[bySize.slice(0, palette.length).indexOf(cluster)];

function showSummary() {
  const real = members.filter((nodes) => nodes.length > 1).length;
  const summary = byId("summary");
  summary.append(el("b", "", counted(n, "member")), ` are linked in ${counted(d.edges, "pair")}, and form `, el("b", "", counted(real, "cluster")), ". ");
  if (components.length > 1) {
    summary.append(`The network is in ${counted(components.length, "piece")} already; the largest has ${counted(components[0].size, "member")}. `);
  }
  if (d.weak.length > 0) {
    summary.append("Losing just ", el("b", "", amount(d.weak[0].value)), " would cut off ", el("b", "", counted(d.weak[0].size, "member")), ". ");
  }
  summary.append(`The strength of a connection is ${d.weighted ? "the least total weight of links" : "the fewest links"} that would have to go to end it.`);
}

function showWeakLinks() {
  const list = byId("weak");
  if (d.weak.length === 0) list.append(el("p", "", "None was found: each of the narrowest places has only one or two members behind it."));
  for (const weak of d.weak) {
    const crossing = weak.crossing.map((link) => `${d.names[link.inside]} – ${d.names[link.outside]} (${link.weight})`);
    const details = el("details", "", el("summary", "", `It all runs through ${counted(weak.links, "pair")}`), chips(crossing, weak.links));
    const text = el("p", "", el("b", "", counted(weak.size, "member")), ` hang on the rest by ${amount(weak.value)}`);
    list.append(el("li", "", el("div", "value", weak.value), el("div", "", text, nameChips(weak.side, 3, weak.size), details)));
  }
  list.querySelector("details")?.setAttribute("open", "");
}

/** The picture of the groups, and its slider. Depth is the logarithm of strength. */
function showIcicle() {
  const canvas = /** @type {HTMLCanvasElement} */ (document.getElementById("icicle"));
  const slider = byId("level"), tip = byId("tip"), gutter = 46, pad = 6;
  const logs = d.levels.map((text) => Math.log(Number(text)));
  const floor = logs[0] - Math.max(0.35, (logs[logs.length - 1] - logs[0]) / 12);
  /** @param {number} log */
  const depth = (log) => pad + ((log - floor) / (logs[logs.length - 1] - floor)) * (canvas.clientHeight - 2 * pad);
  /** @param {number} level */
  const y = (level) => (level < 0 ? pad : depth(logs[level]));
  /** @param {number} position */
  const x = (position) => gutter + (position / n) * (canvas.clientWidth - gutter);

  // Each member hangs down to the level of the last group that it is in.
  const reach = new Int32Array(n).fill(-1);
  for (const group of groups) for (const part of group.parts) if (part.size === 1) reach[part.start] = group.level;

  function draw() {
    const ratio = window.devicePixelRatio, theme = getComputedStyle(canvas), level = Number(slider.value);
    [canvas.width, canvas.height] = [canvas.clientWidth * ratio, canvas.clientHeight * ratio];
    const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
    pen.scale(ratio, ratio);
    pen.font = `12px ${theme.fontFamily}`;
    pen.textAlign = "right";
    pen.textBaseline = "middle";
    const steps = logs[logs.length - 1] - floor > 8 ? [1] : [1, 2, 5];
    for (let power = Math.floor(floor / Math.LN10); power * Math.LN10 <= logs[logs.length - 1]; power += 1) {
      for (const value of steps.map((step) => Number(`${step}e${power}`))) {
        const at = depth(Math.log(value));
        if (at < y(0) - 0.5 || at > canvas.clientHeight - pad + 0.5) continue;
        pen.fillStyle = theme.getPropertyValue("--soft");
        pen.fillText(value >= 1e5 || value < 1e-3 ? value.toExponential(0) : String(value), gutter - 8, at);
        pen.fillStyle = theme.getPropertyValue("--rule");
        pen.fillRect(gutter - 4, at, canvas.clientWidth, 1);
      }
    }
    const mixed = theme.getPropertyValue("--mixed");
    for (let pixel = 0, pixels = (canvas.clientWidth - gutter) * ratio; pixel < pixels; pixel += 1) {
      const position = Math.floor((pixel * n) / pixels);
      pen.fillStyle = colourOf(d.of[order[position]]) ?? mixed;
      pen.fillRect(gutter + pixel / ratio, pad, 1 / ratio, Math.round(y(reach[position])) - pad);
    }
    // A crack opens beside a group at the level where it breaks away.
    for (const group of groups) {
      if (group.start === 0 || x(group.size) - gutter < 3) continue;
      for (const edge of [group.start, group.start + group.size]) pen.clearRect(x(edge) - 1.5, y(group.above), 3, canvas.clientHeight);
    }
    pen.fillStyle = theme.getPropertyValue("--accent");
    pen.fillRect(gutter - 4, y(level) - 1.5, canvas.clientWidth, 2);

    const held = groups.filter((group) => group.above < level && level <= group.level).sort((a, b) => b.size - a.size);
    const alone = held.reduce((rest, group) => rest - group.size, n), sizes = held.slice(0, 8).map((group) => group.size.toLocaleString("en"));
    byId("required").textContent = d.levels[level];
    slider.setAttribute("aria-valuetext", d.levels[level]);
    byId("at-level").replaceChildren(
      el("b", "", counted(held.length, "group")), ` ${held.length === 1 ? "holds" : "hold"} together at this strength, with ${sizes.join(", ")}`,
      `${held.length > sizes.length ? " and fewer" : ""} members. ${counted(alone, "member")} ${alone === 1 ? "stands" : "stand"} alone.`);
  }

  /** @param {MouseEvent} event */
  const levelAt = (event) => d.levels.findIndex((_, level) => y(level) >= event.offsetY);
  canvas.onmousemove = (event) => {
    const level = levelAt(event);
    const group = groups.find((g) => g.above < level && level <= g.level && x(g.start) <= event.offsetX && event.offsetX < x(g.start + g.size));
    tip.hidden = !group;
    if (!group) return;
    tip.textContent = `${counted(group.size, "member")} with strength ${d.levels[group.level]}: ${busiest(membersOf(group), 3).map((v) => d.names[v]).join(", ")}${group.size > 3 ? " …" : ""}`;
    Object.assign(tip.style, { left: `${Math.max(0, Math.min(event.offsetX + 12, canvas.clientWidth - 250))}px`, top: `${event.offsetY + 14}px` });
  };
  canvas.onmouseleave = () => (tip.hidden = true);
  canvas.onclick = (event) => {
    if (levelAt(event) >= 0) (slider.value = String(levelAt(event))), draw();
  };

  // It starts where the most members are in groups other than the largest.
  const change = new Float64Array(logs.length + 1);
  for (const group of groups.filter((g) => g.start > 0)) (change[group.above + 1] += group.size), (change[group.level + 1] -= group.size);
  for (let level = 1; level < logs.length; level += 1) change[level] += change[level - 1];
  slider.max = String(logs.length - 1);
  slider.value = String(change.subarray(0, logs.length).reduce((best, count, level) => (count > change[best] ? level : best), 0));
  slider.oninput = window.onresize = matchMedia("(prefers-color-scheme: dark)").onchange = draw;
  draw();
}

/**
 * Returns the lightest tree edge between two nodes, as its level or -1 if there is no
 * path, and the smaller of the two sides.
 * @param {number} a @param {number} b
 */
function cutBetween(a, b) {
  /** @param {number} v */
  const upwards = (v) => {
    const path = [];
    for (; v >= 0; v = d.parent[v]) path.push(v);
    return path;
  };
  /** @param {number} top */
  const subtree = (top) => {
    const nodes = [top];
    for (const v of nodes) for (const child of children[v]) nodes.push(child);
    return nodes;
  };
  const up = upwards(a), down = upwards(b), whole = subtree(up[up.length - 1]);
  if (up[up.length - 1] !== down[down.length - 1]) {
    const other = subtree(down[down.length - 1]);
    return { level: -1, side: other.length < whole.length ? other : whole };
  }
  while (up.length > 0 && up[up.length - 1] === down[down.length - 1]) up.pop(), down.pop();
  const top = [...up, ...down.reverse()].reduce((best, v) => (d.level[v] < d.level[best] ? v : best));
  const below = new Set(subtree(top));
  return { level: d.level[top], side: 2 * below.size <= whole.length ? [...below] : whole.filter((v) => !below.has(v)) };
}

/** @type {number[][]} */
const children = d.names.map(() => []);
d.parent.forEach((parent, v) => parent >= 0 && children[parent].push(v));

function showPair() {
  const inputs = [byId("first"), byId("second")], nodeOf = new Map(d.names.map((name, v) => [name, v]));
  function answer() {
    const [a, b] = inputs.map((input) => nodeOf.get(input.value) ?? nodeOf.get(input.value.trim()));
    if (a === undefined || b === undefined || a === b) {
      byId("pair").replaceChildren(el("p", "hint", a === b && a !== undefined ? "Choose two different members." : "Type two names; the list offers those that match."));
      return;
    }
    const { level, side } = cutBetween(a, b);
    byId("pair").replaceChildren(
      el("div", "value", d.levels[level] ?? "0"),
      el("p", "", level < 0 ? "Nothing connects them." : `To part them, ${amount(d.levels[level])} would have to go.`,
        ` The smaller side ${level < 0 ? "has" : "would have"} `, el("b", "", counted(side.length, "member")), ":"),
      nameChips(side, 12, side.length));
  }
  for (const input of inputs) {
    input.oninput = () => {
      const typed = input.value.toLowerCase(), matches = d.busiest.filter((v) => d.names[v].toLowerCase().includes(typed));
      byId("matches").replaceChildren(...matches.slice(0, 12).map((v) => new Option("", d.names[v])));
      answer();
    };
  }
  const first = d.weak.length > 0 ? busiest(d.weak[0].side, 1)[0] : d.busiest[1];
  inputs[0].value = d.names[first];
  inputs[1].value = d.names[d.busiest[first === d.busiest[0] ? 1 : 0]];
  answer();
}

/** @param {Cluster} cluster */
function heatStrip(cluster) {
  const cells = d.windows.map((label) => Object.assign(el("i", ""), { title: `${label}: silent` }));
  cluster.windows.forEach((window, i) => {
    const share = Math.min(1, cluster.conductance[i]);
    cells[window].title = `${d.windows[window]}: ${(100 * share).toFixed(1)}% leaves`;
    cells[window].style.background = `color-mix(in srgb, var(--hot) ${100 * Math.sqrt(share)}%, var(--cold))`;
  });
  return el("div", "strip", ...cells);
}

function showClusters() {
  const labels = d.windows.length > 1 ? [d.windows[0], d.windows[d.windows.length - 1]] : ["Traffic that leaves"];
  byId("windows").append(el("div", "", ...labels.map((label) => el("span", "", label))));
  const body = /** @type {HTMLElement} */ (document.querySelector("#clusters tbody")), more = byId("more");
  more.onclick = () => {
    for (const i of bySize.slice(body.children.length, 2 * body.children.length + 12)) {
      const swatch = el("i", "swatch"), names = members[i].slice(0, 2).map((v) => d.names[v]);
      swatch.style.background = colourOf(i) ?? "var(--mixed)";
      body.append(el("tr", "",
        el("td", "", swatch, names.join(", "), el("small", "", `no. ${d.clusters[i].id}`)),
        el("td", "number", members[i].length.toLocaleString("en")),
        el("td", "number", members[i].length > 1 ? d.clusters[i].minCut : "–"),
        el("td", "", heatStrip(d.clusters[i]))));
    }
    more.hidden = body.children.length === bySize.length;
    more.textContent = `Show more of the other ${(bySize.length - body.children.length).toLocaleString("en")}`;
  };
  more.click();
}

showSummary();
showWeakLinks();
showPair();
showClusters();
if (d.levels.length > 0) showIcicle();
else byId("at-level").textContent = "Every link weighs 0, so nothing holds together.";
