// @ts-check
// Words and elements. Names reach the page only as text nodes, never as markup.

/** @param {string} id */
const byId = (id) => /** @type {HTMLInputElement} */ (document.getElementById(id));
/** @param {string} selector */
const select = (selector) => /** @type {HTMLElement} */ (document.querySelector(selector));
/** @param {number} count */
const comma = (count) => count.toLocaleString("en");
/** @param {number} count @param {string} noun */
const counted = (count, noun) => `${comma(count)} ${noun}${count === 1 ? "" : "s"}`;
/** Rounds, but to neither end unless it is there. @param {number} share */
const percent = (share) => (share > 0 && share < 0.01 ? "<1%" : `${Math.min(share < 1 ? 99 : 100, Math.round(100 * share))}%`);
/** @param {string} text @param {number} length */
const clipped = (text, length) => (text.length > length ? `${[...text].slice(0, Math.max(1, length - 1)).join("")}…` : text);
/** Keeps a name that is a number from reading as a count. @param {number} v */
const called = (v) => (/^\d+$/.test(d.shown[v]) ? `member ${d.shown[v]}` : d.shown[v]);
/** @param {number[]} nodes @param {number} count */
const namesOf = (nodes, count) => nodes.slice(0, count).map((v) => d.shown[v]).join(", ");

/** @param {string} tag @param {string} className @param {...(Node|string)} children */
function el(tag, className, ...children) {
  const element = document.createElement(tag);
  element.className = className;
  element.append(...children);
  return element;
}

/** @param {string} text */
const strong = (text) => el("b", "", text);

/** @param {string} tag @param {Record<string, string|number>} attributes @param {...(Node|string)} children */
function svg(tag, attributes, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.append(...children);
  return element;
}

/** Replaces what a container holds by an empty picture. @param {string} id @param {number} height @param {string} label */
function picture(id, height, label) {
  const width = Math.max(280, byId(id).clientWidth), canvas = svg("svg", { viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": label });
  byId(id).replaceChildren(canvas);
  return { canvas, width, height };
}

/** @param {number} share */
function bar(share) {
  const element = el("i", "bar");
  element.style.width = `${100 * share}%`;
  return element;
}

/** @template T @param {T[]} items @param {number} shown @param {(item: T) => string} text */
function chips(items, shown, text) {
  const list = el("div", "chips", ...items.slice(0, shown).map((item) => el("span", "", text(item))));
  if (items.length > shown) list.append(el("span", "rest", `and ${comma(items.length - shown)} more`));
  return list;
}

/**
 * Fills a list with its first rows, and returns a button that adds more.
 * @template T @param {HTMLElement} list @param {T[]} items @param {number} first @param {(item: T) => HTMLElement} row
 */
function paged(list, items, first, row) {
  const more = el("button", "more");
  list.replaceChildren();
  more.onclick = () => {
    for (const item of items.slice(list.children.length, 2 * list.children.length + first)) list.append(row(item));
    more.hidden = list.children.length === items.length;
    more.textContent = `Show ${comma(Math.min(items.length - list.children.length, list.children.length + first))} more`;
  };
  more.click();
  return more;
}

/** Calls draw again whenever the page's width has changed. @param {() => void} draw */
function onResize(draw) {
  let width = innerWidth, timer = 0;
  addEventListener("resize", () => {
    clearTimeout(timer);
    timer = setTimeout(() => width !== innerWidth && ((width = innerWidth), draw()), 100);
  });
}
