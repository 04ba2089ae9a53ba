// @ts-check
// The rankings of risks. A click on a row shows its failure on the stage.

/**
 * @param {Risk} risk
 * @returns {Failure}
 */
function failureOf({ nodes, pairs }) {
  return { nodes, edges: pairs.map(([from, to]) => edgeBetween(from, to)) };
}

/**
 * Returns what a risk cuts off, in brief: its load, or else its number of nodes.
 * @param {Risk} risk
 */
function harmInBrief(risk) {
  return hasLoads ? briefLoad(Number(risk.load)) : comma(risk.size);
}

/**
 * Names what fails in a risk of one or two nodes or links.
 * @param {Risk} risk
 */
function riskName({ nodes, pairs, links }) {
  if (nodes.length > 0) return nodes.map(called).join(" and ");
  const names = pairs.map((ends) => namesOf(ends, 2, " – "));
  return links > pairs.length ? `both links of ${names[0]}` : names.join(" and ");
}

/**
 * How the rows of one kind of ranking look.
 * @typedef {object} RowStyle
 * @property {(risk: Risk) => string} name
 * @property {(risk: Risk) => (Node|string)[]} figure
 * @property {(risk: Risk) => number} severity The length of the row's bar is in proportion to this.
 * @property {(risk: Risk, view: View) => (Node|string)[]} caption
 */

/** @type {RowStyle} */
const singleFailureRows = {
  name: riskName,
  figure: (risk) => [hasLoads ? "load " : "cuts off ", strong(harmInBrief(risk))],
  severity: (risk) => Number(risk.load),
  caption: (risk, view) => consequence(view, risk.links > 0 ? `the link ${riskName(risk)}` : riskName(risk)),
};

/** @type {RowStyle} */
const pairRows = {
  ...singleFailureRows,
  caption(risk, view) {
    const caption = consequence(view, risk.links > 0 ? "these 2 links" : riskName(risk));
    if (view.outcome.lost.length === risk.size) return caption;
    const from = hasSources ? "" : " from the node with the most links";
    return [...caption, ` The ranking counts the ${comma(risk.size)} that only both together cut off${from}.`];
  },
};

/** @type {RowStyle} */
const bottleneckRows = {
  name(risk) {
    const isBridge = risk.pairs.length === 1;
    return isBridge ? namesOf(risk.pairs[0], 2, " – ") : namesOf(risk.busiest ?? [], 3);
  },
  figure(risk) {
    const links = weighted ? `weight ${Number(Number(risk.weight).toPrecision(4))}` : counted(risk.links, "link");
    if (hasLoads) return ["load ", strong(harmInBrief(risk)), ` on ${links}`];
    return [strong(comma(risk.size)), ` ${risk.size === 1 ? "depends" : "depend"} on ${links}`];
  },
  severity: (risk) => Number(risk.load) / Number(risk.weight),
  caption(risk, view) {
    const caption = consequence(view, linksInWords(risk.links, risk.weight ?? ""));
    if (!risk.minimumFor) return [...caption, " This is the minimum cut of no pair of nodes."];
    return [...caption, ` This is the minimum cut between ${risk.minimumFor.map(called).join(" and ")}.`];
  },
};

/**
 * Each ranking has a panel, which it may share with another, and a text for when it is empty.
 * @type {Record<string, {panel: string, label: string, style: RowStyle, none: string}>}
 */
const rankingKinds = {
  nodes: { panel: "critical", label: "Nodes", style: singleFailureRows, none: "No node’s loss cuts off another." },
  links: { panel: "critical", label: "Links", style: singleFailureRows, none: "No link’s loss cuts off a node." },
  bottlenecks: { panel: "bottlenecks", label: "", style: bottleneckRows, none: "None was found." },
  nodePairs: { panel: "pairs", label: "Nodes", style: pairRows, none: "No two nodes do more harm together." },
  linkPairs: { panel: "pairs", label: "Links", style: pairRows, none: "No two links do more harm together." },
};

/**
 * Marks the row whose failure is on the stage, or no row.
 * @param {?Element} row
 */
function markRow(row) {
  for (const other of document.querySelectorAll(".ranking button, #trade-off [role=button]")) {
    other.setAttribute("aria-pressed", String(other === row));
  }
}

/**
 * @param {Risk} risk
 * @param {RowStyle} style
 * @param {number} worst the highest severity in the ranking
 */
function rankingRow(risk, style, worst) {
  const name = style.name(risk);
  const share = worst > 0 ? style.severity(risk) / worst : 0;
  const row = html("button", "", html("span", "", name), html("span", "number", ...style.figure(risk)), bar(share));
  row.title = name;
  row.onclick = () => {
    clearLookUp();
    markRow(row);
    const view = viewOf(failureOf(risk));
    jumpToView(view, style.caption(risk, view));
  };
  return html("li", "", row);
}

/** @param {string} kind */
function showRanking(kind) {
  const { panel, style, none } = rankingKinds[kind];
  const risks = result.rankings[kind];
  const worst = Math.max(...risks.map(style.severity));
  const list = html("ol", "ranking");
  const firstRows = 4;
  const moreButton = paged(list, risks, firstRows, (risk) => rankingRow(risk, style, worst));
  const content = risks.length > 0 ? [list, moreButton] : [html("p", "none", none)];
  select(`#${panel} .rows`).replaceChildren(...content);
}

/**
 * Offers the two rankings of a panel. The panel starts on the first, unless only the second has rows.
 * @param {string} first
 * @param {string} second
 */
function offerRankings(first, second) {
  const kinds = Object.entries(rankingKinds).filter(([name]) => name === first || name === second);
  const labels = Object.fromEntries(kinds.map(([name, kind]) => [name, kind.label]));
  const choose = offerChoices(select(`#${rankingKinds[first].panel} .choices`), labels, showRanking);
  const onlySecond = result.rankings[first].length === 0 && result.rankings[second].length > 0;
  choose(onlySecond ? second : first);
}

/** Shows the risk that the headline speaks of. */
function showLeadingRisk() {
  if (!result.leading) {
    tryFailure(noFailure);
    return;
  }
  const { ranking, position } = result.leading;
  if (ranking === "hubPair") {
    tryFailure(failureOf(result.rankings.hubPair[position]));
    return;
  }
  if (ranking === "tradeOff") {
    showOutage(position);
    return;
  }

  const panel = byId(rankingKinds[ranking].panel);
  const choice = /** @type {?HTMLElement} */ (panel.querySelector(`[name=${ranking}]`));
  choice?.click();
  while (select(`#${panel.id} ol`).children.length <= position) {
    select(`#${panel.id} .more`).click();
  }
  select(`#${panel.id} li:nth-child(${position + 1}) button`).click();
}

offerRankings("nodes", "links");
showRanking("bottlenecks");
offerRankings("linkPairs", "nodePairs");
showLeadingRisk();
