// @ts-check
// What changed at the last sync. The account names its members itself, as some may have left.

/**
 * @typedef {{node: string, caption?: string}} Named
 * @typedef {{value: number, size: number, busiest: Named[], old_value?: number, old_size?: number}} Narrows
 * @typedef {{id: number, size: number, busiest?: Named[], parts?: {id: number}[], part_count?: number}} Group
 * @typedef {"born"|"merged"|"split"|"ended"} Fate
 * @typedef {{bottlenecks?: Record<"appeared"|"went"|"weakened"|"strengthened", ?Narrows[]>,
 *   clusters?: Record<Fate, ?Group[]> & {counts: Record<Fate, number>, joined: number, left: number},
 *   moved: number, moves: ?(Named & {from: number, to: number})[]}} Drift
 */

/** @param {Named} member */
const shownAs = (member) => member.caption ?? member.node;
/** @param {Narrows|Group} group */
const around = (group) => counted(group.size, "member") + (group.busiest?.length ? ` around ${group.busiest.map(shownAs).join(", ")}` : "");

/** @param {NonNullable<Drift["bottlenecks"]>} changes */
function bottleneckNews(changes) {
  const weight = (/** @type {number} */ value) => (weighted ? `weight ${value}` : counted(value, "link"));
  const words = /** @type {const} */ ([["weakened", "Weaker"], ["appeared", "New"], ["went", "Gone"], ["strengthened", "Stronger"]]);
  return words.flatMap(([kind, word]) => (changes[kind] ?? []).map((b) => [
    strong(`${word}: `), around(b), b.value === 0 ? ", now cut off" : `, on ${weight(b.value)}`,
    b.old_value ? `; before, ${comma(b.old_size ?? 0)} on ${weight(b.old_value)}` : "",
  ]));
}

/** @param {NonNullable<Drift["clusters"]>} changes */
function clusterNews(changes) {
  const words = /** @type {const} */ ([["born", "New", ""], ["merged", "Merged", "from"], ["split", "Split", "into"], ["ended", "Ended", ""]]);
  return words.flatMap(([fate, word, joint]) => {
    const listed = changes[fate] ?? [], unlisted = changes.counts[fate] - listed.length;
    const news = listed.map(({ parts = [], part_count = 0, ...group }) => [
      strong(`${word}: `), `cluster ${group.id}, ${around(group)}`,
      joint ? `, ${joint} clusters ${parts.map((part) => part.id).join(", ")}${part_count > parts.length ? ` and ${part_count - parts.length} more` : ""}` : "",
    ]);
    return unlisted > 0 ? [...news, [strong(`${word}: `), `${comma(unlisted)} more`]] : news;
  });
}

/** @param {Drift} drift */
function showDrift({ bottlenecks, clusters, moved, moves }) {
  /** @param {string} heading @param {(Node|string)[][]} news */
  const column = (heading, news) => {
    const list = el("ul", ""), more = paged(list, news, 6, (item) => el("li", "", ...item));
    return el("div", "", el("h3", "", heading), news.length > 0 ? list : el("p", "hint", "No change."), more);
  };
  const columns = bottlenecks ? [column("Bottlenecks", bottleneckNews(bottlenecks))] : [];
  if (clusters) {
    const turnover = clusters.joined + clusters.left > 0 ? [[`${comma(clusters.joined)} joined the network, and ${comma(clusters.left)} left`]] : [];
    const movers = (moves ?? []).map((move) => [strong(shownAs(move)), ` from cluster ${move.from} to ${move.to}`]);
    columns.push(column("Clusters", clusterNews(clusters)), column(`${counted(moved, "member")} moved`, [...turnover, ...movers]));
  }
  const changed = columns.some((each) => each.querySelector("li"));
  select("#drift .columns").append(...(changed ? columns : [el("p", "", "Nothing: it found the same as the sync before.")]));
  byId("drift").hidden = false;
  byId("to-drift").hidden = !changed;
}

if (d.drift) showDrift(d.drift);
