// Wires the map to its slider, key and pointer, and to the charts and tables beside it.
// Labels reach the page only as textContent or as canvas text.

const byId = (id) => document.getElementById(id);
const scene = JSON.parse(byId("scene").textContent);
const thousands = (number) => number.toLocaleString("en-US");

function unpack(text, Kind = Int32Array) {
  const characters = atob(text), bytes = new Uint8Array(characters.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = characters.charCodeAt(i);
  return new Kind(bytes.buffer);
}

const edges = unpack(scene.edges);
const endsOf = (edge) => [edges[2 * edge], edges[2 * edge + 1]];
const nodesOf = (code) => (code & 1 ? [code >> 1] : endsOf(code >> 1));
const labelOf = (labels, index) => (typeof labels === "number" ? String(labels + index) : labels[index]);
const nodeLabel = (node) => labelOf(scene.nodeLabels, node);

function describeOutage(code) {
  if (code & 1) return `node ${nodeLabel(code >> 1)}`;
  const ends = endsOf(code >> 1).map(nodeLabel).join(" -- ");
  return `edge ${scene.edgeLabels === null ? ends : `${labelOf(scene.edgeLabels, code >> 1)} (${ends})`}`;
}

// A view is what one position of the slider shows: layers, and up to three lines of text.
function timelineViews({ outages, bounds, steps, opening, caption, sources, watches }) {
  const codes = unpack(outages), network = new Outages(scene.numNodes, edges, sources);
  // With `weakPoint`, step 0 shows what the loss of that one outage would do.
  function at(step, weakPoint) {
    const span = bounds ? [bounds[step - 1] ?? 0, bounds[step]] : [Math.max(step - 1, 0), step];
    const latest = weakPoint ?? codes.subarray(...span);
    const view = network.view(bounds || weakPoint ? latest : codes.subarray(0, step));
    const events = (weakPoint ? [] : watches).map((watch) => watch.events.findLast((event) => event.step <= step));
    Object.assign(view.layers, {
      watched: watches.flatMap((watch) => watch.pair),
      hinge_node: events.map((event) => event.node).filter((node) => node !== null),
      hinge_edge: events.flatMap((event) => (event.edge === null ? [] : endsOf(event.edge))),
      latest: [...latest].flatMap(nodesOf),
    });
    const { components, largest, bridges, points, cutOff } = view.counts;
    const where = `${bounds ? "Rank" : "Step"} ${thousands(step)} of ${thousands(steps)}`;
    const what = [...latest].map(describeOutage).join(", ");
    view.caption = step ? `${where}: ${what} failed` : weakPoint ? `Without ${what}` : "The intact network";
    view.counts = Object.entries({
      Components: components, Largest: largest, Bridges: bridges, "Articulation points": points, "Cut off": cutOff,
    }).map(([name, count]) => `${name}: ${thousands(count)}`).join(" \u00b7 ");
    view.story = [caption, ...events.map((event) => `Since step ${thousands(event.step)}: ${event.text}`)].join("\n").trim();
    return view;
  }
  return { last: steps, opening, at };
}

function frameViews(frames) {
  function at(step) {
    const { title, layers, backdrop } = frames[step];
    const unpacked = Object.fromEntries(Object.entries(layers).map(([name, own]) => [name, unpack(own)]));
    return { caption: title, layers: { ...unpacked, backdrop: backdrop ? edges : [] }, describe: () => [] };
  }
  return { last: frames.length - 1, opening: 0, at };
}

const views = scene.timeline ? timelineViews(scene.timeline) : frameViews(scene.frames);
const canvas = byId("map"), slider = byId("step"), tip = byId("tip");
const map = new MapCanvas(canvas, unpack(scene.positions, Float32Array), scene.numNodes, scene.styles);
let view, playing = 0;

// One entry for each label that has been on the map; its box hides or shows those layers.
const keyEntries = new Map();
for (const style of Object.values(scene.styles)) {
  if (keyEntries.has(style.label)) continue;
  const [entry, box, sample] = ["label", "input", "canvas"].map((tag) => document.createElement(tag));
  Object.assign(box, { type: "checkbox", checked: true });
  box.onchange = () => (map.hidden[box.checked ? "delete" : "add"](style.label), map.redraw());
  entry.append(box, sample, style.label);
  entry.hidden = true;
  byId("key").append(entry);
  keyEntries.set(style.label, { entry, sample });
}

function revealInKey(style) {
  const { entry, sample } = keyEntries.get(style.label);
  if (!entry.hidden) return;
  entry.hidden = false;
  sample.width = sample.height = 44;
  const context = sample.getContext("2d");
  context.scale(2, 2);
  paint(context, style, style.size + 0.5, () => {
    if (isLine(style)) context.moveTo(1, 11), context.lineTo(21, 11);
    else traceMarker(context, style.shape, 11, 11, Math.min(style.size + 2, 7));
  });
}

function show(step, weakPoint) {
  slider.value = step = Math.min(Math.max(Math.round(step), 0), views.last);
  view = views.at(step, weakPoint);
  for (const id of ["caption", "counts", "story"]) byId(id).textContent = view[id] ?? "";
  for (const [name, items] of Object.entries(view.layers)) if (items.length) revealInKey(scene.styles[name]);
  for (const cursor of document.querySelectorAll(".cursor")) {
    const { left, right } = cursor.dataset;
    cursor.setAttribute("transform", `translate(${+left + ((right - left) * step) / views.last})`);
    cursor.setAttribute("visibility", "visible");
  }
  map.layers = view.layers;
  map.labels = (view.layers.watched ?? []).map((node) => [node, nodeLabel(node)]);
  map.redraw();
}

function pause() {
  clearInterval(playing);
  playing = 0;
  byId("play").textContent = "Play";
}

function jumpTo(step) {
  pause();
  show(step);
}

byId("play").onclick = () => {
  if (playing) return pause();
  if (+slider.value === views.last) show(0);
  byId("play").textContent = "Pause";
  const isSlow = views.last < 30 || scene.timeline?.bounds;
  const stride = isSlow ? 1 : Math.ceil(views.last / 150);
  playing = setInterval(() => (+slider.value < views.last ? show(+slider.value + stride) : pause()), isSlow ? 700 : 100);
};
byId("back").onclick = () => jumpTo(+slider.value - 1);
byId("forth").onclick = () => jumpTo(+slider.value + 1);
slider.oninput = () => jumpTo(+slider.value);
byId("zoom-in").onclick = () => map.zoomBy(2);
byId("zoom-out").onclick = () => map.zoomBy(0.5);
byId("zoom-fit").onclick = () => map.fit();

canvas.addEventListener("wheel", (event) => {
  event.preventDefault();
  map.zoomBy(Math.exp(-event.deltaY / (event.deltaMode ? 12 : 400)), event.offsetX, event.offsetY);
}, { passive: false });
let grip = null;
canvas.onpointerdown = (event) => ((grip = event), canvas.setPointerCapture(event.pointerId));
canvas.onpointerup = canvas.onpointercancel = () => (grip = null);
canvas.onpointerleave = () => (tip.hidden = true);
canvas.onpointermove = (event) => {
  if (grip) map.pan(event.clientX - grip.clientX, event.clientY - grip.clientY), (grip = event);
  const node = grip ? -1 : map.nodeNear(event.offsetX, event.offsetY);
  tip.hidden = node < 0;
  if (tip.hidden) return;
  tip.textContent = [nodeLabel(node), ...view.describe(node)].join(" \u00b7 ");
  tip.style.left = `${Math.min(event.offsetX + 14, canvas.clientWidth - tip.offsetWidth)}px`;
  tip.style.top = `${event.offsetY + 14}px`;
};
canvas.onkeydown = (event) => {
  const move = { ArrowLeft: [60, 0], ArrowRight: [-60, 0], ArrowUp: [0, 60], ArrowDown: [0, -60] }[event.key];
  if (move) event.preventDefault(), map.pan(...move);
};

for (const cursor of document.querySelectorAll(".cursor")) {
  const chart = cursor.ownerSVGElement, { left, right } = cursor.dataset;
  chart.onclick = (event) => {
    const { x } = new DOMPoint(event.clientX, event.clientY).matrixTransform(chart.getScreenCTM().inverse());
    jumpTo(((x - left) / (right - left)) * views.last);
  };
}

function showWeakPoint(code) {
  pause();
  show(0, [code]);
  const nodes = (map.layers.latest = nodesOf(code));
  map.labels.push([nodes[0], describeOutage(code)]);
  map.goTo(nodes[0]);
}

for (const row of document.querySelectorAll("tr[tabindex]")) {
  const { step, node, edge } = row.dataset;
  row.onclick = () => (step ? jumpTo(+step) : showWeakPoint(node ? 2 * node + 1 : 2 * edge));
  row.onkeydown = (event) => event.key === "Enter" && row.onclick();
}

slider.max = views.last;
byId("controls").hidden = views.last === 0;
show(views.opening);
