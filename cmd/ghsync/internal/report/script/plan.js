// @ts-check
// The section on the best links to add.

/**
 * The type planData in plan.go explains these fields.
 * @typedef {{asked: number, links: PlannedLink[], before: string, after: string}} Plan
 * @typedef {{ends: [number, number], protects: string, kilometres: number}} PlannedLink
 */

const planMapHeight = 420;

/** @param {Plan} plan */
function planInWords({ links, before, after }) {
  if (before === "0") return ["The exposure is 0: no single link’s failure does any harm."];
  if (links.length === 0) return ["No new link would lower the exposure of ", strong(loadText(BigInt(before))), "."];
  return [
    strong(counted(links.length, "new link")),
    " would lower the exposure from ",
    strong(loadText(BigInt(before))),
    " to ",
    strong(loadText(BigInt(after))),
    `, which is ${percent(1 - Number(after) / Number(before))} less.`,
  ];
}

/**
 * @param {PlannedLink} link
 * @param {number} position in the plan
 * @param {number} mostProtected by any link of the plan
 */
function plannedRow(link, position, mostProtected) {
  const length = link.kilometres > 0 ? ` (${Number(link.kilometres.toPrecision(3))}\u00a0km)` : "";
  const name = html("span", "", `${position + 1}. ${link.ends.map(called).join(" – ")}${length}`);
  const figure = html("span", "number", "lowers it by ", strong(briefLoad(Number(link.protects))));
  return html("button", "", name, figure, bar(Number(link.protects) / mostProtected));
}

/**
 * Draws the plan among the nodes that depend on a single link today. A click on a row closes in on its link.
 * @param {PlannedLink[]} links
 * @param {HTMLElement[]} rows
 */
function showPlanOnMap(links, rows) {
  const map = new NetworkMap("plan-map", planMapHeight);
  const exposed = allNodes.filter((v) => suppliedAtFirst[v] && !twoRoutesAtFirst[v]);
  map.show({ outcome: { lost: [], exposed, rest: 0 }, newLinks: links.map((link) => link.ends) });
  onResize(() => map.draw());

  for (const [i, row] of rows.entries()) {
    row.onclick = () => {
      const placedEnds = links[i].ends.filter(isPlaced);
      if (placedEnds.length > 0) map.closeIn(placedEnds);
      map.draw();
    };
  }
}

/** @param {Plan} plan */
function showPlan(plan) {
  const { links } = plan;
  const mostProtected = Math.max(...links.map((link) => Number(link.protects)));
  const rows = links.map((link, i) => plannedRow(link, i, mostProtected));
  byId("plan-summary").replaceChildren(...planInWords(plan));
  select("#plan ol").replaceChildren(...rows.map((row) => html("li", "", row)));
  showCommand("plan-command", `ghsync strengthen ${result.flags} --links ${plan.asked}`);
  select("#plan .command-box").hidden = links.length === 0;

  const isOnMap = hasMap && links.length > 0;
  byId("plan-on-map").hidden = !isOnMap;
  byId("plan").classList.toggle("halves", isOnMap);
  if (isOnMap) showPlanOnMap(links, rows);
}

if (result.plan) {
  showPlan(result.plan);
} else {
  byId("plan").hidden = true;
}
