// @ts-check
// The sources and the loads. A load is a BigInt that counts units of the last decimal place, so that
// a sum of loads is exactly the sum that the command prints.

const hasSources = result.sources.length > 0;
const isSource = marksOf(result.sources);

/** Without loads of their own, all nodes have the load 1. */
const hasLoads = result.loads !== null;
const loadOfNode = result.loads && BigInt64Array.from(result.loads, (text) => BigInt(text));

/** @param {number[]} nodes */
function holdsSource(nodes) {
  return nodes.some((v) => isSource[v]);
}

/** @param {number[]} nodes */
function loadOf(nodes) {
  if (!loadOfNode) return BigInt(nodes.length);
  return nodes.reduce((sum, v) => sum + loadOfNode[v], 0n);
}

const totalLoad = loadOf(allNodes);

/**
 * Writes a load exactly, as in "1,040.59".
 * @param {bigint} load
 */
function loadText(load) {
  const one = 10n ** BigInt(result.loadDecimals);
  const whole = (load / one).toLocaleString("en");
  const places = String(load % one).padStart(result.loadDecimals, "0");
  const fraction = places.replace(/0+$/, "");
  return fraction === "" ? whole : `${whole}.${fraction}`;
}

/**
 * Rounds a load for a place with little room. It keeps all the digits before the point.
 * @param {number} units
 */
function briefLoad(units) {
  const load = units / 10 ** result.loadDecimals;
  const rounding = load >= 10000 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 5 };
  return load.toLocaleString("en", rounding);
}
