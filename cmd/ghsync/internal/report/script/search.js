// @ts-check
// Finding a member by what is typed.

/** Drops case and accents. @param {string} text */
const folded = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();

/** Each member's caption and name, folded when the first search needs them. @type {string[][]|undefined} */
let searchKeys;

/** Reports whether one slip of the finger, or a swap of two letters, turns a into b. @param {string} a @param {string} b */
function oneSlipApart(a, b) {
  let i = 0;
  while (i < a.length && a[i] === b[i]) i += 1;
  const tails = (/** @type {number} */ fromA, /** @type {number} */ fromB) => a.slice(i + fromA) === b.slice(i + fromB);
  return tails(1, 1) || tails(1, 0) || tails(0, 1) || (a[i] === b[i + 1] && a[i + 1] === b[i] && tails(2, 2));
}

/**
 * Grades a match, the best lowest: the whole, its start, the start of a word, any part, all the
 * words in another order, and last a misspelling.
 * @param {string} key @param {string} typed @param {string[]} words
 */
function grade(key, typed, words) {
  const at = key.indexOf(typed);
  if (at === 0) return key.length === typed.length ? 1 : 2;
  if (at > 0) return /[\p{L}\p{N}]/u.test(key[at - 1]) ? 4 : 3;
  if (words.length > 1 && words.every((word) => key.includes(word))) return 5;
  return typed.length > 3 && oneSlipApart(key, typed) ? 6 : Infinity;
}

/** Returns the members that a text may mean by caption or name, the likeliest and then the busiest first. @param {string} text */
function findMembers(text) {
  const typed = folded(text.trim()), words = typed.split(/\s+/);
  searchKeys ??= d.shown.map((shown, v) => (d.names ? [folded(shown), folded(d.names[v])] : [folded(shown)]));
  /** @type {number[][]} */
  const byGrade = Array.from({ length: 7 }, () => []);
  for (const v of typed === "" ? [] : busiestFirst) {
    const exact = d.shown[v] === text || d.names?.[v] === text;
    byGrade[exact ? 0 : Math.min(...searchKeys[v].map((key) => grade(key, typed, words)))]?.push(v);
  }
  return byGrade.flat();
}
