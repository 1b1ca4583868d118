// What each position of the slider shows: a view has layers, and up to three lines of text.

const scene = JSON.parse(document.getElementById("scene").textContent);

function unpack(text, Kind = Int32Array) {
  const characters = atob(text), bytes = new Uint8Array(characters.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = characters.charCodeAt(i);
  return new Kind(bytes.buffer);
}

const unpackEach = (layers) => Object.fromEntries(Object.entries(layers).map(([name, own]) => [name, unpack(own)]));
const edges = unpack(scene.edges), bends = scene.bends && unpack(scene.bends);
const endsOf = (edge) => [edges[2 * edge], edges[2 * edge + 1]];
const nodesOf = (code) => (code & 1 ? [code >> 1] : endsOf(code >> 1));
const labelOf = (labels, index) => (typeof labels === "number" ? String(labels + index) : labels[index]);
const nodeLabel = (node) => labelOf(scene.nodeLabels, node);
// Rounds as `amount` in report/digest.py does.
const amount = (value, unit) =>
  `${value.toLocaleString("en-US", Math.abs(value) >= 100 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 3 })} ${unit}`.trim();

// The twin of `Drawing.lines`: two points for each straight piece of these edges.
function linesOf(ids) {
  const lines = new Int32Array(2 * ids.reduce((sum, id) => sum + (bends ? bends[id + 1] - bends[id] : 0), ids.length));
  let used = 0;
  for (const id of ids) {
    lines[used++] = edges[2 * id];
    if (bends) for (let bend = bends[id]; bend < bends[id + 1]; bend++) lines[used++] = lines[used++] = bend;
    lines[used++] = edges[2 * id + 1];
  }
  return lines;
}

// A few failed edges would be lost among the others, and so each gets a cross on its middle piece.
const MOST_MARKED = 300;
function middlePiece(code) {
  const pieces = linesOf([code >> 1]), first = 2 * (pieces.length >> 2);
  return [pieces[first], pieces[first + 1]];
}

function describeOutage(code) {
  if (code & 1) return `node ${nodeLabel(code >> 1)}`;
  const ends = endsOf(code >> 1).map(nodeLabel).join(" -- ");
  return `edge ${scene.edgeLabels === null ? ends : `${labelOf(scene.edgeLabels, code >> 1)} (${ends})`}`;
}

// Draws a view of the intact network by severity, in place of its bridges and articulation points.
function shader({ title, unit, layers, nodes, values, worst, worstTitle }) {
  const classes = unpackEach(layers), shaded = unpack(nodes), severities = unpack(values, Float32Array);
  return (view) => {
    const { layers: own, describe } = view;
    view.layers = { ...own, plain_bridge: own.bridge, bridge: [], articulation_point: [], ...classes };
    view.keyTitle = title;
    if (worst.length) view.labels = [[nodesOf(worst[0])[0], `${worstTitle}${worst.length > 1 ? " set" : `: ${describeOutage(worst[0])}`}`]];
    view.describe = (node) => {
      const severity = severities[shaded.indexOf(node)];
      return [...describe(node), ...(severity ? [`${title.toLowerCase()} ${amount(severity, unit)}`] : [])];
    };
  };
}

function timelineViews(timeline) {
  const { bounds, steps, opening, caption, sources, watches, unit, clock } = timeline;
  const codes = unpack(timeline.outages), repairs = unpack(timeline.repairs, Uint8Array);
  const inactive = unpack(timeline.inactive).map((edge) => 2 * edge);
  const weights = timeline.weights && unpack(timeline.weights, Float64Array);
  const network = new Outages(scene.numNodes, edges, sources, inactive), shade = shader(scene.shading);

  // The twin of `Timeline.at`.
  function outAfter(events) {
    if (!repairs.length) return inactive.length ? [...inactive, ...events] : events;
    const out = new Set(inactive);
    events.forEach((code, i) => (repairs[i] ? out.delete(code) : out.add(code)));
    return [...out];
  }

  function countsLine({ counts: { components, largest, bridges, points, cutOff, supplied }, layers }) {
    const line = Object.entries({
      Components: components, Largest: largest, Bridges: bridges, "Articulation points": points,
      ...(sources.length ? { Supplied: supplied } : {}), "Cut off": cutOff,
    }).map(([name, count]) => `${name}: ${thousands(count)}`);
    const weight = weights && layers.cut_off_node.reduce((sum, node) => sum + weights[node], 0);
    if (weights && cutOff) line.push(`${line.pop()} (${amount(weight, unit || "by weight")})`);
    return line;
  }

  // With `weakPoint`, step 0 shows what the loss of that one outage would do.
  function at(step, weakPoint) {
    const span = bounds ? [bounds[step - 1] ?? 0, bounds[step]] : [Math.max(step - 1, 0), step];
    const latest = weakPoint ?? codes.subarray(...span), isRepair = Boolean(repairs[step - 1]);
    const out = bounds || weakPoint ? [...inactive, ...latest] : outAfter(codes.subarray(0, step));
    const view = network.view(out, linesOf);
    const events = (weakPoint ? [] : watches).map((watch) => watch.events.findLast((event) => event.step <= step));
    Object.assign(view.layers, {
      failed_mark: out.length > MOST_MARKED ? [] : [...out].filter((code) => !(code & 1)).flatMap(middlePiece),
      watched: watches.flatMap((watch) => watch.nodes),
      hinge_node: events.map((event) => event.node).filter((node) => node !== null),
      hinge_edge: linesOf(events.map((event) => event.edge).filter((edge) => edge !== null)),
      [isRepair ? "repaired" : "latest"]: [...latest].flatMap(nodesOf),
    });
    const where = `${bounds ? "Rank" : "Step"} ${thousands(step)} of ${thousands(steps)}${clock?.labels[step] ? `, at ${clock.labels[step]}` : ""}`;
    const what = [...latest].map(describeOutage).join(", ");
    view.caption = step ? `${where}: ${what} ${isRepair ? "repaired" : "failed"}` : weakPoint ? `Without ${what}` : "The intact network";
    view.counts = countsLine(view);
    view.story = [caption, ...events.map((event) => `Since step ${thousands(event.step)}: ${event.text}`)].join("\n").trim();
    view.focus = [...latest].flatMap(nodesOf);
    // A single outage is seen with all that it cuts off.
    if (bounds || weakPoint) view.focus = view.focus.concat(view.layers.cut_off_node.filter((node) => !wasCutOff.has(node)));
    return view;
  }
  const wasCutOff = new Set(sources.length ? network.view(inactive, linesOf).layers.cut_off_node : []);
  return { last: steps, opening, at, shade, places: clock && unpack(clock.places, Float64Array) };
}

function frameViews(frames) {
  const everyLine = linesOf(Array.from({ length: edges.length / 2 }, (_, id) => id));
  function at(step) {
    const { title, layers, backdrop } = frames[step];
    return { caption: title, layers: { ...unpackEach(layers), backdrop: backdrop ? everyLine : [] }, counts: [], describe: () => [] };
  }
  return { last: frames.length - 1, opening: 0, at };
}

const views = scene.timeline ? timelineViews(scene.timeline) : frameViews(scene.frames);

// Where a step lies along the slider and the charts, from 0 to 1: by its time if there is a clock.
const placeOf = (step) => (views.places ? views.places[step] : step / (views.last || 1));
const stepAt = (place) =>
  views.places ? Math.max(0, place > 0 ? views.places.findLastIndex((own) => own <= place) : 0) : Math.round(place * views.last);
