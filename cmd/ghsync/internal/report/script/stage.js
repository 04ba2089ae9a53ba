// @ts-check
// The stage shows one failure at a time: what it consists of, what it cuts off, and a picture.

const stageMapHeight = 520;

/**
 * @typedef {object} View
 * @property {Failure} failure
 * @property {Outcome} outcome
 * @property {Cut} cut What the close-up draws.
 * @property {{side: string, rest: string}} headings Those of the close-up's two areas.
 * @property {number[]} asked The nodes that the reader has searched for.
 */

/**
 * @param {Failure} failure
 * @returns {View}
 */
function viewOf(failure) {
  const outcome = outcomeOf(failure);
  const cut = cutAround({ side: outcome.lost, rest: outcome.rest, failedNodes: failure.nodes });
  const headings = { side: "Cut off", rest: hasSources ? "Still supplied" : "The rest" };
  return { failure, outcome, cut, headings, asked: [] };
}

let shownView = viewOf(noFailure);

const stageMap = hasMap ? new NetworkMap("stage-map", stageMapHeight) : null;

/** Draws the map or the close-up, whichever the reader has chosen. */
function drawStage() {
  const { failure, outcome, cut, headings, asked } = shownView;
  if (!stageMap || byId("on-map").hidden) {
    new CutDrawing(cut).draw(headings, asked);
    return;
  }
  const colourOf = (/** @type {number} */ v) => (byId("with-clusters").checked ? shownClusterOf[v].colour : "");
  stageMap.show({ colourOf, failure, outcome, named: [...asked, ...cut.side.slice(0, 3)] });
}

/**
 * @param {View} view
 * @param {(Node|string)[]} caption
 */
function showView(view, caption) {
  shownView = view;
  byId("caption").replaceChildren(...caption);
  showFailedItems(view.failure);
  showFigures(view);
  showDetails(view);
  byId("command-box").hidden = isEmpty(view.failure);
  showCommand("command", commandFor(view.failure));
  byId("copy").textContent = "Copy";
  drawStage();
}

/**
 * Shows a view that was chosen outside the stage. It may lie anywhere, so the map turns to it.
 * @param {View} view
 * @param {(Node|string)[]} caption
 */
function jumpToView(view, caption) {
  if (!byId("on-map").hidden) stageMap?.turnTo(view);
  showView(view, caption);
}

/**
 * Shows a failure that the reader has put together.
 * @param {Failure} failure
 */
function tryFailure(failure) {
  clearLookUp();
  markRow(null);
  const view = viewOf(failure);
  showView(view, isEmpty(failure) ? ["Nothing has failed. Choose nodes and links to fail."] : consequence(view));
}

/**
 * Describes what has failed, as in "node 7", "2 nodes and 3 links" or "1 link".
 * @param {Failure} failure
 */
function failureInWords({ nodes, edges }) {
  const parts = [];
  if (nodes.length === 1) parts.push(called(nodes[0]));
  if (nodes.length > 1) parts.push(counted(nodes.length, "node"));
  if (edges.length > 0) parts.push(counted(linksIn(edges), "link"));
  return parts.join(" and ");
}

/**
 * Returns a sentence on what a failure cuts off.
 * @param {View} view
 * @param {string} subject what has failed
 */
function consequence({ failure, outcome }, subject = failureInWords(failure)) {
  const { lost } = outcome;
  const from = hasSources ? " from every source." : " from the rest.";
  if (lost.length === 0) return ["Losing ", strong(subject), " would cut off no other node."];
  const object = lost.length === 1 ? called(lost[0]) : counted(lost.length, "node");
  const sentence = ["Losing ", strong(subject), " would cut off ", strong(object)];
  if (!hasLoads) return [...sentence, from];
  return [...sentence, ", with a load of ", strong(loadText(loadOf(lost))), "."];
}

/**
 * Shows a button for each failed node and edge, which restores it.
 * @param {Failure} failure
 */
function showFailedItems(failure) {
  const list = html("span", "");
  const items = [...failure.nodes, ...failure.edges];
  const firstItems = 4;
  const moreButton = paged(list, items, firstItems, (item) => {
    const text = typeof item === "number" ? called(item) : edgeText(item);
    const chip = button(text, () => tryFailure(toggled(failure, item)));
    chip.title = `Restore ${text}`;
    return chip;
  });
  byId("failed").replaceChildren(list, moreButton);
  byId("clear").hidden = items.length === 0;
}

/** @param {View} view */
function showFigures({ outcome }) {
  /**
   * @param {string} id
   * @param {string} figure
   * @param {string} label
   */
  function item(id, figure, label) {
    const element = html("li", "", strong(figure), ` ${label}`);
    element.id = id;
    return element;
  }

  const { lost, exposed } = outcome;
  const items = [item("lost-size", comma(lost.length), lost.length === 1 ? "node is cut off" : "nodes are cut off")];
  if (hasLoads) {
    const load = loadOf(lost);
    const share = totalLoad > 0n ? ` (${percent(Number(load) / Number(totalLoad))} of all)` : "";
    items.push(item("lost-load", loadText(load), `load is cut off${share}`));
  }
  const depend = exposed.length === 1 ? "node now depends" : "nodes now depend";
  items.push(item("exposed-size", comma(exposed.length), `${depend} on a single link`));
  byId("figures").replaceChildren(...items);
}

/**
 * Offers the lists of names. They are filled when the reader opens them.
 * @param {View} view
 */
function showDetails({ cut, outcome, headings }) {
  const mostListed = 2000;
  const summary = `List the ${counted(cut.side.length, "node")} and the ${counted(linksIn(cut.crossing), "link")}`;
  const details = html("details", "", html("summary", "", summary));
  const shown = (/** @type {number} */ v) => result.shown[v];

  /**
   * @param {string} className
   * @param {string} heading
   * @param {HTMLElement} list
   */
  function addList(className, heading, list) {
    if (list.hasChildNodes()) details.append(html("div", className, html("h3", "", heading), list));
  }

  function fill() {
    details.onclick = null;
    addList("side", headings.side, chips(cut.side, mostListed, shown));
    addList("crossing", "The links that joined them to the rest", chips(cut.crossing, mostListed, edgeText));
    addList("exposed", "Now dependent on a single link", chips(outcome.exposed, mostListed, shown));
  }

  details.onclick = fill;
  details.hidden = cut.side.length + outcome.exposed.length === 0;
  byId("details").replaceChildren(details);
}

/** Copies the command. Where the browser forbids that, the command is left selected. */
async function copyCommand() {
  getSelection()?.selectAllChildren(byId("command"));
  try {
    await navigator.clipboard.writeText(byId("command").textContent ?? "");
    byId("copy").textContent = "Copied";
  } catch {
    byId("copy").textContent = "Selected";
  }
}

/** Returns a sentence on the nodes that have no position of their own. */
function placesNote() {
  const missing = nodeCount - placedNodes.length;
  const notes = [];
  if (guessedPlaces > 0) {
    notes.push(`The map puts ${counted(guessedPlaces, "node")} without a position beside a neighbour.`);
  }
  if (missing > 0) {
    notes.push(`The map leaves out ${counted(missing, "node")} without a position.`);
  }
  return notes.join(" ");
}

/** @param {NetworkMap} map */
function offerMap(map) {
  map.onPick = (pick) => tryFailure(toggled(shownView.failure, pick));
  byId("source-key").hidden = !hasSources;
  byId("places-note").textContent = placesNote();
  byId("with-clusters").onchange = drawStage;
  addEventListener("levelchange", drawStage);

  const choosePicture = offerChoices(byId("pictures"), { map: "Map", close: "Close-up" }, (choice) => {
    byId("on-map").hidden = choice !== "map";
    byId("drawing").hidden = choice === "map";
    if (choice === "map") map.turnTo(shownView);
    drawStage();
  });
  const mostHaveAPosition = 2 * (placedNodes.length - guessedPlaces) >= nodeCount;
  choosePicture(mostHaveAPosition ? "map" : "close");
}

function setUpStage() {
  byId("on-map").hidden = !stageMap;
  if (stageMap) offerMap(stageMap);
  byId("clear").onclick = () => tryFailure(noFailure);
  byId("copy").onclick = copyCommand;
  onResize(drawStage);
}

setUpStage();
