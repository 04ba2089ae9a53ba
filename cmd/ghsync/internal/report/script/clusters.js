// @ts-check
// The section on clusters: the choice of a level, the table, and the cluster that is chosen.

const levelNames = ["coarse", "default", "fine"];
const palette = [
  "#3b82c4",
  "#e0913a",
  "#3fa37c",
  "#c9577e",
  "#8a6fd1",
  "#c4ab2e",
  "#2fa8b8",
  "#cf6248",
  "#7fa33f",
  "#a8745a",
];

/** @param {string} level */
function clusterCount(level) {
  return new Set(result.levels[level]).size;
}

/**
 * Returns the ID and the size of each cluster of a level, the largest first.
 * @param {string} level
 */
function clusterSizes(level) {
  /** @type {Map<number, number>} */
  const sizeOfId = new Map();
  for (const v of busiestFirst) {
    const id = result.levels[level][v];
    sizeOfId.set(id, (sizeOfId.get(id) ?? 0) + 1);
  }
  const sizes = Array.from(sizeOfId, ([id, size]) => ({ id, size }));
  return sizes.sort((a, b) => b.size - a.size);
}

/**
 * Returns the level whose clusters get the colours. That is the default level, unless it has far
 * too many clusters for the palette while the coarse level has several large ones.
 */
function chooseColourLevel() {
  if (clusterCount("default") <= 2 * palette.length) return "default";
  const large = clusterSizes("coarse").filter(({ size }) => size > nodeCount / 50);
  return large.length > 2 ? "coarse" : "default";
}

const colourLevel = chooseColourLevel();
const colouredClusters = clusterSizes(colourLevel).slice(0, palette.length);
const colourOfId = new Map(colouredClusters.map(({ id }, i) => [id, palette[i]]));

/**
 * Gives each cluster the next colour of the palette that none of its partners has.
 * @param {Cluster[]} clusters
 */
function colourLikeCountries(clusters) {
  for (const [i, cluster] of clusters.entries()) {
    const taken = new Set(Array.from(cluster.partners.keys(), (partner) => partner.colour));
    const inTurn = palette.map((_, k) => palette[(i + k) % palette.length]);
    cluster.colour = inTurn.find((colour) => !taken.has(colour)) ?? inTurn[0];
  }
}

/**
 * Colours the clusters of a level. At a level finer than colourLevel, a cluster takes the colour
 * of the cluster that contains it. If clusters share colours, it returns a sentence that says so.
 * @param {Cluster[]} clusters
 * @param {string} level
 */
function colourClusters(clusters, level) {
  if (hasMap) {
    colourLikeCountries(clusters);
    return "";
  }
  const inherits = levelNames.indexOf(level) >= levelNames.indexOf(colourLevel);
  for (const [i, cluster] of clusters.entries()) {
    const containing = result.levels[colourLevel][cluster.nodes[0]];
    const colour = inherits ? colourOfId.get(containing) : palette[i];
    cluster.colour = colour ?? "var(--mixed)";
  }

  const shared = inherits && clusters.length > clusterCount(colourLevel);
  return shared ? `Clusters of the same colour form one cluster at the ${colourLevel} level. ` : "";
}

/**
 * Makes a cell for each window, coloured by how much of a cluster's link weight leaves it.
 * @param {Measures} measures
 */
function heatStrip(measures) {
  const cells = result.windows.map((label) => {
    const cell = html("i", "");
    cell.title = `${label}: no links`;
    return cell;
  });
  for (const [i, window] of measures.windows.entries()) {
    const share = Math.min(1, measures.conductance[i]);
    cells[window].title =
      `${result.windows[window]}: ${(100 * share).toFixed(1)}% of the ${linkMeasure} to other clusters`;
    cells[window].style.background = `color-mix(in srgb, var(--hot) ${100 * Math.sqrt(share)}%, var(--cold))`;
  }
  return html("div", "strip", ...cells);
}

/**
 * Says where the links of a cluster lead.
 * @param {Cluster} cluster
 */
function partnersInWords(cluster) {
  const parts = [`${percent(cluster.inside / cluster.volume)} ${weighted ? "stays" : "stay"} inside`];
  for (const { partner, weight } of partnersOf(cluster).slice(0, linesPerCluster)) {
    parts.push(
      `${percent(weight / cluster.volume)} ${weighted ? "goes" : "go"} to the cluster of ${called(partner.nodes[0])}`,
    );
  }
  return `Of its ${linkMeasure}, ${parts.join(", ")}.`;
}

/**
 * @param {?Cluster} cluster
 * @param {string} level
 */
function describeCluster(cluster, level) {
  if (!cluster) {
    const hint = hasMap
      ? "Choose a cluster, on the map or in the table, to see its nodes."
      : "The picture shows the three heaviest lines of each cluster. Choose a cluster to see all its lines and nodes.";
    return [html("p", "hint", hint)];
  }

  const text = html("p", "", strong(`Cluster ${cluster.id}`), ` has ${counted(cluster.nodes.length, "node")}.`);
  if (cluster.volume > 0) {
    text.append(` ${partnersInWords(cluster)}`);
  }
  if (level === "default" && cluster.nodes.length > 1) {
    text.append(` Splitting it would take links of total weight ${result.clusters[cluster.id].minCut}.`);
  }
  const mostListed = 60;
  return [text, chips(cluster.nodes, mostListed, (v) => result.shown[v])];
}

/**
 * Lists the busiest nodes whose links often lead mainly to another cluster.
 * @param {Cluster[]} clusters
 */
function tornNodes(clusters) {
  const { steadiness, driftsTo } = result;
  if (!steadiness || !driftsTo) return [];
  const torn = busiestFirst.filter((v) => steadiness[v] <= 50 && driftsTo[v] >= 0);
  if (torn.length === 0) return [];

  const nameOfCluster = new Map(clusters.map((cluster) => [cluster.id, namesOf(cluster.nodes, 1)]));
  const mostListed = 6;
  return [
    html("h3", "", "Torn between clusters"),
    html("p", "hint", "In at least half of their time windows, their own cluster is not their main partner."),
    chips(torn, mostListed, (v) => `${result.shown[v]} leans to the cluster of ${nameOfCluster.get(driftsTo[v])}`),
  ];
}

/**
 * @param {Cluster} cluster
 * @param {boolean} withStrip
 */
function clusterRow(cluster, withStrip) {
  const swatch = html("i", "swatch");
  swatch.style.background = cluster.colour;

  const staysInside = html("td", "");
  if (cluster.volume > 0) {
    const share = cluster.inside / cluster.volume;
    staysInside.append(html("div", "share", html("span", "number", percent(share)), html("span", "", bar(share))));
  }

  const cells = [
    html("td", "", html("button", "", swatch, namesOf(cluster.nodes, 5))),
    html("td", "id", String(cluster.id)),
    html("td", "number", comma(cluster.nodes.length)),
    staysInside,
  ];
  if (withStrip) {
    cells.push(html("td", "", heatStrip(result.clusters[cluster.id])));
  }
  return html("tr", "", ...cells);
}

/**
 * @param {Cluster[]} clusters
 * @param {string} level
 * @param {(cluster: Cluster) => void} choose
 */
function showClusterTable(clusters, level, choose) {
  const withStrips = level === "default" && result.windows.length > 1;
  byId("windows").hidden = !withStrips;
  byId("strip-note").hidden = !withStrips;

  const firstRows = 12;
  const moreButton = paged(select("#clusters tbody"), clusters, firstRows, (cluster) => {
    const row = clusterRow(cluster, withStrips);
    row.onclick = () => choose(cluster);
    return row;
  });
  document.querySelector("#clusters .more")?.remove();
  select("#clusters table").after(moreButton);
}

let redrawClusters = () => {};

/**
 * The cluster of each node, at the level that is shown.
 * @type {Cluster[]}
 */
const shownClusterOf = new Array(nodeCount);

const clusterMapHeight = 480;
const clusterMap = hasMap ? new NetworkMap("map", clusterMapHeight) : null;

/**
 * Draws the clusters where their nodes lie.
 * @param {NetworkMap} map
 * @param {Cluster[]} clusters
 * @param {?Cluster} chosen
 * @param {(cluster: Cluster) => void} choose
 */
function drawClustersInPlace(map, clusters, chosen, choose) {
  const isColoured = (/** @type {number} */ v) => !chosen || shownClusterOf[v] === chosen;
  const named = chosen ? chosen.nodes.slice(0, 8) : clusters.slice(0, 12).map((cluster) => cluster.nodes[0]);
  map.onPick = (pick) => choose(shownClusterOf[typeof pick === "number" ? pick : pick.from]);
  map.show({ colourOf: (v) => (isColoured(v) ? shownClusterOf[v].colour : ""), named });
}

/** @param {string} level */
function showLevel(level) {
  const clusters = gatherClusters(level);
  const colourNote = colourClusters(clusters, level);
  for (const cluster of clusters) {
    for (const v of cluster.nodes) {
      shownClusterOf[v] = cluster;
    }
  }
  /** @type {?Cluster} */
  let chosen = null;

  /**
   * A second click on a cluster takes the choice back.
   * @param {?Cluster} cluster
   */
  function choose(cluster) {
    chosen = cluster === chosen ? null : cluster;
    const rows = [...select("#clusters tbody").children];
    for (const [i, row] of rows.entries()) {
      row.classList.toggle("chosen", clusters[i] === chosen);
    }
    byId("cluster").replaceChildren(...describeCluster(chosen, level));
    redrawClusters();
  }

  redrawClusters = () => {
    if (clusterMap) {
      drawClustersInPlace(clusterMap, clusters, chosen, choose);
      return;
    }
    const sizeNote = drawMap(clusters, chosen, choose);
    const key = `A larger circle has more nodes, and a wider line stands for more ${linkMeasure}. `;
    byId("map-note").textContent = key + colourNote + sizeNote;
  };

  showClusterTable(clusters, level, choose);
  const torn = level === "default" ? tornNodes(clusters) : [];
  byId("torn").replaceChildren(...torn);
  choose(null);
  dispatchEvent(new Event("levelchange"));
}

/** @param {string} level */
function levelLabel(level) {
  const title = level[0].toUpperCase() + level.slice(1);
  return `${title}: ${comma(clusterCount(level))}`;
}

/** Returns the level that the page's address names, as in report.html#coarse. */
function levelInAddress() {
  return levelNames.find((level) => location.hash === `#${level}`);
}

function showClusters() {
  const { windows } = result;
  const labels = Object.fromEntries(levelNames.map((level) => [level, levelLabel(level)]));
  const chooseLevel = offerChoices(byId("levels"), labels, showLevel);
  byId("windows").append(html("span", "", windows[0]), html("span", "", windows[windows.length - 1]));
  byId("chance").hidden = result.significant || clusterCount("default") === 1;
  chooseLevel(levelInAddress() ?? "default");

  addEventListener("hashchange", () => {
    const level = levelInAddress();
    if (level) chooseLevel(level);
  });
  onResize(() => redrawClusters());
}

showClusters();
