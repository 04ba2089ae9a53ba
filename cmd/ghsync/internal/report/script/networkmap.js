// @ts-check
// The map of the network. The reader can move it, magnify it, and click on its nodes and links.

/**
 * What a map shows on top of the network. Each part may be left out.
 * @typedef {object} Scene
 * @property {(v: number) => string} [colourOf] The colour of a node, or "" for none.
 * @property {Failure} [failure]
 * @property {Outcome} [outcome]
 * @property {[number, number][]} [newLinks] Links that could be added. They are drawn with their numbers.
 * @property {number[]} [named] The nodes to name, the most important first.
 */

/** More marks than this would hide the map, so further failures are only painted. */
const mostFailureMarks = 40;

/**
 * Returns the placed nodes that a scene's failure is about, with the neighbours of the failed nodes.
 * @param {Scene} scene
 */
function struckNodes({ failure = noFailure, outcome }) {
  const around = failure.nodes.flatMap((v) => [v, ...neighbours(v)]);
  const ends = failure.edges.flatMap((edge) => [edge.from, edge.to]);
  return [...around, ...ends, ...(outcome?.lost ?? [])].filter(isPlaced);
}

class NetworkMap {
  /** @type {Scene} */
  scene = {};
  /** @type {(pick: number|Edge) => void} */
  onPick = () => {};

  /**
   * Fills a container with a canvas for the network, a picture on top for marks and names, and buttons.
   * @param {string} id
   * @param {number} mostHeight A wide and flat network gets less.
   */
  constructor(id, mostHeight) {
    const { width, height } = sizeOf(extentOf(placedNodes));
    const roomForButtons = 100;
    const leastHeight = 340;
    const fitting = (byId(id).clientWidth * height) / width + roomForButtons;
    this.height = Math.round(clamp(fitting, leastHeight, mostHeight));

    this.overview = new Overview(() => this.showAll());
    this.canvas = document.createElement("canvas");
    this.marks = svg("svg", { role: "img", "aria-label": "A map of the network" });
    this.layers = html("div", "layers", this.canvas, this.marks);
    this.frame = html("div", "network-map", this.layers, this.overview.element, this.makeButtons());
    this.frame.style.height = `${this.height}px`;
    byId(id).replaceChildren(this.frame);

    this.view = new Viewport(this.frame.clientWidth, this.height);
    this.listen();
    matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => this.draw());
  }

  makeButtons() {
    const zoomIn = button("+", () => this.zoom(2));
    const zoomOut = button("−", () => this.zoom(0.5));
    zoomIn.setAttribute("aria-label", "Zoom in");
    zoomOut.setAttribute("aria-label", "Zoom out");
    this.failureButton = button("Zoom to the failure", () => this.zoomToFailure());
    const whole = button("Show all", () => this.showAll());
    return html("div", "choices", zoomIn, zoomOut, whole, this.failureButton);
  }

  /** @param {Scene} scene */
  show(scene) {
    this.scene = scene;
    this.draw();
  }

  resetView() {
    this.view = new Viewport(this.frame.clientWidth, this.height);
  }

  showAll() {
    this.resetView();
    this.draw();
  }

  /**
   * @param {number} factor
   * @param {Point} fixed the pixel that stays where it is
   */
  zoom(factor, fixed = { x: this.view.width / 2, y: this.height / 2 }) {
    this.view.zoom(factor, fixed);
    this.draw();
  }

  /** @param {number[]} nodes */
  closeIn(nodes) {
    this.view.fit(nodes, Math.min(this.view.width, this.height) / 5);
  }

  zoomToFailure() {
    this.closeIn(struckNodes(this.scene));
    this.draw();
  }

  /**
   * Sets the view for a scene that is about to be shown. That is the whole map, unless the failure
   * would be hard to see there.
   * @param {Scene} scene
   */
  turnTo(scene) {
    this.resetView();
    const struck = struckNodes(scene);
    if (struck.length === 0) return;
    const { width, height } = sizeOf(extentOf(struck));
    const fewPixels = 90;
    if (Math.max(width, height) * this.view.scale < fewPixels) this.closeIn(struck);
  }

  /** @param {MouseEvent} event */
  pixelOf(event) {
    const { left, top } = this.frame.getBoundingClientRect();
    return { x: event.clientX - left, y: event.clientY - top };
  }

  listen() {
    const { layers } = this;
    /** @type {?Point} */
    let pressedAt = null;

    /** @param {MouseEvent} event */
    const shiftOf = (event) => {
      const now = this.pixelOf(event);
      return { x: now.x - (pressedAt ?? now).x, y: now.y - (pressedAt ?? now).y };
    };

    layers.onpointerdown = (event) => {
      if (event.button === 0) pressedAt = this.pixelOf(event);
    };
    // During a drag the painted map only slides. It is painted anew when the drag ends.
    addEventListener("pointermove", (event) => {
      if (!pressedAt) return;
      const shift = shiftOf(event);
      layers.style.transform = `translate(${shift.x}px, ${shift.y}px)`;
    });
    addEventListener("pointerup", (event) => {
      if (!pressedAt) return;
      const shift = shiftOf(event);
      pressedAt = null;
      layers.style.transform = "";
      this.release(this.pixelOf(event), shift);
    });
    addEventListener("pointercancel", () => {
      pressedAt = null;
      layers.style.transform = "";
    });
    layers.onpointermove = (event) => {
      if (!pressedAt) this.hover(this.pixelOf(event));
    };
    // The wheel alone scrolls the page. A pinch arrives as the wheel with Ctrl.
    layers.onwheel = (event) => {
      if (!event.ctrlKey) return;
      event.preventDefault();
      this.zoom(Math.exp(-clamp(event.deltaY, -40, 40) / 100), this.pixelOf(event));
    };
  }

  /**
   * Ends a drag, or a click if the pointer has hardly moved.
   * @param {Point} pixel
   * @param {Point} shift
   */
  release(pixel, shift) {
    const isClick = Math.hypot(shift.x, shift.y) < 4;
    if (!isClick) {
      this.view.pan(shift.x, shift.y);
      this.draw();
      return;
    }
    const pick = this.view.pick(pixel);
    if (pick !== null) this.onPick(pick);
  }

  /** @param {Point} pixel */
  hover(pixel) {
    const pick = this.view.pick(pixel);
    this.layers.classList.toggle("over", pick !== null);
    if (pick === null) {
      this.layers.title = "";
    } else {
      this.layers.title = typeof pick === "number" ? result.shown[pick] : edgeText(pick);
    }
  }

  draw() {
    if (this.frame.clientWidth === 0) return; // the map is hidden
    if (this.frame.clientWidth !== this.view.width) this.resetView();
    if (this.failureButton) this.failureButton.hidden = struckNodes(this.scene).length === 0;
    this.marks.setAttribute("viewBox", `0 0 ${this.view.width} ${this.height}`);
    this.marks.replaceChildren();

    const painter = new Painter(this.canvas, this.view);
    this.paint(painter);
    this.overview.show(this.view);
    this.nameNodes(painter, [...this.markFailure(), ...this.markNewLinks()]);
  }

  /**
   * Paints the network and the outcome.
   * @param {Painter} painter
   */
  paint(painter) {
    const { colourOf = () => "", outcome } = this.scene;
    const lost = outcome?.lost.filter(isPlaced) ?? [];
    const exposed = outcome?.exposed.filter(isPlaced) ?? [];
    const isLost = marksOf(lost);

    const haloRadius = lost.length > 2000 ? 2.5 : 8;
    painter.paintDiscs(exposed, themeColour("exposed"), haloRadius / 2);
    painter.paintDiscs(lost, themeColour("halo"), haloRadius);
    painter.paintNetwork(colourOf, isLost);
    painter.paintGroup(lost, (v) => isLost[v] === 1, themeColour("ink"));
    painter.paintSources();
  }

  /** Marks the failed links and nodes. Returns the boxes of the marks. */
  markFailure() {
    const { failure = noFailure } = this.scene;
    const pointOf = (/** @type {number} */ v) => this.view.pointOf(v);
    const edges = failure.edges.filter((edge) => isPlaced(edge.from));
    const lines = edges.map((edge) => straightLine(pointOf(edge.from), pointOf(edge.to)));
    this.marks.append(svg("path", { class: "failed-links", d: lines.join("") }));

    const marks = failure.nodes.filter(isPlaced).map((v) => ({ at: pointOf(v), radius: 8, text: result.shown[v] }));
    for (const edge of edges.length <= mostFailureMarks ? edges : []) {
      const from = pointOf(edge.from);
      const to = pointOf(edge.to);
      marks.push({ at: { x: (from.x + to.x) / 2, y: (from.y + to.y) / 2 }, radius: 6, text: edgeText(edge) });
    }
    this.marks.append(...marks.map(({ at, radius, text }) => failureMark(at, radius, text)));
    return marks.map(({ at, radius }) => boxAround(at, radius));
  }

  /** Draws the links that could be added. Returns the boxes of their numbers. */
  markNewLinks() {
    const radius = 8;
    const boxes = [];
    for (const [i, ends] of (this.scene.newLinks ?? []).entries()) {
      if (!ends.every(isPlaced)) continue;
      const [from, to] = ends.map((v) => this.view.pointOf(v));
      // The number would hide a short link, so it then stands above the link.
      const isShort = Math.hypot(from.x - to.x, from.y - to.y) < 5 * radius;
      const x = (from.x + to.x) / 2;
      const y = isShort ? Math.min(from.y, to.y) - 1.5 * radius : (from.y + to.y) / 2;
      const line = svg("path", { d: straightLine(from, to) });
      const disc = svg("circle", { cx: x, cy: y, r: radius });
      const number = svg("text", { x, y: y + 4, "text-anchor": "middle" }, String(i + 1));
      this.marks.append(svg("g", { class: "new-link" }, line, disc, number));
      boxes.push(boxAround({ x, y }, radius));
    }
    return boxes;
  }

  /** Returns the boxes of the overview and the buttons, which cover a part of the map. */
  coveredBoxes() {
    const corner = this.frame.getBoundingClientRect();
    return Array.from(this.frame.querySelectorAll(".overview, .choices"), (element) => {
      const { left, right, top, bottom } = element.getBoundingClientRect();
      const x = corner.left;
      const y = corner.top;
      return { left: left - x, right: right - x, top: top - y, bottom: bottom - y };
    });
  }

  /**
   * Names the failed nodes and the scene's nodes in bold. If few nodes are in view, it names them all,
   * and starts with those that are cut off.
   * @param {Painter} painter
   * @param {Box[]} marks the boxes of the marks
   */
  nameNodes(painter, marks) {
    const { failure = noFailure, outcome, named = [] } = this.scene;
    const { view } = this;
    const few = painter.inView.length <= crowdedSide ? painter.inView.sort(byDegree) : [];
    const dots = few.map((v) => boxAround(view.pointOf(v), painter.radiusOf(v) - 1));
    const bounds = { left: 0, right: view.width, top: 0, bottom: this.height };
    const labeller = new Labeller(this.marks, bounds, [...marks, ...dots, ...this.coveredBoxes()]);

    const leading = new Set([...failure.nodes.slice(0, mostFailureMarks), ...named]);
    const isLost = marksOf(outcome?.lost ?? []);
    const longestName = 30;
    for (const v of new Set([...leading, ...few.filter((v) => isLost[v]), ...few])) {
      if (!view.shows(v)) continue;
      const clearance = failure.nodes.includes(v) ? radiusForLabel : Math.min(radiusForLabel, painter.radiusOf(v) + 2);
      labeller.add(view.pointOf(v), clearance, clipped(result.shown[v], longestName), leading.has(v));
    }
  }
}
