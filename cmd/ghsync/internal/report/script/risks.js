// @ts-check
// The two rankings and the search boxes. Each of them chooses the cut that is drawn.

/**
 * Describes the links of a cut, as in "2 links of total weight 5".
 * @param {Cut} cut
 */
function linksInWords(cut) {
  const links = counted(cut.crossing.length, "link");
  if (!weighted) return links;
  if (cut.crossing.length > 1) return `${links} of total weight ${cut.value}`;
  return `${links} of weight ${cut.value}`;
}

/**
 * Makes the lists of a cut's members and links. They are filled when the reader opens them.
 * @param {Cut} cut
 */
function cutDetails(cut) {
  const mostListed = 2000;
  const summary = `List the ${counted(cut.side.length, "member")} and the ${counted(cut.crossing.length, "link")}`;
  const details = html("details", "", html("summary", "", summary));

  function fill() {
    const members = chips(cut.side, mostListed, (v) => result.shown[v]);
    const links = chips(cut.crossing, mostListed, linkText);
    details.append(html("div", "", members, html("h3", "", "The links that join them to the rest"), links));
  }

  details.addEventListener("toggle", fill, { once: true });
  return details;
}

let redrawCut = () => {};

/**
 * @param {Cut} cut
 * @param {{heading: string, caption: (Node|string)[], asked?: number[]}} words
 *   The heading is that of the side, and `asked` are the members that the reader searched for.
 */
function showCut(cut, { heading, caption, asked = [] }) {
  byId("caption").replaceChildren(...caption);
  byId("details").replaceChildren(cutDetails(cut));
  redrawCut = () => new CutDrawing(cut).draw(heading, asked);
  redrawCut();
}

/**
 * Shows what the loss of a member cuts off.
 * @param {number} v
 * @param {string} postscript ends the caption
 */
function showLoss(v, postscript = "") {
  const cut = cutWithout(v);
  const count = cut.side.length;
  const cutOff = count === 1 ? [strong(called(cut.side[0]))] : ["these ", strong(counted(count, "member"))];
  const caption = ["Every route between ", ...cutOff, " and the rest runs through ", strong(called(v)), "."];
  showCut(cut, { heading: "Cut off", caption: [...caption, postscript] });
}

/** @param {Cut} cut */
function showBottleneck(cut) {
  const members = strong(counted(cut.side.length, "member"));
  const opening = cut.side.length === 1 ? ["This ", members, " reaches"] : ["These ", members, " reach"];
  const caption = [...opening, " the rest only by ", strong(linksInWords(cut)), ", drawn in orange."];
  showCut(cut, { heading: "Cut off", caption });
}

/**
 * Returns sentences on a member's clusters, with a space before each.
 * @param {number} v
 */
function membership(v) {
  const { levels, steadiness, driftsTo } = result;
  let text = ` It is in cluster ${levels.default[v]} (coarse: ${levels.coarse[v]}, fine: ${levels.fine[v]}).`;
  if (steadiness && driftsTo && driftsTo[v] >= 0) {
    text += ` In ${steadiness[v]}% of its time windows, its own cluster is its main partner.`;
    text += ` Otherwise it leans to cluster ${driftsTo[v]}.`;
  }
  return text;
}

/** @param {number} v */
function showMember(v) {
  if (result.strands[v] > 0) {
    showLoss(v, membership(v));
    return;
  }
  const links = counted(neighbours(v).length, "link");
  const caption = ["Losing ", strong(called(v)), ` would cut off no one else. It has ${links}.`, membership(v)];
  showCut(ownLinks(v), { heading: "Member", caption, asked: [v] });
}

/**
 * @param {number} a
 * @param {number} b
 */
function showPair(a, b) {
  const cut = cutBetween(a, b);
  const pair = [strong(called(a)), " and ", strong(called(b))];
  if (cut.value === "0") {
    showCut(cut, { heading: "Smaller piece", caption: ["Nothing connects ", ...pair, "."], asked: [a, b] });
    return;
  }

  const aboutSide =
    cut.side.length === 1
      ? `That would cut off only ${called(cut.side[0])}.`
      : `The smaller side would have ${counted(cut.side.length, "member")}.`;
  const caption = ["To separate ", ...pair, ", ", strong(linksInWords(cut)), ` would have to go. ${aboutSide}`];
  showCut(cut, { heading: "Smaller side", caption, asked: [a, b] });
}

/** @param {string} text */
function showUnknownName(text) {
  byId("caption").replaceChildren(`No member is called “${text}”.`);
  byId("details").replaceChildren();
  redrawCut = () => picture("drawing", drawingHeight, "");
  redrawCut();
}

/**
 * Marks the row of a ranking whose cut is drawn, or no row.
 * @param {?HTMLElement} row
 */
function markRow(row) {
  for (const button of document.querySelectorAll(".ranking button")) {
    button.setAttribute("aria-pressed", String(button === row));
  }
}

/**
 * @param {{name: string, figure: (Node|string)[], shareOfWorst: number, show: () => void}} row
 */
function rankingRow({ name, figure, shareOfWorst, show }) {
  const button = html("button", "", html("span", "", name), html("span", "number", ...figure), bar(shareOfWorst));
  button.title = name;
  button.onclick = () => {
    byId("first").value = "";
    byId("second").value = "";
    markRow(button);
    show();
  };
  return html("li", "", button);
}

/** @param {number} firstRows */
function showCriticalMembers(firstRows) {
  const { critical, strands } = result;
  const moreButton = paged(select("#critical ol"), critical, firstRows, (v) =>
    rankingRow({
      name: called(v),
      figure: ["cuts off ", strong(comma(strands[v]))],
      shareOfWorst: strands[v] / strands[critical[0]],
      show: () => showLoss(v),
    }),
  );
  byId("critical").append(moreButton);
  if (critical.length === 0) {
    select("#critical .hint").textContent = "There are none. Whichever member is lost, the others stay connected.";
  }
}

/**
 * Describes the links of a cut briefly, as in "2 links" or "weight 5".
 * @param {Cut} cut
 */
function linksInBrief(cut) {
  if (!weighted) return counted(cut.crossing.length, "link");
  if (!cut.value.includes(".")) return `weight ${cut.value}`;
  const rounded = Number(cut.value).toPrecision(4);
  return `weight ${Number(rounded)}`;
}

/** @param {number} firstRows */
function showBottlenecks(firstRows) {
  // The load of a cut is how many members depend on each unit of its weight. The first row has the worst.
  let worstLoad = 0;
  const moreButton = paged(select("#bottlenecks ol"), result.bottlenecks, firstRows, ({ inside, outside }) => {
    const cut = cutBetween(inside, outside);
    const load = cut.side.length / Number(cut.value);
    worstLoad ||= load;
    const verb = cut.side.length === 1 ? "depends" : "depend";
    return rankingRow({
      name: namesOf(cut.side, 3),
      figure: [strong(comma(cut.side.length)), ` ${verb} on ${linksInBrief(cut)}`],
      shareOfWorst: load / worstLoad,
      show: () => showBottleneck(cut),
    });
  });
  byId("bottlenecks").append(moreButton);
  if (weighted) {
    select("#bottlenecks .hint").textContent = "Many members depend on links of little total weight.";
  }
}

function showRankings() {
  // The two rankings share the room for ten rows.
  const firstRows = result.critical.length > 0 ? 5 : 10;
  showCriticalMembers(firstRows);
  showBottlenecks(firstRows);

  // The ranking that the headline speaks of stands first.
  if (!result.nodeLeads) byId("lists").append(byId("critical"));
}

/** Clicks on the row of the risk that the headline speaks of. */
function showLargestRisk() {
  if (result.bottlenecks.length === 0) return;
  const ranking = result.nodeLeads ? "#critical" : "#bottlenecks";
  const place = result.nodeLeads ? 0 : result.leadingLink;
  while (select(`${ranking} ol`).children.length <= place) {
    select(`${ranking} .more`).click();
  }
  select(`${ranking} li:nth-child(${place + 1}) button`).click();
}

/**
 * Makes the suggestion for a member. A browser keeps only the suggestions that contain the typed
 * text, so the label has both the caption and the name.
 * @param {number} v
 */
function suggestion(v) {
  const caption = result.shown[v];
  const name = result.names?.[v] ?? caption;
  const label = name === caption ? "" : `${caption} · ${name}`;
  return new Option(label, caption);
}

/**
 * Answers what the search boxes hold.
 * @param {HTMLInputElement[]} boxes
 * @param {HTMLInputElement} edited
 */
function search(boxes, edited) {
  const mostSuggestions = 12;
  const filled = boxes.filter((box) => box.value.trim() !== "");
  const searches = filled.map((box) => ({ box, found: findMembers(box.value) }));

  const suggested = searches.find(({ box }) => box === edited)?.found ?? [];
  byId("matches").replaceChildren(...suggested.slice(0, mostSuggestions).map(suggestion));
  markRow(null);

  const failed = searches.find(({ found }) => found.length === 0);
  const [a, b] = searches.map(({ found }) => found[0]);
  if (failed) {
    showUnknownName(failed.box.value.trim());
  } else if (a === undefined) {
    showLargestRisk();
  } else if (b === undefined || a === b) {
    showMember(a);
  } else {
    showPair(a, b);
  }
}

function offerSearch() {
  const boxes = [byId("first"), byId("second")];
  for (const box of boxes) {
    box.oninput = () => search(boxes, box);
  }
}

showRankings();
showLargestRisk();
offerSearch();
onResize(() => redrawCut());
