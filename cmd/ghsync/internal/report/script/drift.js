// @ts-check
// What changed at the last sync. The account of the changes holds names, not the numbers of
// nodes, since some nodes may have left the graph.

/**
 * These types mirror the JSON of the Go type drift.Account.
 * @typedef {{node: string, caption?: string}} Named
 * @typedef {{value: number, size: number, busiest: Named[], old_value?: number, old_size?: number}} BottleneckChange
 * @typedef {Record<"appeared"|"went"|"weakened"|"strengthened", ?BottleneckChange[]>} BottleneckChanges
 * @typedef {{id: number, size: number, busiest?: Named[], parts?: {id: number}[], part_count?: number}} ClusterChange
 * @typedef {"born"|"merged"|"split"|"ended"} Fate
 * @typedef {{counts: Record<Fate, number>, joined: number, left: number}} ClusterCounts
 * @typedef {Record<Fate, ?ClusterChange[]> & ClusterCounts} ClusterChanges
 * @typedef {Named & {from: number, to: number}} Move
 * @typedef {{bottlenecks?: BottleneckChanges, clusters?: ClusterChanges, moved: number, moves: ?Move[]}} Drift
 */

/**
 * The content of one line in a list of changes.
 * @typedef {(Node|string)[]} NewsItem
 */

/** @param {Named} node */
function shownAs(node) {
  return node.caption ?? node.node;
}

/**
 * Describes a group, as in "9 nodes around Ann, Bob".
 * @param {BottleneckChange|ClusterChange} group
 */
function groupInWords({ size, busiest }) {
  const nodes = counted(size, "node");
  if (!busiest?.length) return nodes;
  return `${nodes} around ${busiest.map(shownAs).join(", ")}`;
}

/** @param {number} value of a cut */
function valueInWords(value) {
  return weighted ? `links of total weight ${value}` : counted(value, "link");
}

/**
 * @param {string} heading
 * @param {BottleneckChange} change
 * @returns {NewsItem}
 */
function bottleneckItem(heading, change) {
  const one = change.size === 1;
  const dependence = `${one ? "depends" : "depend"} on ${valueInWords(change.value)}`;
  const cutOff = `${one ? "is" : "are"} now cut off`;
  let text = `${groupInWords(change)} ${change.value === 0 ? cutOff : dependence}.`;
  if (change.old_value) {
    text += ` Before, ${counted(change.old_size ?? 0, "node")} depended on ${valueInWords(change.old_value)}.`;
  }
  return [strong(`${heading}: `), text];
}

/**
 * @param {BottleneckChange} change
 * @returns {NewsItem}
 */
function goneBottleneckItem(change) {
  return [strong("Gone: "), `${groupInWords(change)} depended on ${valueInWords(change.value)}.`];
}

/** @param {BottleneckChanges} changes */
function bottleneckNews({ weakened, appeared, went, strengthened }) {
  return [
    ...(weakened ?? []).map((change) => bottleneckItem("Weaker", change)),
    ...(appeared ?? []).map((change) => bottleneckItem("New", change)),
    ...(went ?? []).map(goneBottleneckItem),
    ...(strengthened ?? []).map((change) => bottleneckItem("Stronger", change)),
  ];
}

/**
 * Lists the parts of a merger or a split, as in "clusters 4, 7 and 2 more".
 * @param {ClusterChange} change
 */
function partsInWords({ parts = [], part_count = 0 }) {
  const ids = parts.map((part) => part.id).join(", ");
  const unlisted = part_count - parts.length;
  return unlisted > 0 ? `clusters ${ids} and ${unlisted} more` : `clusters ${ids}`;
}

/** @param {ClusterChanges} changes */
function clusterNews(changes) {
  /** @type {{fate: Fate, heading: string, beforeParts?: string}[]} */
  const kinds = [
    { fate: "born", heading: "New" },
    { fate: "merged", heading: "Merged", beforeParts: "from" },
    { fate: "split", heading: "Split", beforeParts: "into" },
    { fate: "ended", heading: "Ended" },
  ];

  /** @type {NewsItem[]} */
  const news = [];
  for (const { fate, heading, beforeParts } of kinds) {
    const listed = changes[fate] ?? [];
    for (const change of listed) {
      let text = `cluster ${change.id}, with ${groupInWords(change)}`;
      if (beforeParts) text += `, ${beforeParts} ${partsInWords(change)}`;
      news.push([strong(`${heading}: `), text]);
    }
    const unlisted = changes.counts[fate] - listed.length;
    if (unlisted > 0) news.push([strong(`${heading}: `), `${comma(unlisted)} more`]);
  }
  return news;
}

/**
 * @param {ClusterChanges} changes
 * @param {Move[]} moves
 */
function nodeNews({ joined, left }, moves) {
  /** @type {NewsItem[]} */
  const news = [];
  if (joined + left > 0) {
    news.push([`${counted(joined, "node")} joined the network, and ${comma(left)} left.`]);
  }
  for (const move of moves) {
    news.push([strong(shownAs(move)), ` moved from cluster ${move.from} to ${move.to}.`]);
  }
  return news;
}

/**
 * @param {string} heading
 * @param {NewsItem[]} news
 */
function newsColumn(heading, news) {
  const firstRows = 6;
  const list = html("ul", "");
  const moreButton = paged(list, news, firstRows, (item) => html("li", "", ...item));
  const content = news.length > 0 ? list : html("p", "hint", "Nothing changed.");
  return html("div", "", html("h3", "", heading), content, moreButton);
}

/** @param {Drift} drift */
function showDrift({ bottlenecks, clusters, moved, moves }) {
  const columns = [];
  if (bottlenecks) {
    columns.push(newsColumn("Bottlenecks", bottleneckNews(bottlenecks)));
  }
  if (clusters) {
    columns.push(newsColumn("Clusters", clusterNews(clusters)));
    columns.push(newsColumn(`${counted(moved, "node")} moved`, nodeNews(clusters, moves ?? [])));
  }

  const changed = columns.some((column) => column.querySelector("li"));
  const content = changed
    ? columns
    : [html("p", "", "Nothing changed. The last sync found the same as the sync before.")];
  select("#drift .columns").append(...content);
  byId("drift").hidden = false;
  byId("to-drift").hidden = !changed;
}

if (result.drift) showDrift(result.drift);
