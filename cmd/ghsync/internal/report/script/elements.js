// @ts-check
// Helpers that make words and elements. Names reach the page only as text nodes, never as markup.

/** @param {string} id */
function byId(id) {
  return /** @type {HTMLInputElement} */ (document.getElementById(id));
}

/** @param {string} selector */
function select(selector) {
  return /** @type {HTMLElement} */ (document.querySelector(selector));
}

/**
 * Returns a number as in "1,200".
 * @param {number} count
 */
function comma(count) {
  return count.toLocaleString("en");
}

/**
 * Returns a number with its noun, as in "1 link" and "2 links".
 * @param {number} count
 * @param {string} noun
 */
function counted(count, noun) {
  const ending = count === 1 ? "" : "s";
  return `${comma(count)} ${noun}${ending}`;
}

/**
 * Rounds a share to a percentage. Only 0 becomes "0%", and only 1 becomes "100%".
 * @param {number} share
 */
function percent(share) {
  if (share > 0 && share < 0.01) return "<1%";
  const most = share < 1 ? 99 : 100;
  return `${Math.min(most, Math.round(100 * share))}%`;
}

/**
 * Shortens a text to a number of characters.
 * @param {string} text
 * @param {number} length
 */
function clipped(text, length) {
  if (text.length <= length) return text;
  const kept = [...text].slice(0, Math.max(1, length - 1));
  return `${kept.join("")}…`;
}

/**
 * Names a node in a sentence. The name "7" becomes "node 7", so it does not read as a count.
 * @param {number} v
 */
function called(v) {
  const name = result.shown[v];
  return /^\d+$/.test(name) ? `node ${name}` : name;
}

/**
 * Joins the names of the first few nodes.
 * @param {number[]} nodes
 * @param {number} count
 */
function namesOf(nodes, count, separator = ", ") {
  const names = nodes.slice(0, count).map((v) => result.shown[v]);
  return names.join(separator);
}

/**
 * Names an edge, as in "a – b", "a – b (2 links)" or "a – b (weight 5)".
 * @param {Edge} edge
 */
function edgeText(edge) {
  const ends = `${result.shown[edge.from]} – ${result.shown[edge.to]}`;
  const notes = [];
  if (edge.links > 1) notes.push(counted(edge.links, "link"));
  if (weighted) notes.push(`weight ${result.weights[edge.rank]}`);
  return notes.length > 0 ? `${ends} (${notes.join(", ")})` : ends;
}

/**
 * Describes the links of a cut, as in "2 links" or "2 links of total weight 5".
 * @param {number} links
 * @param {string} weight
 */
function linksInWords(links, weight) {
  const count = counted(links, "link");
  if (!weighted) return count;
  return links > 1 ? `${count} of total weight ${weight}` : `${count} of weight ${weight}`;
}

/** A part of this is what stays within a cluster, or leaves it. */
const linkMeasure = weighted ? "link weight" : "links";

/**
 * @param {string} tag
 * @param {string} className
 * @param {...(Node|string)} children
 */
function html(tag, className, ...children) {
  const element = document.createElement(tag);
  element.className = className;
  element.append(...children);
  return element;
}

/**
 * @param {string} text
 * @param {() => void} press
 */
function button(text, press) {
  const element = html("button", "", text);
  element.onclick = press;
  return element;
}

/**
 * Fills a container with buttons of which one is pressed. Returns a function that presses one.
 * @param {HTMLElement} container
 * @param {Record<string, string>} labels the text on the button of each choice
 * @param {(choice: string) => void} choose
 */
function offerChoices(container, labels, choose) {
  /** @param {string} choice */
  function press(choice) {
    for (const other of container.querySelectorAll("button")) {
      other.setAttribute("aria-pressed", String(other.name === choice));
    }
    choose(choice);
  }

  for (const [choice, label] of Object.entries(labels)) {
    const element = button(label, () => press(choice));
    element.setAttribute("name", choice);
    container.append(element);
  }
  return press;
}

/** @param {string} text */
function strong(text) {
  return html("b", "", text);
}

/**
 * @param {string} tag
 * @param {Record<string, string|number>} attributes
 * @param {...(Node|string)} children
 */
function svg(tag, attributes, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) {
    element.setAttribute(name, String(value));
  }
  element.append(...children);
  return element;
}

/**
 * Makes the text that a browser shows when the pointer rests on a shape.
 * @param {string} text
 */
function tooltip(text) {
  return svg("title", {}, text);
}

/**
 * Replaces the content of a container with an empty picture.
 * @param {string} id
 * @param {number} height
 * @param {string} label for screen readers
 */
function picture(id, height, label) {
  const leastWidth = 280;
  const width = Math.max(leastWidth, byId(id).clientWidth);
  const canvas = svg("svg", { viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": label });
  byId(id).replaceChildren(canvas);
  return { canvas, width, height };
}

/**
 * Makes a bar that fills a share of its container's width.
 * @param {number} share
 */
function bar(share) {
  const element = html("i", "bar");
  element.style.width = `${100 * share}%`;
  return element;
}

/**
 * Makes a small tag for each of the first items, and says how many it left out.
 * @template T
 * @param {T[]} items
 * @param {number} shown
 * @param {(item: T) => string} text
 */
function chips(items, shown, text) {
  const tags = items.slice(0, shown).map((item) => html("span", "", text(item)));
  if (items.length > shown) {
    tags.push(html("span", "rest", `and ${comma(items.length - shown)} more`));
  }
  return html("div", "chips", ...tags);
}

/**
 * Fills a list with its first rows. Returns a button that adds more rows, twice as many at each click.
 * @template T
 * @param {HTMLElement} list
 * @param {T[]} items
 * @param {number} firstRows
 * @param {(item: T) => HTMLElement} makeRow
 */
function paged(list, items, firstRows, makeRow) {
  const moreButton = html("button", "more");

  function nextPage() {
    const shown = list.children.length;
    return items.slice(shown, 2 * shown + firstRows);
  }

  function addPage() {
    for (const item of nextPage()) {
      list.append(makeRow(item));
    }
    const coming = nextPage().length;
    moreButton.hidden = coming === 0;
    moreButton.textContent = `Show ${comma(coming)} more`;
  }

  list.replaceChildren();
  addPage();
  moreButton.onclick = addPage;
  return moreButton;
}

/**
 * Calls draw again whenever the page's width has changed and come to rest.
 * @param {() => void} draw
 */
function onResize(draw) {
  const restMilliseconds = 100;
  let width = innerWidth;
  let timer = 0;

  function drawIfWidthChanged() {
    if (width === innerWidth) return;
    width = innerWidth;
    draw();
  }

  addEventListener("resize", () => {
    clearTimeout(timer);
    timer = setTimeout(drawIfWidthChanged, restMilliseconds);
  });
}
