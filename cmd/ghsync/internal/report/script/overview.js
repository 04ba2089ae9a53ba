// @ts-check
// A small picture of the whole map. It shows where a magnified view lies.

const overviewSide = 130;

class Overview {
  isPainted = false;

  /** @param {() => void} press */
  constructor(press) {
    this.whole = new Viewport(overviewSide, overviewSide);
    this.canvas = document.createElement("canvas");
    this.marker = html("i", "");
    this.element = html("div", "overview", this.canvas, this.marker);
    this.element.title = "Show all";
    this.element.onclick = press;
  }

  /** @param {Viewport} view */
  show(view) {
    this.element.hidden = view.scale < 1.5 * view.leastScale;
    if (this.element.hidden) return;
    if (!this.isPainted) {
      new Painter(this.canvas, this.whole).paintEdges(placedNodes, () => true, themeColour("mixed"));
      this.isPainted = true;
    }

    const { whole } = this;
    const leastSide = 6;
    const width = Math.max(leastSide, (view.width * whole.scale) / view.scale);
    const height = Math.max(leastSide, (view.height * whole.scale) / view.scale);
    const x = (view.centre.x - whole.centre.x) * whole.scale + overviewSide / 2;
    const y = (view.centre.y - whole.centre.y) * whole.scale + overviewSide / 2;
    Object.assign(this.marker.style, {
      left: `${x - width / 2}px`,
      top: `${y - height / 2}px`,
      width: `${width}px`,
      height: `${height}px`,
    });
  }
}
