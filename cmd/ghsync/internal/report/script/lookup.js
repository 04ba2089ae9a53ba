// @ts-check
// The two search boxes. One node shows what its loss would do, and two show their minimum cut.

const lookUpBoxes = [byId("first"), byId("second")];

function clearLookUp() {
  for (const box of lookUpBoxes) {
    box.value = "";
  }
}

/**
 * Returns sentences on a node's links, load and clusters, with a space before each.
 * @param {number} v
 */
function aboutNode(v) {
  const { levels, steadiness, driftsTo } = result;
  let text = ` It has ${counted(linksIn(edgesOf(v)), "link")}`;
  text += hasLoads ? `, and a load of ${loadText(loadOf([v]))}.` : ".";
  if (isSource[v]) text += " It is a source.";
  if (!suppliedAtFirst[v]) text += " It reaches no source to begin with.";
  text += ` It is in cluster ${levels.default[v]} (coarse: ${levels.coarse[v]}, fine: ${levels.fine[v]}).`;
  if (steadiness && driftsTo && driftsTo[v] >= 0) {
    text += ` In ${steadiness[v]}% of its time windows, its own cluster is its main partner.`;
    text += ` Otherwise it leans to cluster ${driftsTo[v]}.`;
  }
  return text;
}

/** @param {number} v */
function showNode(v) {
  const view = viewOf({ nodes: [v], edges: [] });
  jumpToView(view, [...consequence(view), aboutNode(v)]);
}

/**
 * Returns what to call the side of a minimum cut, and a sentence on that side.
 * @param {Cut} cut
 */
function aboutSide({ side }) {
  const size = counted(side.length, "node");
  if (holdsSource(side)) {
    return { heading: "Smaller side", sentence: `The smaller side would have ${size}. Both sides have a source.` };
  }
  if (hasSources && suppliedAtFirst[side[0]]) {
    return { heading: "Cut off", sentence: `The side without a source would have ${size}.` };
  }
  if (side.length === 1) {
    return { heading: "Smaller side", sentence: `The smaller side would be just ${called(side[0])}.` };
  }
  return { heading: "Smaller side", sentence: `The smaller side would have ${size}.` };
}

/**
 * @param {number} a
 * @param {number} b
 */
function showPair(a, b) {
  const cut = cutBetween(a, b);
  const { heading, sentence } = aboutSide(cut);
  const failure = { nodes: [], edges: cut.crossing };
  const headings = { side: heading, rest: "The rest" };
  const view = { failure, outcome: outcomeOf(failure), cut, headings, asked: [a, b] };

  const pair = [strong(called(a)), " and ", strong(called(b))];
  if (cut.value === "0") {
    jumpToView(view, ["Nothing connects ", ...pair, "."]);
    return;
  }
  const links = strong(linksInWords(linksIn(cut.crossing), cut.value));
  jumpToView(view, ["To separate ", ...pair, ", ", links, ` would have to fail. ${sentence}`]);
}

/**
 * Makes the suggestion for a node. A browser keeps only the suggestions that contain the typed
 * text, so the label has both the caption and the name.
 * @param {number} v
 */
function suggestion(v) {
  const caption = result.shown[v];
  const label = nameOf(v) === caption ? "" : `${caption} · ${nameOf(v)}`;
  return new Option(label, caption);
}

/**
 * Answers what the search boxes hold.
 * @param {HTMLInputElement} edited
 */
function lookUp(edited) {
  const mostSuggestions = 12;
  const filled = lookUpBoxes.filter((box) => box.value.trim() !== "");
  const searches = filled.map((box) => ({ box, found: findNodes(box.value) }));

  const suggested = searches.find(({ box }) => box === edited)?.found ?? [];
  byId("matches").replaceChildren(...suggested.slice(0, mostSuggestions).map(suggestion));
  markRow(null);

  const unknown = searches.find(({ found }) => found.length === 0);
  const [a, b] = searches.map(({ found }) => found[0]);
  if (unknown) {
    jumpToView(viewOf(noFailure), [`No node is called “${unknown.box.value.trim()}”.`]);
  } else if (a === undefined) {
    showLeadingRisk();
  } else if (b === undefined || a === b) {
    showNode(a);
  } else {
    showPair(a, b);
  }
}

for (const box of lookUpBoxes) {
  box.oninput = () => lookUp(box);
}
