// @ts-check
// The two rankings and the search, which all choose the cut that is drawn.

/** @param {Cut} cut */
const amount = (cut) => counted(cut.crossing.length, "link") + (weighted ? ` of ${cut.crossing.length > 1 ? "total " : ""}weight ${cut.value}` : "");

let redrawCut = () => {};

/** @param {Cut} cut @param {string} heading @param {number[]} asked @param {...(Node|string)} caption */
function showCut(cut, heading, asked, ...caption) {
  const most = 2000;
  /** A list is filled when it is opened. @param {string} summary @param {() => HTMLElement} content */
  const folder = (summary, content) => {
    const details = el("details", "", el("summary", "", summary));
    details.ontoggle = () => details.children.length === 1 && details.append(content());
    return details;
  };
  byId("caption").replaceChildren(...caption);
  byId("details").replaceChildren(folder(`List the ${counted(cut.side.length, "member")} and the ${counted(cut.crossing.length, "link")}`,
    () => el("div", "", chips(cut.side, most, (v) => d.shown[v]), el("h3", "", "The links that join them to the rest"), chips(cut.crossing, most, linkText))));
  (redrawCut = () => drawCut(cut, heading, asked))();
}

/** @param {number} v @param {...string} more */
function showLoss(v, ...more) {
  const cut = cutWithout(v), who = cut.side.length === 1 ? [strong(called(cut.side[0]))] : ["these ", strong(counted(cut.side.length, "member"))];
  showCut(cut, "Cut off", [], "Every route between ", ...who, " and the rest runs through ", strong(called(v)), ".", ...more);
}

/** @param {Cut} cut */
function showBottleneck(cut) {
  const one = cut.side.length === 1;
  showCut(cut, "Cut off", [], one ? "This " : "These ", strong(counted(cut.side.length, "member")), one ? " reaches" : " reach", " the rest only by ", strong(amount(cut)), ", drawn in orange.");
}

/** @param {number} v */
function showMember(v) {
  const ids = `${d.levels.default[v]} (coarse: ${d.levels.coarse[v]}, fine: ${d.levels.fine[v]})`;
  const drifts = d.steadiness && d.driftsTo && d.driftsTo[v] >= 0
    ? ` Its own cluster gets most of its traffic in ${d.steadiness[v]}% of its windows; otherwise it leans to cluster ${d.driftsTo[v]}.` : "";
  if (d.strands[v] > 0) showLoss(v, ` It is in cluster ${ids}.${drifts}`);
  else showCut(ownLinks(v), "Member", [v], "Losing ", strong(called(v)), ` would cut off no one else. It has ${counted(neighbours(v).length, "link")}, and is in cluster ${ids}.${drifts}`);
}

/** @param {number} a @param {number} b */
function showPair(a, b) {
  const cut = cutBetween(a, b), pair = [strong(called(a)), " and ", strong(called(b))];
  if (cut.value === "0") {
    showCut(cut, "Smaller piece", [a, b], "Nothing connects ", ...pair, ".");
    return;
  }
  const side = cut.side.length === 1 ? `That is just the own links of ${called(cut.side[0])}.` : `The smaller side would have ${counted(cut.side.length, "member")}.`;
  showCut(cut, "Smaller side", [a, b], "To part ", ...pair, ", ", strong(amount(cut)), ` would have to go. ${side}`);
}

/** Marks the row whose cut is drawn, or none. @param {?HTMLElement} row */
function markRow(row) {
  for (const each of document.querySelectorAll(".ranking button")) each.setAttribute("aria-pressed", String(each === row));
}

/** @param {string} name @param {(Node|string)[]} figure @param {number} share @param {() => void} show */
function rankingRow(name, figure, share, show) {
  const button = el("button", "", el("span", "", name), el("span", "number", ...figure), bar(share));
  button.title = name;
  button.onclick = () => {
    byId("first").value = byId("second").value = "";
    markRow(button);
    show();
  };
  return el("li", "", button);
}

function showRankings() {
  const first = d.critical.length > 0 ? 5 : 10;
  byId("critical").append(paged(select("#critical ol"), d.critical, first, (v) =>
    rankingRow(called(v), ["cuts off ", strong(comma(d.strands[v]))], d.strands[v] / d.strands[d.critical[0]], () => showLoss(v))));
  if (d.critical.length === 0) select("#critical .hint").textContent = "None: whichever member is lost, the others stay connected.";

  let worst = 0;
  byId("bottlenecks").append(paged(select("#bottlenecks ol"), d.bottlenecks, first, ({ inside, outside }) => {
    const cut = cutBetween(inside, outside), load = cut.side.length / Number(cut.value);
    const on = weighted ? `weight ${cut.value.includes(".") ? Number(Number(cut.value).toPrecision(4)) : cut.value}` : counted(cut.crossing.length, "link");
    worst ||= load;
    return rankingRow(namesOf(cut.side, 3), [strong(comma(cut.side.length)), ` on ${on}`], load / worst, () => showBottleneck(cut));
  }));
  if (weighted) select("#bottlenecks .hint").textContent = "Where many members hang on little traffic.";
  if (!d.nodeLeads) byId("lists").append(byId("critical"));
}

function showLargestRisk() {
  const list = d.nodeLeads ? "#critical" : "#bottlenecks", place = d.nodeLeads ? 0 : d.leadingLink;
  if (d.bottlenecks.length === 0) return;
  while (select(`${list} ol`).children.length <= place) select(`${list} .more`).click();
  select(`${list} li:nth-child(${place + 1}) button`).click();
}

function offerSearch() {
  const inputs = [byId("first"), byId("second")];
  for (const input of inputs) {
    input.oninput = () => {
      const typed = inputs.filter((each) => each.value.trim() !== ""), found = typed.map((each) => findMembers(each.value));
      const offered = found[typed.indexOf(input)]?.slice(0, 12) ?? [];
      // The browser keeps the options that hold the typed text, so each is labelled with its name too.
      byId("matches").replaceChildren(...offered.map((v) => new Option(d.names && d.names[v] !== d.shown[v] ? `${d.shown[v]} · ${d.names[v]}` : "", d.shown[v])));
      const unknown = typed.find((_, i) => found[i].length === 0), [a, b] = found.map((members) => members[0]);
      markRow(null);
      if (unknown) {
        byId("caption").replaceChildren(`No member is called “${unknown.value.trim()}”.`);
        (redrawCut = () => picture("drawing", 430, ""))();
        byId("details").replaceChildren();
      } else if (a === undefined) showLargestRisk();
      else if (b === undefined || a === b) showMember(a);
      else showPair(a, b);
    };
  }
}

showRankings();
showLargestRisk();
offerSearch();
onResize(() => redrawCut());
