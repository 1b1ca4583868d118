// Wires the map to its slider, key and pointer, and to the charts and tables around it.
// Labels reach the page only as textContent or as canvas text.

const byId = (id) => document.getElementById(id);
const canvas = byId("map"), slider = byId("step"), tip = byId("tip");
const map = new MapCanvas(canvas, unpack(scene.positions, Float32Array), scene.numNodes, scene.styles);
const CLOCK_TICKS = 2000; // of a slider that goes over time
let view, shownStep = 0, playing = 0;

// One entry for each label; its box hides or shows those layers.
const keyEntries = new Map();
for (const [name, style] of Object.entries(scene.styles)) {
  if (keyEntries.has(style.label)) continue;
  const [entry, box, sample] = ["label", "input", "canvas"].map((tag) => document.createElement(tag));
  Object.assign(box, { type: "checkbox", checked: true });
  box.onchange = () => (map.hidden[box.checked ? "delete" : "add"](style.label), map.redraw());
  entry.append(box, sample, style.label);
  byId(name.startsWith("severe") ? "scale" : "key").append(entry);
  keyEntries.set(style.label, { entry, sample });
}

function updateKey() {
  for (const { entry } of keyEntries.values()) entry.hidden = true;
  for (const [name, style] of Object.entries(scene.styles)) {
    const { entry, sample } = keyEntries.get(style.label);
    if (!view.layers[name]?.length) continue;
    if (entry.hidden) sample.width = sample.height = 44; // which clears it
    entry.hidden = false;
    const context = sample.getContext("2d");
    context.setTransform(2, 0, 0, 2, 0, 0);
    paint(context, style, style.size + 0.5, () => {
      if (isLine(style)) context.moveTo(1, 11), context.lineTo(21, 11);
      else traceMarker(context, style.shape, 11, 11, style.shape === "cut" ? 4 : Math.min(style.size + 2, 7));
    });
  }
  byId("scale").hidden = !byId("scale").querySelector("label:not([hidden])");
  byId("scale-title").textContent = `${view.keyTitle}:`;
}

function show(step, weakPoint) {
  shownStep = step = Math.min(Math.max(step, 0), views.last);
  view = views.at(step, weakPoint);
  if (step === 0 && !weakPoint) views.shade?.(view);
  for (const id of ["caption", "story"]) byId(id).textContent = view[id] ?? "";
  const counts = view.counts.map((textContent) => Object.assign(document.createElement("span"), { textContent }));
  byId("counts").replaceChildren(...counts.flatMap((span) => [" \u00b7 ", span]).slice(1));
  slider.setAttribute("aria-valuetext", view.caption);
  byId("intact").hidden = !weakPoint;
  updateKey();
  for (const cursor of document.querySelectorAll(".cursor")) {
    const { left, right } = cursor.dataset;
    cursor.setAttribute("transform", `translate(${+left + (right - left) * placeOf(step)})`);
    cursor.setAttribute("visibility", "visible");
  }
  document.querySelector("tr.chosen")?.classList.remove("chosen");
  map.layers = view.layers;
  map.labels = (view.layers.watched ?? []).map((node) => [node, nodeLabel(node)]).concat(view.labels ?? []);
  map.redraw();
}

function pause() {
  clearInterval(playing);
  playing = 0;
  byId("play").textContent = "Play";
}

function jumpTo(step, weakPoint) {
  pause();
  show(step, weakPoint);
  slider.value = Math.ceil(placeOf(shownStep) * slider.max - 1e-6);
}

function followSlider() {
  const step = stepAt(slider.value / slider.max);
  if (step !== shownStep || !playing) show(step);
}

byId("play").onclick = () => {
  if (playing) return pause();
  if (shownStep === views.last) jumpTo(0);
  byId("play").textContent = "Pause";
  const isSlow = slider.max < 30 || scene.timeline?.bounds;
  playing = setInterval(() => {
    if (+slider.value === +slider.max) return pause();
    slider.valueAsNumber += isSlow ? 1 : Math.ceil(slider.max / 150);
    followSlider();
  }, isSlow ? 700 : 100);
};
byId("back").onclick = () => jumpTo(shownStep - 1);
byId("forth").onclick = () => jumpTo(shownStep + 1);
byId("intact").onclick = () => (jumpTo(0), map.fit());
slider.oninput = () => (pause(), followSlider());
slider.onkeydown = (event) => {
  const move = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
  if (move) event.preventDefault(), jumpTo(shownStep + move);
};
byId("zoom-in").onclick = () => map.zoomBy(2);
byId("zoom-out").onclick = () => map.zoomBy(0.5);
byId("zoom-fit").onclick = () => map.fit();

// The wheel scrolls the page until the map has been clicked.
canvas.addEventListener("wheel", (event) => {
  if (!event.ctrlKey && document.activeElement !== canvas) return;
  event.preventDefault();
  map.zoomBy(Math.exp(-event.deltaY / (event.deltaMode ? 12 : 400)), event.offsetX, event.offsetY);
}, { passive: false });

function pointAt({ offsetX: x, offsetY: y }) {
  const node = map.nodeNear(x, y);
  tip.hidden = node < 0;
  if (tip.hidden) return;
  tip.textContent = [nodeLabel(node), ...view.describe(node)].join(" \u00b7 ");
  tip.style.left = "0";
  tip.style.left = `${Math.min(x + 14, canvas.clientWidth - tip.offsetWidth - 1)}px`;
  tip.style.top = `${y + 14}px`;
}

// One pointer pans, and two pinch.
const grips = new Map();
canvas.onpointerdown = (event) => (grips.set(event.pointerId, event), canvas.setPointerCapture(event.pointerId), pointAt(event));
canvas.onpointerup = canvas.onpointercancel = (event) => grips.delete(event.pointerId);
canvas.onpointerleave = (event) => (tip.hidden ||= event.pointerType === "mouse");
canvas.onpointermove = (event) => {
  const before = grips.get(event.pointerId), other = [...grips.values()].find((grip) => grip !== before);
  if (!before) return pointAt(event);
  const gap = (grip) => Math.hypot(grip.clientX - other.clientX, grip.clientY - other.clientY) || 1;
  if (other) map.zoomBy(gap(event) / gap(before));
  else map.pan(event.clientX - before.clientX, event.clientY - before.clientY);
  grips.set(event.pointerId, event);
  tip.hidden = true;
};
canvas.onkeydown = (event) => {
  const move = { ArrowLeft: [60, 0], ArrowRight: [-60, 0], ArrowUp: [0, 60], ArrowDown: [0, -60] }[event.key];
  if (move) event.preventDefault(), map.pan(...move);
};

for (const cursor of document.querySelectorAll(".cursor")) {
  const chart = cursor.ownerSVGElement, { left, right } = cursor.dataset;
  chart.onclick = (event) => {
    const { x } = new DOMPoint(event.clientX, event.clientY).matrixTransform(chart.getScreenCTM().inverse());
    jumpTo(stepAt((x - left) / (right - left)));
  };
}

function showRow({ target }) {
  const row = target.closest("tr[tabindex]");
  if (!row || String(getSelection())) return;
  const { step, node, edge } = row.dataset, code = node ? 2 * node + 1 : 2 * edge;
  if (step) jumpTo(+step);
  else jumpTo(0, [code]), map.labels.push([nodesOf(code)[0], describeOutage(code)]);
  row.classList.add("chosen");
  map.frame(view.focus ?? []);
  canvas.scrollIntoView({ block: "nearest" });
}

for (const body of document.querySelectorAll("tbody")) {
  body.onclick = showRow;
  body.onkeydown = (event) => event.key === "Enter" && event.target.matches("tr") && showRow(event);
}

slider.max = views.places ? CLOCK_TICKS : views.last;
byId("controls").hidden = views.last === 0;
jumpTo(views.opening);
