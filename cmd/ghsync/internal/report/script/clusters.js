// @ts-check
// The section on clusters: the choice of a level, the table, and the cluster that is chosen.

const levelNames = ["coarse", "default", "fine"];
/** @param {string} level */
const clusterCount = (level) => new Set(d.levels[level]).size;

// Clusters take the colour of the one that holds them at the default level or, if that has
// too many for the palette and the coarse one has several, there.
const colourLevel = clusterCount("default") > 2 * palette.length && gatherSizes("coarse").filter(([, size]) => size > n / 50).length > 2 ? "coarse" : "default";
const colours = new Map(gatherSizes(colourLevel).slice(0, palette.length).map(([id], i) => [id, palette[i]]));

/** Returns each ID of a level with its size, the largest first. @param {string} level */
function gatherSizes(level) {
  /** @type {Map<number, number>} */
  const sizes = new Map();
  for (const v of busiestFirst) sizes.set(d.levels[level][v], (sizes.get(d.levels[level][v]) ?? 0) + 1);
  return [...sizes].sort((a, b) => b[1] - a[1]);
}

/** @param {Measures} measures */
function heatStrip(measures) {
  const cells = d.windows.map((label) => Object.assign(el("i", ""), { title: `${label}: silent` }));
  measures.windows.forEach((window, i) => {
    const share = Math.min(1, measures.conductance[i]);
    cells[window].title = `${d.windows[window]}: ${(100 * share).toFixed(1)}% leaves`;
    cells[window].style.background = `color-mix(in srgb, var(--hot) ${100 * Math.sqrt(share)}%, var(--cold))`;
  });
  return el("div", "strip", ...cells);
}

/** @param {Cluster} cluster @param {string} level */
function describeCluster(cluster, level) {
  const partners = partnersOf(cluster).slice(0, 3).map(([other, weight]) => `${percent(weight / cluster.volume)} goes to the cluster of ${called(other.members[0])}`);
  const flow = cluster.volume > 0 ? ` Of its traffic, ${[`${percent(cluster.inside / cluster.volume)} stays inside`, ...partners].join(", ")}.` : "";
  const strength = level === "default" && cluster.members.length > 1 ? ` Its weakest connection within has strength ${d.clusters[cluster.id].minCut}.` : "";
  return [el("p", "", strong(`Cluster ${cluster.id}`), ` has ${counted(cluster.members.length, "member")}.${flow}${strength}`), chips(cluster.members, 60, (v) => d.shown[v])];
}

/** Lists the busiest of those whose own cluster is not their main one most of the time. @param {Cluster[]} clusters */
function tornMembers(clusters) {
  const { steadiness, driftsTo } = d;
  if (!steadiness || !driftsTo) return [];
  const torn = busiestFirst.filter((v) => steadiness[v] <= 50 && driftsTo[v] >= 0), leader = new Map(clusters.map((c) => [c.id, d.shown[c.members[0]]]));
  return torn.length === 0 ? [] : [
    el("h3", "", "Torn between clusters"),
    el("p", "hint", "Their own cluster gets most of their traffic in half of their windows at best."),
    chips(torn, 6, (v) => `${d.shown[v]} leans to the cluster of ${leader.get(driftsTo[v])}`),
  ];
}

let redrawMap = () => {};

/** @param {string} level */
function showLevel(level) {
  const clusters = gatherClusters(level), overTime = level === "default" && d.windows.length > 1, body = select("#clusters tbody");
  const sharesColours = levelNames.indexOf(level) >= levelNames.indexOf(colourLevel);
  clusters.forEach((cluster, i) => (cluster.colour = (sharesColours ? colours.get(d.levels[colourLevel][cluster.members[0]]) : palette[i]) ?? "var(--mixed)"));
  /** @type {?Cluster} */
  let chosen = null;
  /** @param {?Cluster} cluster */
  const choose = (cluster) => {
    chosen = cluster === chosen ? null : cluster;
    [...body.children].forEach((row, i) => row.classList.toggle("chosen", clusters[i] === chosen));
    byId("cluster").replaceChildren(...(chosen ? describeCluster(chosen, level) : [el("p", "hint", "Each cluster has its three heaviest lines. Choose one for the others, and for its members.")]));
    redrawMap();
  };
  const hue = sharesColours && clusters.length > clusterCount(colourLevel) ? `Clusters of one colour are one at the ${colourLevel} level. ` : "";
  redrawMap = () => (byId("map-note").textContent = hue + drawMap(clusters, chosen, choose));

  document.querySelector("#clusters .more")?.remove();
  select("#clusters table").after(paged(body, clusters, 12, (cluster) => {
    const swatch = el("i", "swatch"), share = cluster.inside / cluster.volume;
    swatch.style.background = cluster.colour;
    const row = el("tr", "", el("td", "", el("button", "", swatch, namesOf(cluster.members, 5))), el("td", "id", String(cluster.id)),
      el("td", "number", comma(cluster.members.length)),
      el("td", "", cluster.volume > 0 ? el("div", "share", el("span", "number", percent(share)), el("span", "", bar(share))) : ""));
    if (overTime) row.append(el("td", "", heatStrip(d.clusters[cluster.id])));
    row.onclick = () => choose(cluster);
    return row;
  }));
  byId("windows").hidden = byId("strip-note").hidden = !overTime;
  byId("torn").replaceChildren(...(level === "default" ? tornMembers(clusters) : []));
  levelNames.forEach((name, i) => byId("levels").children[i].setAttribute("aria-pressed", String(name === level)));
  choose(null);
}

/** A level is also reached by its name, as in report.html#coarse. */
function showClusters() {
  for (const level of levelNames) {
    const button = el("button", "", `${level[0].toUpperCase()}${level.slice(1)}: ${comma(clusterCount(level))}`);
    button.id = level;
    button.onclick = () => showLevel(level);
    byId("levels").append(button);
  }
  byId("windows").append(el("span", "", d.windows[0]), el("span", "", d.windows[d.windows.length - 1]));
  byId("chance").hidden = d.significant || clusterCount("default") === 1;
  const named = () => levelNames.find((level) => location.hash === `#${level}`);
  showLevel(named() ?? "default");
  addEventListener("hashchange", () => named() && showLevel(named() ?? ""));
  onResize(() => redrawMap());
}

showClusters();
