// @ts-check
// Paints the network on a canvas. A map can have a million links, which is too many for SVG.

/** With more nodes than this in view, the links alone show the network better. */
const mostDotsPainted = 20000;

const heaviestLoad = loadOfNode ? Number(loadOfNode.reduce((a, b) => (a > b ? a : b))) : 0;

/**
 * Returns a colour of the style sheet, which depends on the reader's choice of light or dark.
 * @param {string} name
 */
function themeColour(name) {
  return getComputedStyle(document.documentElement).getPropertyValue(`--${name}`);
}

class Painter {
  /**
   * Empties a canvas, and gives it the size of the view.
   * @param {HTMLCanvasElement} canvas
   * @param {Viewport} view
   */
  constructor(canvas, view) {
    canvas.width = view.width * devicePixelRatio;
    canvas.height = view.height * devicePixelRatio;
    this.pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
    this.pen.scale(devicePixelRatio, devicePixelRatio);
    this.view = view;

    // The dots shrink as more nodes share the view.
    this.inView = placedNodes.filter((v) => view.shows(v));
    const spacing = Math.sqrt((view.width * view.height) / (this.inView.length + 1));
    this.radius = clamp(spacing / 13, 0.8, 4.5);
    this.lineWidth = clamp(spacing / 25, 0.5, 1.5);
  }

  /**
   * A node with more load gets a larger dot.
   * @param {number} v
   */
  radiusOf(v) {
    if (!loadOfNode || heaviestLoad === 0) return this.radius;
    return this.radius * (0.7 + 1.5 * Math.sqrt(Number(loadOfNode[v]) / heaviestLoad));
  }

  /**
   * Paints the edges of some nodes. An edge of several links is thicker.
   * @param {number[]} nodes
   * @param {(u: number, v: number) => boolean} wanted
   * @param {string} colour
   */
  paintEdges(nodes, wanted, colour) {
    const { pen } = this;
    pen.strokeStyle = colour;
    for (const u of nodes) {
      const start = this.view.pointOf(u);
      for (let arc = firstArc[u]; arc < firstArc[u + 1]; arc += 1) {
        const v = arcHead[arc];
        if (v < u || !wanted(u, v)) continue;
        const end = this.view.pointOf(v);
        if (this.isOutOfView(start, end)) continue;
        pen.lineWidth = arcLinks[arc] > 1 ? 1.9 * this.lineWidth : this.lineWidth;
        pen.beginPath();
        pen.moveTo(start.x, start.y);
        pen.lineTo(end.x, end.y);
        pen.stroke();
      }
    }
  }

  /**
   * @param {Point} a
   * @param {Point} b
   */
  isOutOfView(a, b) {
    const { width, height } = this.view;
    const beside = Math.max(a.x, b.x) < 0 || Math.min(a.x, b.x) > width;
    return beside || Math.max(a.y, b.y) < 0 || Math.min(a.y, b.y) > height;
  }

  /**
   * @param {number[]} nodes
   * @param {string} colour
   * @param {number} extraRadius
   */
  paintDiscs(nodes, colour, extraRadius) {
    const { pen } = this;
    pen.fillStyle = colour;
    for (const v of nodes) {
      if (!this.view.shows(v)) continue;
      const { x, y } = this.view.pointOf(v);
      const radius = this.radiusOf(v) + extraRadius;
      if (this.inView.length > mostDotsPainted) {
        pen.fillRect(x - radius, y - radius, 2 * radius, 2 * radius); // much quicker, and too small to tell apart
        continue;
      }
      pen.beginPath();
      pen.arc(x, y, radius, 0, 2 * Math.PI);
      pen.fill();
    }
  }

  /**
   * Paints some nodes, and the edges among them.
   * @param {number[]} nodes
   * @param {(v: number) => boolean} isAmong
   * @param {string} colour
   */
  paintGroup(nodes, isAmong, colour) {
    this.paintEdges(nodes, (_, v) => isAmong(v), colour);
    if (this.inView.length <= mostDotsPainted) this.paintDiscs(nodes, colour, 0);
  }

  /**
   * @param {(v: number) => string} colourOf gives "" for a node without a colour of its own
   * @param {Uint8Array} isLeftOut marks the nodes that the caller will paint, with the edges among them
   */
  paintNetwork(colourOf, isLeftOut) {
    const plain = themeColour("faint");
    /** @type {(u: number, v: number) => boolean} */
    const isBetweenGroups = (u, v) => isLeftOut[u] !== isLeftOut[v] || colourOf(u) !== colourOf(v);
    this.paintEdges(placedNodes, isBetweenGroups, plain);

    /** @type {Map<string, number[]>} */
    const nodesOfColour = new Map();
    for (const v of placedNodes.filter((v) => !isLeftOut[v])) {
      const nodes = nodesOfColour.get(colourOf(v)) ?? [];
      nodes.push(v);
      nodesOfColour.set(colourOf(v), nodes);
    }
    for (const [colour, nodes] of nodesOfColour) {
      this.paintGroup(nodes, (v) => !isLeftOut[v] && colourOf(v) === colour, colour || plain);
    }
  }

  paintSources() {
    const { pen } = this;
    const side = clamp(3.5 * this.radius, 9, 13);
    pen.fillStyle = themeColour("source");
    pen.strokeStyle = themeColour("card");
    pen.lineWidth = 1.2;
    for (const v of result.sources.filter(isPlaced)) {
      const { x, y } = this.view.pointOf(v);
      pen.fillRect(x - side / 2, y - side / 2, side, side);
      pen.strokeRect(x - side / 2, y - side / 2, side, side);
    }
  }
}
