// Draws layers of lines and markers on a canvas that pans and zooms.

const LANDMARK_SIZE = 5; // a layer of this size or more stands out, however crowded the view
const ROOMY_LANDMARKS = 80;
const ROOMY_NODES = 2500; // with more in view, lines get thinner and markers smaller
const CROWDED_NODES = 15000; // with more in view, single pixels are set, which is far quicker
const POINTER = { shape: "ring", color: "#1a1a1a" }; // around a node that is named

const isLine = (style) => style.shape === "line" || style.shape === "dashed";
const isHollow = (style) => ["ring", "triangle", "frame", "cut"].includes(style.shape);

function traceMarker(context, shape, x, y, r) {
  if (shape === "square" || shape === "frame") return context.rect(x - r, y - r, 2 * r, 2 * r);
  if (shape === "cross" || shape === "cut") {
    for (const side of [-r, r]) context.moveTo(x - r, y - side), context.lineTo(x + r, y + side);
  } else if (shape === "triangle") {
    context.moveTo(x, y - 1.3 * r), context.lineTo(x + 1.15 * r, y + 0.7 * r), context.lineTo(x - 1.15 * r, y + 0.7 * r);
    context.closePath();
  } else if (shape === "diamond") {
    context.moveTo(x - r, y), context.lineTo(x, y - r), context.lineTo(x + r, y), context.lineTo(x, y + r);
  } else {
    context.moveTo(x + r, y), context.arc(x, y, r, 0, 2 * Math.PI);
  }
}

// `trace` adds the shapes to the context's path.
function paint(context, style, size, trace) {
  context.strokeStyle = context.fillStyle = style.color;
  context.lineWidth = isLine(style) ? size : isHollow(style) ? Math.min(2.5, size / 1.8) : 1;
  context.setLineDash(style.shape === "dashed" ? [4, 2] : []);
  context.beginPath();
  trace();
  if (isLine(style) || isHollow(style) || style.shape === "cross") context.stroke();
  else context.fill();
}

class MapCanvas {
  constructor(canvas, positions, numNodes, styles) {
    Object.assign(this, { canvas, positions, numNodes, styles });
    this.layers = {};
    this.labels = [];
    this.hidden = new Set();
    this.x = new Float32Array(positions.length / 2);
    this.y = new Float32Array(positions.length / 2);
    this.extent = [1e-6, 1e-6];
    positions.forEach((value, i) => value > this.extent[i & 1] && (this.extent[i & 1] = value));
    this.fit();
    new ResizeObserver(() => this.redraw()).observe(canvas);
  }

  fit() {
    this.centre = this.extent.map((side) => side / 2);
    this.zoom = 1;
    this.redraw();
  }

  // Pixels for one unit of position.
  get scale() {
    const { clientWidth, clientHeight } = this.canvas;
    return this.zoom * Math.min((clientWidth - 30) / this.extent[0], (clientHeight - 30) / this.extent[1]);
  }

  pan(dx, dy) {
    this.centre = [this.centre[0] - dx / this.scale, this.centre[1] + dy / this.scale];
    this.redraw();
  }

  // The point under the pixel (x, y) stays there.
  zoomBy(factor, x = this.canvas.clientWidth / 2, y = this.canvas.clientHeight / 2) {
    const dx = this.canvas.clientWidth / 2 - x, dy = this.canvas.clientHeight / 2 - y;
    this.pan(dx, dy);
    this.zoom = Math.min(Math.max(this.zoom * factor, 0.5), 20000);
    this.pan(-dx, -dy);
  }

  // Shows these nodes, and enough around them to tell where they are.
  frame(nodes) {
    const known = nodes.filter((node) => !Number.isNaN(this.positions[2 * node]));
    if (!known.length) return;
    const spans = [0, 1].map((axis) => {
      const values = known.map((node) => this.positions[2 * node + axis]);
      return [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
    });
    const room = [this.canvas.clientWidth, this.canvas.clientHeight], whole = this.scale / this.zoom;
    const fitting = Math.min(...spans.map(([low, high], axis) => (0.6 * room[axis]) / (whole * (high - low))));
    const zoom = Math.min(fitting, Math.sqrt(this.numNodes / 60));
    if (zoom < 1.3) return this.fit();
    this.centre = spans.map(([low, high]) => (low + high) / 2);
    this.zoom = zoom;
    this.redraw();
  }

  nodeNear(x, y) {
    let best = -1, least = 12 ** 2;
    for (let node = 0; node < this.numNodes; node++) {
      const distance = (this.x[node] - x) ** 2 + (this.y[node] - y) ** 2;
      if (distance < least) (best = node), (least = distance);
    }
    return best;
  }

  redraw() {
    this.pending ||= requestAnimationFrame(() => ((this.pending = 0), this.draw()));
  }

  draw() {
    const { canvas, positions, x, y, scale } = this;
    const width = canvas.clientWidth, height = canvas.clientHeight;
    const [centreX, centreY] = this.centre;
    canvas.classList.toggle("zoomed", this.zoom > 1); // until then, a finger scrolls the page
    let inView = 0;
    for (let i = 0; i < x.length; i++) {
      x[i] = width / 2 + (positions[2 * i] - centreX) * scale;
      y[i] = height / 2 - (positions[2 * i + 1] - centreY) * scale;
      if (i < this.numNodes && x[i] >= 0 && x[i] < width && y[i] >= 0 && y[i] < height) inView++;
    }
    const ratio = window.devicePixelRatio || 1;
    canvas.width = Math.max(1, Math.round(width * ratio));
    canvas.height = Math.max(1, Math.round(height * ratio));
    const context = canvas.getContext("2d");
    const shown = Object.entries(this.styles)
      .filter(([name, style]) => this.layers[name]?.length && !this.hidden.has(style.label))
      .map(([name, style]) => [style, this.layers[name]]);
    const isLandmark = ([style, items]) => style.size >= LANDMARK_SIZE && items.length < 2000;
    const crowded = inView > CROWDED_NODES || this.strokeLength(shown, width, height) > 2e6;
    if (crowded) this.setPixels(context, ratio, shown.filter((layer) => !isLandmark(layer)), inView);
    context.scale(ratio, ratio);
    // A phone's map is crowded sooner. Landmarks shrink only when many of them are in view.
    const room = Math.min(1, (Math.min(width, height) / 600) ** 2);
    const thinning = (roomy, count) => Math.min(1.3, Math.max(0.4, Math.sqrt((room * roomy) / (count + 1))));
    for (const layer of shown) {
      const [style, items] = layer;
      if (crowded && !isLandmark(layer)) continue;
      const seen = () => items.reduce((count, point) => count + this.mayCross(point, point, width, height), 0);
      const factor = isLandmark(layer) ? Math.min(1, thinning(ROOMY_LANDMARKS, seen())) : thinning(ROOMY_NODES, inView);
      this.stroke(context, style, items, style.size * factor, width, height);
    }
    context.font = "600 14px system-ui, sans-serif";
    for (const [node, text] of this.labels) {
      if (!this.mayCross(node, node, width, height)) continue;
      paint(context, POINTER, 3, () => traceMarker(context, POINTER.shape, x[node], y[node], 8));
      Object.assign(context, { lineWidth: 4, lineJoin: "round", strokeStyle: "white" });
      const left = Math.max(2, Math.min(x[node] + 12, width - context.measureText(text).width - 2));
      const place = [left, Math.max(y[node] - 9, Math.min(y[node] + 20, 14))];
      context.strokeText(text, ...place);
      context.fillText(text, ...place);
    }
  }

  // False also where a position is unknown.
  mayCross(u, v, width, height) {
    const { x, y } = this;
    return Math.max(x[u], x[v]) >= -15 && Math.min(x[u], x[v]) <= width + 15 &&
      Math.max(y[u], y[v]) >= -15 && Math.min(y[u], y[v]) <= height + 15;
  }

  // About how many pixels of line are in view: few nodes can have many long edges.
  strokeLength(layers, width, height) {
    let total = 0;
    for (const [style, items] of layers) {
      for (let i = 0; isLine(style) && i < items.length; i += 2) {
        const u = items[i], v = items[i + 1];
        if (!this.mayCross(u, v, width, height)) continue;
        total += Math.min(width, Math.abs(this.x[u] - this.x[v]) + Math.abs(this.y[u] - this.y[v]));
      }
    }
    return total;
  }

  stroke(context, style, items, size, width, height) {
    const { x, y } = this, stride = isLine(style) || style.shape === "cut" ? 2 : 1;
    // A browser is slow on one huge path.
    for (let first = 0; first < items.length; first += 500) {
      paint(context, style, size, () => {
        for (let i = first; i < Math.min(first + 500, items.length); i += stride) {
          const u = items[i], v = items[i + stride - 1];
          if (!this.mayCross(u, v, width, height)) continue;
          if (isLine(style)) context.moveTo(x[u], y[u]), context.lineTo(x[v], y[v]);
          else traceMarker(context, style.shape, (x[u] + x[v]) / 2, (y[u] + y[v]) / 2, size);
        }
      });
    }
  }

  setPixels(context, ratio, layers, inView) {
    const { width, height } = this.canvas, { x, y } = this;
    const image = context.createImageData(width, height), pixels = new Uint32Array(image.data.buffer);
    const dot = Math.sqrt((width * height) / (inView + 1)) > 5 ? 2 : 1;
    for (const [style, items] of layers) {
      const channels = [1, 3, 5].map((at) => parseInt(style.color.slice(at, at + 2), 16));
      // Plain edges fill whole areas here, and are faded so that the rest stands out.
      const color = new Uint32Array(Uint8Array.of(...channels, style.size > 1 ? 255 : 130).buffer)[0];
      const stride = isLine(style) ? 2 : 1, thickness = stride === 1 || style.size >= 2 ? dot : 1;
      for (let i = 0; i < items.length; i += stride) {
        const u = items[i], v = items[i + stride - 1];
        if (!this.mayCross(u, v, width / ratio, height / ratio)) continue;
        const left = x[u] * ratio, top = y[u] * ratio, dx = x[v] * ratio - left, dy = y[v] * ratio - top;
        const steps = Math.ceil(Math.max(Math.abs(dx), Math.abs(dy), 1e-9));
        // Only the steps that lie over the canvas along the line's longer side.
        const [start, change, limit] = Math.abs(dx) > Math.abs(dy) ? [left, dx, width] : [top, dy, height];
        const enter = (-start / change) * steps, leave = ((limit - start) / change) * steps;
        const first = steps > 1 ? Math.max(0, Math.floor(Math.min(enter, leave))) : 0;
        const last = steps > 1 ? Math.min(steps, Math.max(enter, leave)) : 1;
        for (let step = first; step <= last; step++) {
          const column = Math.floor(left + (dx * step) / steps), row = Math.floor(top + (dy * step) / steps);
          if (column < 0 || row < 0 || column > width - thickness || row > height - thickness) continue;
          const at = row * width + column;
          pixels[at] = color;
          if (thickness > 1) pixels[at + 1] = pixels[at + width] = pixels[at + width + 1] = color;
        }
      }
    }
    context.putImageData(image, 0, 0);
  }
}
