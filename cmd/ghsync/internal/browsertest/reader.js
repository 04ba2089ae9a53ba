// The reader runs at the end of the page. It takes the steps, and sends what it has seen to the frame.

const seen = {
  Errors: errors,
  Steps: [],
  Text: document.body.innerText,
  Cells: document.querySelectorAll(".strip i").length,
};

function inspectPage() {
  seen.Broken ||= /NaN|undefined|Infinity/.test(document.querySelector("main").innerHTML);
  seen.Overflow ||= document.documentElement.scrollWidth > window.innerWidth;
}

function fillIn(fields) {
  for (const field of fields) {
    document.querySelector(field.Selector).value = field.Text;
  }
  document.querySelector(fields.at(-1).Selector).dispatchEvent(new Event("input"));
}

function clickMap(names) {
  const points = names.map((name) => stageMap.view.pointOf(result.shown.indexOf(name)));
  const corner = stageMap.frame.getBoundingClientRect();
  const clientX = corner.left + mean(points.map((point) => point.x));
  const clientY = corner.top + mean(points.map((point) => point.y));
  for (const type of ["pointerdown", "pointerup"]) {
    stageMap.canvas.dispatchEvent(new PointerEvent(type, { clientX, clientY, bubbles: true }));
  }
}

function takeStep(step) {
  if (step.Fill) fillIn(step.Fill);
  for (const selector of step.Click ?? []) {
    const element = document.querySelector(selector);
    if (!element) throw new Error(`there is no ${selector} to click`);
    element.dispatchEvent(new MouseEvent("click", { bubbles: true }));
  }
  if (step.ClickMap) clickMap(step.ClickMap);
  inspectPage();
  if (!step.Read) return [];
  return Array.from(document.querySelectorAll(step.Read), (element) => element.textContent || element.value);
}

try {
  inspectPage();
  for (const step of steps ?? []) {
    seen.Steps.push(takeStep(step));
  }
} catch (error) {
  errors.push(String(error));
}
seen.Background = getComputedStyle(document.body).backgroundColor;
seen.Markup = document.querySelectorAll("img, .kicker b").length;
parent.postMessage(JSON.stringify(seen), "*");
