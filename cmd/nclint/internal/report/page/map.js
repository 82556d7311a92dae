// The drawing of the network. Its boxes come with their places.

function createMap(report) {
  const { ethernet, width, height, boxes } = report.drawing;
  const lines = report.drawing.lines ?? [];
  const pairs = new Set(lines.map((line) => `${line.from} ${line.to}`));
  const boxViews = boxes.map((box) => ({ box, element: drawBox(box, report.servers[box.server], report) }));
  const lineViews = lines.map((line) => {
    const course = courseOf(boxes[line.from], boxes[line.to], line.bend ?? 0, pairs.has(`${line.to} ${line.from}`));
    return { line, course, element: ethernet ? drawLane(course, line, report) : drawArc(course, line, report) };
  });

  // A server is a line between nodes, or a box between arcs.
  const viewOf = new Map(ethernet ? lineViews.map((view) => [view.line.server, view]) : boxViews.map((view) => [view.box.server, view]));
  const arcOf = new Map(ethernet ? [] : lineViews.map((view) => [`${boxes[view.line.from].server} ${boxes[view.line.to].server}`, view]));
  const withEnds = (view) => (view.line ? [view, boxViews[view.line.from], boxViews[view.line.to]] : [view]);

  // A lit arc goes over the boxes in its way, or it would seem to stop at them.
  const [glow, lineLayer, boxLayer, litLayer] = [[], lineViews, boxViews, []].map((views) => svg("g", {}, views.map((view) => view.element)));
  const scene = svg("g", {}, ethernet ? [glow, lineLayer, boxLayer, litLayer] : [lineLayer, boxLayer, glow, litLayer]);
  const frame = byId("map");
  frame.append(scene);
  frame.style.height = `${Math.min(1.15 * height, (height * frame.clientWidth) / width) + 44}px`;
  const viewport = createViewport(frame, scene, { left: 0, top: 0, right: width, bottom: height });
  let lit = [];

  function zoomTo(views) {
    const shown = views.filter((view) => view.box).map((view) => view.box);
    if (shown.length === 0) return viewport.showAll();
    viewport.show({
      left: Math.min(...shown.map((box) => box.x - box.width)), right: Math.max(...shown.map((box) => box.x + box.width)),
      top: Math.min(...shown.map((box) => box.y - box.height)), bottom: Math.max(...shown.map((box) => box.y + box.height)),
    });
  }

  function light(flow) {
    for (const view of lit) {
      view.element.classList.remove("lit");
      (view.line ? lineLayer : boxLayer).append(view.element);
    }
    const crossed = flow.paths.flatMap(({ servers }) => servers.flatMap((j, k) => [viewOf.get(j), arcOf.get(`${servers[k - 1]} ${j}`)]));
    lit = [...new Set(crossed.filter(Boolean).flatMap(withEnds))];
    for (const view of lit) {
      view.element.classList.add("lit");
      litLayer.append(view.element);
    }
    replace(glow, lit.map(({ box, course }) =>
      (box ? svg("rect", { class: "glow", ...outline(box) }) : svg("path", { class: "glow", d: course.whole }))));
    if (!viewport.wholeIsLegible()) zoomTo(lit);
  }

  function reveal(server) {
    frame.querySelector(".sought")?.classList.remove("sought");
    viewOf.get(server).element.classList.add("sought");
    zoomTo(withEnds(viewOf.get(server)));
    const queues = queuesOf(report.servers[server], report);
    replace(byId("port"), queues.length > 0 && plainTable(queues, [textColumn("Queue", (queue) => queue.name), ...queueColumns(queues)]));
    frame.focus();
  }

  // Pointing at a server picks its arcs out of the crowd.
  for (const { line, element } of arcOf.values()) {
    for (const end of [line.from, line.to]) {
      fill(boxViews[end].element, { pointerenter: () => element.classList.add("near"), pointerleave: () => element.classList.remove("near") }, []);
    }
  }
  byId("zoom-in").addEventListener("click", viewport.zoomIn);
  byId("zoom-out").addEventListener("click", viewport.zoomOut);
  byId("zoom-all").addEventListener("click", viewport.showAll);
  byId("zoom-path").addEventListener("click", () => zoomTo(lit));
  showLegend(report);
  return { light, reveal, has: (server) => viewOf.has(server) };
}

const outline = (box) => ({ x: box.x - box.width / 2, y: box.y - box.height / 2, width: box.width, height: box.height, rx: 5 });

const queuesOf = (server, { queues }) => (server.queues ?? []).map((k) => queues[k]);

const describeQueue = ({ name, servedBy, loadText, delay, backlog, fault }) =>
  `${name}: ${servedBy}; load ${loadText}, delay ${delay.text}, backlog ${backlog.text}${isOver(backlog) ? ", over its buffer" : ""}${fault ? `; ${fault}` : ""}`;

const describeServer = (server, report) => [
  server.name,
  `load ${server.loadText}, backlog ${server.backlog.text}${server.cycle ? `, in cycle ${server.cycle}` : ""}`,
  ...queuesOf(server, report).map(describeQueue),
].join("\n");

function drawBox(box, server, report) {
  return svg("g", { class: classes("box", box.forwards && "forwards", server && loadClass(server), server?.cycle && "cyclic") },
    svg("title", {}, server ? describeServer(server, report) : box.name),
    svg("rect", outline(box)),
    svg("text", { x: box.x, y: server ? box.y - 6 : box.y }, box.label),
    server && svg("text", { class: "percent", x: box.x, y: box.y + 9 }, server.load === null ? "∞" : server.loadText));
}

// courseOf is a parabola from the rim of one box to that of another. It keeps
// to the right if there is also a line back.
function courseOf(from, to, bend, twoWay) {
  const length = Math.hypot(to.x - from.x, to.y - from.y);
  const dx = (to.x - from.x) / length, dy = (to.y - from.y) / length;
  const at = (t) => {
    const right = (twoWay ? 4.5 : 0) + 4 * t * (1 - t) * bend;
    return [from.x + dx * length * t - dy * right, from.y + dy * length * t + dx * right];
  };
  const rim = (box, inside, outside) => {
    for (let step = 0; step < 14; step++) {
      const middle = (inside + outside) / 2, [x, y] = at(middle);
      if (Math.abs(x - box.x) < box.width / 2 + 1 && Math.abs(y - box.y) < box.height / 2 + 1) inside = middle;
      else outside = middle;
    }
    return outside;
  };
  const piece = (t0, t1) => {
    const [a, middle, b] = [t0, (t0 + t1) / 2, t1].map(at);
    return `M${a} Q${middle.map((value, k) => 2 * value - (a[k] + b[k]) / 2)} ${b}`;
  };
  const start = rim(from, 0, 1), end = rim(to, 1, 0), neck = end - 8 / length;
  return { whole: piece(start, end), shaft: piece(start, neck), neck: at(neck), tip: at(end) };
}

function drawArrow({ shaft, neck: [x, y], tip }, spread) {
  const across = [(y - tip[1]) * spread, (tip[0] - x) * spread];
  return [
    svg("path", { class: "shaft", d: shaft }),
    svg("path", { class: "head", d: `M${tip} L${[x + across[0], y + across[1]]} L${[x - across[0], y - across[1]]}Z` }),
  ];
}

function drawLane(course, line, report) {
  const server = report.servers[line.server];
  if (!server) return svg("g", { class: classes("idle", line.blocked && "blocked") }, svg("path", { class: "shaft", d: course.whole }));
  return svg("g", { class: classes("lane", loadClass(server), server.cycle && "cyclic") },
    svg("title", {}, describeServer(server, report)), svg("path", { class: "casing", d: course.shaft }), drawArrow(course, 0.58));
}

function drawArc(course, line, report) {
  const [from, to] = [line.from, line.to].map((k) => report.servers[report.drawing.boxes[k].server]);
  return svg("g", { class: classes("arc", from.cycle && from.cycle === to.cycle && "cyclic") }, drawArrow(course, 0.42));
}

function showLegend({ drawing, servers }) {
  const entry = (kind, text) => html("li", {}, html("span", { class: `swatch ${kind}` }), text);
  replace(byId("legend"),
    html("li", {}, "Load:"),
    loadNames.map((name, k) => entry(`load-${k}`, k === 5 && servers.some((server) => server.fault) ? `${name}, or a queue fails` : name)),
    drawing.ethernet && drawing.lines.some((line) => line.server === undefined && !line.blocked) && entry("idle", "no traffic"),
    drawing.ethernet && drawing.lines.some((line) => line.blocked) && entry("blocked", "blocked"),
    servers.some((server) => server.cycle) && entry("cyclic", "in a cycle"),
    entry("lit", "chosen flow"));
}
