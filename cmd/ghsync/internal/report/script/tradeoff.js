// @ts-check
// The chart of the trade-off: the most that one failed link can cut off, two links, and so on.

/** The outage at position i is that of i + 1 links. */
const outages = result.rankings.tradeOff;

/** @param {number} position */
function outageInWords(position) {
  const outage = outages[position];
  const load = hasLoads ? ` with a load of ${loadText(BigInt(outage.load))}` : "";
  return `${counted(position + 1, "link")} can cut off ${counted(outage.size, "node")}${load}`;
}

/**
 * Shows an outage on the stage.
 * @param {number} position
 */
function showOutage(position) {
  clearLookUp();
  markRow(document.querySelectorAll("#trade-off [role=button]")[position]);
  const view = viewOf(failureOf(outages[position]));
  const none = `The search found no ${counted(position + 1, "link")} that would cut off a node.`;
  jumpToView(view, isEmpty(view.failure) ? [none] : consequence(view));
}

class TradeOffChart {
  top = 20;
  bottom = 170;

  constructor() {
    const { canvas, width } = picture("trade-off", this.bottom + 38, "What each number of links can cut off");
    canvas.setAttribute("role", "group");
    this.canvas = canvas;
    this.slotWidth = Math.min(90, width / outages.length);
    this.worst = Number(outages[outages.length - 1].load);
    /** A figure above a bar must start to the right of this, or it would run into the one before. */
    this.freeFrom = 0;
  }

  draw() {
    for (const position of outages.keys()) {
      this.canvas.append(this.bar(position));
    }
    const middle = (this.slotWidth * outages.length) / 2;
    const caption = { x: Math.max(40, middle), y: this.bottom + 34, "text-anchor": "middle", class: "note" };
    this.canvas.append(svg("text", caption, "failed links"));
  }

  /** @param {number} position */
  bar(position) {
    const { top, bottom, slotWidth } = this;
    const left = position * slotWidth;
    const height = Math.max(1, ((bottom - top) * Number(outages[position].load)) / this.worst);
    const isNumbered = slotWidth > 20 || position === 0 || position % 5 === 4;
    const below = { x: left + slotWidth / 2, y: bottom + 16, "text-anchor": "middle", class: "note" };

    const bar = svg(
      "g",
      { role: "button", tabindex: 0 },
      tooltip(outageInWords(position)),
      svg("rect", { class: "slot", x: left, y: 0, width: slotWidth, height: bottom + 20 }),
      svg("rect", { class: "column", x: left + 0.12 * slotWidth, y: bottom - height, width: 0.76 * slotWidth, height }),
      svg("text", below, isNumbered ? String(position + 1) : ""),
      this.figure(position, { x: left + slotWidth / 2, y: bottom - height - 5 }),
    );
    bar.onclick = () => {
      showOutage(position);
      byId("stage").scrollIntoView({ behavior: "smooth", block: "nearest" });
    };
    bar.onkeydown = (event) => {
      if (event.key === "Enter") bar.dispatchEvent(new Event("click"));
    };
    return bar;
  }

  /**
   * Writes the figure of a bar that is higher than the one before, if there is room.
   * @param {number} position
   * @param {Point} at
   */
  figure(position, at) {
    const text = harmInBrief(outages[position]);
    const halfWidth = textWidth(text, "normal") / 2;
    const x = clamp(at.x, halfWidth, this.slotWidth * outages.length - halfWidth);
    const isNew = position === 0 || outages[position].load !== outages[position - 1].load;
    if (!isNew || x - halfWidth < this.freeFrom) return "";
    this.freeFrom = x + halfWidth + 4;
    return svg("text", { x, y: at.y, "text-anchor": "middle", class: "label" }, text);
  }
}

function showTradeOff() {
  const hasHarm = outages.some((outage) => outage.load !== "0");
  if (!hasHarm) {
    const links = counted(outages.length, "link");
    byId("trade-off").append(html("p", "none", `The search found no way for ${links} or fewer to cut anything off.`));
    return;
  }
  new TradeOffChart().draw();
  onResize(() => new TradeOffChart().draw());
}

if (outages.length > 0) {
  showTradeOff();
} else {
  byId("few-links").hidden = true;
}
