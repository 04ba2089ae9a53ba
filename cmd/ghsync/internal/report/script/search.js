// @ts-check
// Finding a node by what is typed.

/** How well a name matches the typed text. A lower number is better. */
const Match = {
  exact: 0,
  whole: 1, // but for case and accents
  start: 2,
  startOfWord: 3,
  anyPart: 4,
  wordsInOtherOrder: 5,
  misspelt: 6,
  none: 7,
};

/** A shorter text is one slip away from too many names. */
const shortestMisspelling = 4;

/**
 * Drops case and accents.
 * @param {string} text
 */
function folded(text) {
  const withoutAccents = text.normalize("NFD").replace(/\p{M}/gu, "");
  return withoutAccents.toLowerCase();
}

/**
 * The folded caption and name of each node. The first search fills this in.
 * @type {string[][]|undefined}
 */
let searchKeys;

/** @param {number} v */
function searchKeysOf(v) {
  const keys = [folded(result.shown[v])];
  if (result.names) keys.push(folded(result.names[v]));
  return keys;
}

/**
 * Reports whether one slip of the finger turns a into b.
 * @param {string} a
 * @param {string} b
 */
function oneSlipApart(a, b) {
  let shared = 0;
  while (shared < a.length && a[shared] === b[shared]) {
    shared += 1;
  }
  const restA = a.slice(shared);
  const restB = b.slice(shared);

  const replaced = restA.slice(1) === restB.slice(1);
  const dropped = restA.slice(1) === restB;
  const added = restA === restB.slice(1);
  const swapped = restA[0] === restB[1] && restA[1] === restB[0] && restA.slice(2) === restB.slice(2);
  return replaced || dropped || added || swapped;
}

/**
 * Returns a value of Match.
 * @param {string} key
 * @param {string} typed
 * @param {string[]} words of the typed text
 */
function grade(key, typed, words) {
  const at = key.indexOf(typed);
  if (at === 0) return key.length === typed.length ? Match.whole : Match.start;
  if (at > 0) {
    const followsLetterOrDigit = /[\p{L}\p{N}]/u.test(key[at - 1]);
    return followsLetterOrDigit ? Match.anyPart : Match.startOfWord;
  }
  if (words.length > 1 && words.every((word) => key.includes(word))) return Match.wordsInOtherOrder;
  if (typed.length >= shortestMisspelling && oneSlipApart(key, typed)) return Match.misspelt;
  return Match.none;
}

/**
 * Returns the nodes that a text may mean: the best matches first, and among equals the busiest.
 * @param {string} text
 */
function findNodes(text) {
  const typed = folded(text.trim());
  if (typed === "") return [];
  const words = typed.split(/\s+/);
  searchKeys ??= result.shown.map((_, v) => searchKeysOf(v));

  /** @type {number[][]} */
  const byGrade = Array.from({ length: Match.none }, () => []);
  for (const v of busiestFirst) {
    const exact = result.shown[v] === text || result.names?.[v] === text;
    const grades = searchKeys[v].map((key) => grade(key, typed, words));
    const best = exact ? Match.exact : Math.min(...grades);
    if (best !== Match.none) byGrade[best].push(v);
  }
  return byGrade.flat();
}
