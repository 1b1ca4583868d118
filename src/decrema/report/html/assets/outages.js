// The layers of the map at any step. One depth-first search for each view is quick enough for a
// slider, and spares the page a stored frame for every step.

class Outages {
  constructor(numNodes, edges, sources, inactive) {
    Object.assign(this, { numNodes, edges, sources });
    // An arc is a place in `edges`: it leaves that end of its edge, and `arc ^ 1` is the other end.
    this.firstArc = new Int32Array(numNodes + 1);
    for (const end of edges) this.firstArc[end + 1]++;
    for (let node = 0; node < numNodes; node++) this.firstArc[node + 1] += this.firstArc[node];
    this.arcs = new Int32Array(edges.length);
    const next = this.firstArc.slice();
    edges.forEach((end, arc) => (this.arcs[next[end]++] = arc));
    this.origin = this.search(inactive).component;
  }

  // Hopcroft and Tarjan's search of what remains. A component is named by its first node.
  search(outages) {
    const { numNodes, edges, firstArc, arcs } = this;
    const failedNode = new Uint8Array(numNodes), failedEdge = new Uint8Array(edges.length / 2);
    for (const code of outages) {
      const index = code >> 1;
      (code & 1 ? failedNode : failedEdge)[index] = 1;
      if (code & 1) for (let i = firstArc[index]; i < firstArc[index + 1]; i++) failedEdge[arcs[i] >> 1] = 1;
    }
    const [number, low, entry, path, size, component] = Array.from({ length: 6 }, () => new Int32Array(numNodes));
    const isBridge = new Uint8Array(failedEdge.length), isPoint = new Uint8Array(numNodes);
    const next = firstArc.slice();
    let count = 0;
    for (let root = 0; root < numNodes; root++) {
      if (number[root] || failedNode[root]) continue;
      let depth = 0, children = 0;
      path[0] = component[root] = root;
      number[root] = low[root] = ++count;
      entry[root] = -1;
      while (depth >= 0) {
        const node = path[depth];
        if (next[node] < firstArc[node + 1]) {
          const arc = arcs[next[node]++], edge = arc >> 1, other = edges[arc ^ 1];
          if (failedEdge[edge] || edge === entry[node]) continue;
          if (number[other]) {
            low[node] = Math.min(low[node], number[other]);
          } else {
            number[other] = low[other] = ++count;
            entry[other] = edge;
            component[other] = root;
            path[++depth] = other;
          }
        } else if (--depth >= 0) {
          const parent = path[depth];
          low[parent] = Math.min(low[parent], low[node]);
          if (low[node] > number[parent]) isBridge[entry[node]] = 1;
          if (low[node] >= number[parent] && (depth > 0 || ++children > 1)) isPoint[parent] = 1;
        }
      }
      size[root] = count - number[root] + 1;
    }
    return { failedNode, failedEdge, isBridge, isPoint, component, size };
  }

  // The components that are not cut off: those with a source, or else the largest piece of each
  // component of the intact network. It is the twin of studies/_shared/cut_off.py, ties included.
  kept({ failedNode, component, size }, outages) {
    const kept = new Uint8Array(this.numNodes);
    for (const source of this.sources) if (!failedNode[source]) kept[component[source]] = 1;
    if (this.sources.length) return kept;
    const largest = new Int32Array(this.numNodes).fill(-1);
    const offer = (node) => {
      if (failedNode[node]) return;
      const root = component[node], rival = largest[this.origin[node]];
      if (rival < 0 || size[root] > size[rival]) largest[this.origin[node]] = root;
    };
    const offerEnds = (edge) => {
      offer(this.edges[2 * edge]);
      offer(this.edges[2 * edge + 1]);
    };
    for (const code of outages) if (!(code & 1)) offerEnds(code >> 1);
    for (const code of outages) {
      if (!(code & 1)) continue;
      for (let i = this.firstArc[code >> 1]; i < this.firstArc[(code >> 1) + 1]; i++) offerEnds(this.arcs[i] >> 1);
    }
    for (let node = 0; node < this.numNodes; node++) offer(node);
    for (const root of largest) if (root >= 0) kept[root] = 1;
    return kept;
  }

  // Layers are flat lists of point indices: one for each marker, two for each line.
  view(outages, linesOf) {
    const { numNodes, edges } = this;
    const state = this.search(outages), kept = this.kept(state, outages);
    const { failedNode, failedEdge, isBridge, isPoint, component, size } = state;
    const counts = { components: 0, largest: 0, bridges: 0, points: 0, cutOff: 0 };
    const failed = [], cutOff = [], points = [];
    for (let node = 0; node < numNodes; node++) {
      if (failedNode[node]) failed.push(node);
      else if (!kept[component[node]]) cutOff.push(node);
      else if (isPoint[node]) points.push(node);
      if (size[node]) counts.components++;
      counts.largest = Math.max(counts.largest, size[node]);
      counts.points += isPoint[node];
    }
    counts.cutOff = cutOff.length;
    counts.supplied = numNodes - failed.length - cutOff.length;
    const lines = Array.from({ length: 4 }, () => new Int32Array(failedEdge.length)), used = [0, 0, 0, 0];
    for (let edge = 0; edge < failedEdge.length; edge++) {
      const layer = failedEdge[edge] ? 3 : kept[component[edges[2 * edge]]] ? isBridge[edge] : 2;
      lines[layer][used[layer]++] = edge;
      counts.bridges += isBridge[edge];
    }
    const [edge, bridge, cut_off_edge, failed_edge] = lines.map((ids, i) => linesOf(ids.subarray(0, used[i])));
    const layers = {
      edge, bridge, cut_off_edge, failed_edge,
      failed_node: failed,
      cut_off_node: cutOff,
      articulation_point: points,
      source: this.sources.filter((source) => !failedNode[source]),
    };
    const describe = (node) =>
      failedNode[node] ? ["failed"] : [
        this.sources.includes(node) && "source",
        !kept[component[node]] && "cut off",
        isPoint[node] && "articulation point",
      ].filter(Boolean);
    return { layers, counts, describe };
  }
}
