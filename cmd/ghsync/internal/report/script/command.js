// @ts-check
// The command line that gives the same answer as the page.

/**
 * Returns a text as one word of a POSIX shell.
 * @param {string} text
 */
function shellWord(text) {
  if (/^[\w.,/:@+-]+$/.test(text)) return text;
  return `'${text.replaceAll("'", "'\\''")}'`;
}

/**
 * Returns a text as one cell of a line of CSV.
 * @param {string} text
 */
function csvCell(text) {
  const needsQuotes = /[",\r\n]|^\s|\s$|^$/.test(text);
  return needsQuotes ? `"${text.replaceAll('"', '""')}"` : text;
}

/**
 * Returns a node's name. Unlike a caption, a name is sure to be unique.
 * @param {number} v
 */
function nameOf(v) {
  return (result.names ?? result.shown)[v];
}

/** @param {Failure} failure */
function commandFor({ nodes, edges }) {
  const nodeFlags = nodes.map((v) => `--fail ${shellWord(nameOf(v))}`);
  const linkFlags = edges.map(({ from, to }) => {
    const ends = `${csvCell(nameOf(from))},${csvCell(nameOf(to))}`;
    return `--fail-link ${shellWord(ends)}`;
  });
  return ["ghsync impact", result.flags, ...nodeFlags, ...linkFlags].join(" ");
}

/**
 * Gives each word of a command an element of its own, so that no line ends within a flag.
 * @param {string} id
 * @param {string} command
 */
function showCommand(id, command) {
  const code = byId(id);
  code.replaceChildren();
  for (const word of command.split(/(?<= )/)) {
    code.append(html("span", "", word));
  }
}
