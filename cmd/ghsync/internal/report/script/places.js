// @ts-check
// Where the nodes lie on the map, and which part of the map is in view.

const hasMap = result.places !== null;

/** Unpacks the place of each node. The function packPlaces in places.go describes the format. */
function unpackPlaces() {
  const bytes = Uint8Array.from(atob(result.places ?? ""), (character) => character.charCodeAt(0));
  const packed = new DataView(bytes.buffer);
  const placeX = new Float32Array(nodeCount).fill(NaN);
  const placeY = new Float32Array(nodeCount).fill(NaN);
  const littleEndian = true;
  for (let v = 0; 8 * v < bytes.length; v += 1) {
    placeX[v] = packed.getFloat32(8 * v, littleEndian);
    placeY[v] = packed.getFloat32(8 * v + 4, littleEndian);
  }
  return { placeX, placeY };
}

const { placeX, placeY } = unpackPlaces();

/** @param {number} v */
function isPlaced(v) {
  return !Number.isNaN(placeX[v]);
}

/**
 * Puts each node that has no position between those of its neighbours that have a place.
 * Returns how many nodes it has placed so.
 */
function placeTheOthers() {
  const queue = allNodes.filter(isPlaced);
  const given = queue.length;
  for (const u of queue) {
    for (const v of neighbours(u)) {
      if (isPlaced(v)) continue;
      const anchors = Array.from(neighbours(v)).filter(isPlaced);
      // A small step aside, in a direction of the node's own, keeps it from hiding a single anchor.
      const step = 0.004;
      placeX[v] = mean(anchors.map((anchor) => placeX[anchor])) + step * Math.cos(v);
      placeY[v] = mean(anchors.map((anchor) => placeY[anchor])) + step * Math.sin(v);
      queue.push(v);
    }
  }
  return queue.length - given;
}

const guessedPlaces = placeTheOthers();
const placedNodes = allNodes.filter(isPlaced);

/**
 * Returns the smallest box around some placed nodes.
 * @param {number[]} nodes
 * @returns {Box}
 */
function extentOf(nodes) {
  const box = { left: Infinity, right: -Infinity, top: Infinity, bottom: -Infinity };
  for (const v of nodes) {
    box.left = Math.min(box.left, placeX[v]);
    box.right = Math.max(box.right, placeX[v]);
    box.top = Math.min(box.top, placeY[v]);
    box.bottom = Math.max(box.bottom, placeY[v]);
  }
  return box;
}

/** @param {Box} box */
function sizeOf(box) {
  return { width: box.right - box.left, height: box.bottom - box.top };
}

/** A view of the map. It turns places into pixels. */
class Viewport {
  /** A place is a float32 from 0 to 1. At more pixels than this for the whole map, its rounding would show. */
  static mostScale = 2e6;

  /**
   * Starts with the whole map in view.
   * @param {number} width
   * @param {number} height
   */
  constructor(width, height) {
    this.width = width;
    this.height = height;
    this.centre = { x: 0, y: 0 };
    this.scale = 1;
    this.leastScale = 0;
    this.fit(placedNodes, Math.min(22, width / 20));
    this.leastScale = this.scale;
  }

  /**
   * Brings some nodes into view, as large as possible.
   * @param {number[]} nodes
   * @param {number} margin in pixels
   */
  fit(nodes, margin) {
    const box = extentOf(nodes);
    const acrossScale = (this.width - 2 * margin) / (box.right - box.left);
    const downScale = (this.height - 2 * margin) / (box.bottom - box.top);
    this.centre = { x: (box.left + box.right) / 2, y: (box.top + box.bottom) / 2 };
    this.scale = clamp(Math.min(acrossScale, downScale), this.leastScale, Viewport.mostScale);
  }

  /**
   * Magnifies the view, so that one pixel stays where it is.
   * @param {number} factor
   * @param {Point} fixed
   */
  zoom(factor, fixed) {
    const dx = fixed.x - this.width / 2;
    const dy = fixed.y - this.height / 2;
    this.pan(-dx, -dy);
    this.scale = clamp(this.scale * factor, this.leastScale, Viewport.mostScale);
    this.pan(dx, dy);
  }

  /**
   * Moves the map by some pixels.
   * @param {number} dx
   * @param {number} dy
   */
  pan(dx, dy) {
    this.centre.x -= dx / this.scale;
    this.centre.y -= dy / this.scale;
  }

  /**
   * @param {number} v
   * @returns {Point}
   */
  pointOf(v) {
    const x = (placeX[v] - this.centre.x) * this.scale + this.width / 2;
    const y = (placeY[v] - this.centre.y) * this.scale + this.height / 2;
    return { x, y };
  }

  /** @param {number} v */
  shows(v) {
    const { x, y } = this.pointOf(v);
    return x >= 0 && x <= this.width && y >= 0 && y <= this.height;
  }

  /**
   * Returns the node or else the edge at a pixel, or null if nothing is within reach.
   * @param {Point} p
   */
  pick(p) {
    return this.nodeAt(p) ?? this.edgeAt(p);
  }

  /** @param {Point} p */
  nodeAt(p) {
    let nearest = null;
    let reach = 6;
    for (const v of placedNodes) {
      const { x, y } = this.pointOf(v);
      const distance = Math.hypot(x - p.x, y - p.y);
      if (distance >= reach) continue;
      nearest = v;
      reach = distance;
    }
    return nearest;
  }

  /** @param {Point} p */
  edgeAt(p) {
    let nearest = null;
    let reach = 5;
    for (const u of placedNodes) {
      for (let arc = firstArc[u]; arc < firstArc[u + 1]; arc += 1) {
        if (arcHead[arc] < u) continue;
        const distance = distanceToSegment(p, this.pointOf(u), this.pointOf(arcHead[arc]));
        if (distance >= reach) continue;
        nearest = edgeOfArc(u, arc);
        reach = distance;
      }
    }
    return nearest;
  }
}

/**
 * @param {Point} p
 * @param {Point} a one end of the segment
 * @param {Point} b the other end
 */
function distanceToSegment(p, a, b) {
  const dx = b.x - a.x;
  const dy = b.y - a.y;
  const squaredLength = dx * dx + dy * dy || 1;
  const along = clamp(((p.x - a.x) * dx + (p.y - a.y) * dy) / squaredLength, 0, 1);
  return Math.hypot(a.x + along * dx - p.x, a.y + along * dy - p.y);
}
