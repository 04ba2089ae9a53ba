// @ts-check
// The box in which the reader types a node or a link, to add it to the failure.

const mostNodesOffered = 5;
const mostEdgesOffered = 10;

/** Separates the two ends of a link, as in "a - b" or "a, b". */
const betweenEnds = /\s[-–]\s|,/;

/**
 * Returns the edges that a text such as "a - b" may mean.
 * @param {string} text
 */
function findEdges(text) {
  const separator = betweenEnds.exec(text);
  if (!separator) return [];
  const [from] = findNodes(text.slice(0, separator.index));
  if (from === undefined) return [];

  const otherEnd = text.slice(separator.index + separator[0].length);
  if (otherEnd.trim() === "") return edgesOf(from);
  const isNeighbour = marksOf(neighbours(from));
  const ends = findNodes(otherEnd).filter((v) => isNeighbour[v]);
  return ends.map((to) => edgeBetween(from, to));
}

/**
 * Returns the nodes that a text may mean, and then the edges of the best of those nodes.
 * @param {string} text
 */
function findItems(text) {
  const nodes = findNodes(text);
  const named = findEdges(text);
  const edges = named.length > 0 || nodes.length === 0 ? named : edgesOf(nodes[0]).sort(byWeight);
  return { nodes, edges };
}

/** @param {number|Edge} item */
function offerButton(item) {
  const text = typeof item === "number" ? called(item) : edgeText(item);
  return button(text, () => {
    byId("picker").value = "";
    showOffers();
    tryFailure(toggled(shownView.failure, item));
    byId("picker").focus();
  });
}

function showOffers() {
  const text = byId("picker").value;
  const { failure } = shownView;
  const found = findItems(text);
  const nodes = found.nodes.filter((v) => !failure.nodes.includes(v));
  const edges = found.edges.filter((edge) => !failure.edges.some((failed) => haveSameEnds(failed, edge)));

  const offers = [...nodes.slice(0, mostNodesOffered), ...edges.slice(0, mostEdgesOffered)].map(offerButton);
  if (edges.length > mostEdgesOffered) {
    offers.push(html("span", "hint", "For other links, type both ends, as in “a - b”."));
  }
  if (offers.length === 0 && text.trim() !== "") {
    offers.push(html("span", "hint", `No working node or link is called “${text.trim()}”.`));
  }
  byId("offers").replaceChildren(...offers);
}

byId("picker").oninput = showOffers;
byId("picker").onkeydown = (event) => {
  if (event.key === "Enter") byId("offers").querySelector("button")?.click();
};
