// The drawing of the network. Its boxes come with their places.

function createMap(report) {
  const { ethernet, width, height, boxes } = report.drawing;
  const lines = report.drawing.lines ?? [];
  const pairs = new Set(lines.map((line) => `${line.from} ${line.to}`));
  const boxViews = boxes.map((box) => ({ box, element: drawBox(box, report.servers[box.server]) }));
  const lineViews = lines.map((line) => {
    const course = courseOf(boxes[line.from], boxes[line.to], pairs.has(`${line.to} ${line.from}`));
    return { line, course, element: ethernet ? drawLane(course, report.servers[line.server]) : drawArc(course, line, report) };
  });

  // A server is a line between nodes, or a box between arcs.
  const viewOf = new Map(ethernet ? lineViews.map((view) => [view.line.server, view]) : boxViews.map((view) => [view.box.server, view]));
  const arcOf = new Map(ethernet ? [] : lineViews.map((view) => [`${boxes[view.line.from].server} ${boxes[view.line.to].server}`, view]));
  const withEnds = (view) => (view.line ? [view, boxViews[view.line.from], boxViews[view.line.to]] : [view]);

  const glow = svg("g");
  const lineLayer = svg("g", {}, lineViews.map((view) => view.element));
  const scene = svg("g", {}, glow, lineLayer, svg("g", {}, boxViews.map((view) => view.element)));
  const frame = byId("map");
  frame.append(scene);
  frame.classList.toggle("small", height < 340 && width < 900);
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
    for (const view of lit) view.element.classList.remove("lit");
    const crossed = flow.paths.flatMap(({ servers }) => servers.flatMap((j, k) => [viewOf.get(j), arcOf.get(`${servers[k - 1]} ${j}`)]));
    lit = [...new Set(crossed.filter(Boolean).flatMap(withEnds))];
    for (const view of lit) {
      view.element.classList.add("lit");
      if (view.line) lineLayer.append(view.element);
    }
    replace(glow, lit.map(({ box, course }) =>
      (box ? svg("rect", { class: "glow", ...outline(box) }) : svg("path", { class: "glow", d: `M${course.start} L${course.tip}` }))));
    if (!viewport.wholeIsLegible()) zoomTo(lit);
  }

  function reveal(server) {
    frame.querySelector(".sought")?.classList.remove("sought");
    viewOf.get(server).element.classList.add("sought");
    zoomTo(withEnds(viewOf.get(server)));
    frame.focus();
  }

  byId("zoom-in").addEventListener("click", viewport.zoomIn);
  byId("zoom-out").addEventListener("click", viewport.zoomOut);
  byId("zoom-all").addEventListener("click", viewport.showAll);
  byId("zoom-path").addEventListener("click", () => zoomTo(lit));
  showLegend(report);
  return { light, reveal, has: (server) => viewOf.has(server) };
}

const outline = (box) => ({ x: box.x - box.width / 2, y: box.y - box.height / 2, width: box.width, height: box.height, rx: 5 });

const describeServer = (server) =>
  `${server.name}\nload ${server.loadText}, backlog ${server.backlog.text}${server.cycle ? `, in cycle ${server.cycle}` : ""}`;

function drawBox(box, server) {
  return svg("g", { class: classes("box", box.forwards && "forwards", server && loadClass(server), server?.cycle && "cyclic") },
    svg("title", {}, server ? describeServer(server) : box.name),
    svg("rect", outline(box)),
    svg("text", { x: box.x, y: server ? box.y - 6 : box.y }, box.label),
    server && svg("text", { class: "percent", x: box.x, y: box.y + 9 }, server.load === null ? "∞" : server.loadText));
}

// courseOf runs from the rim of one box to that of another. It keeps to the
// right if there is also a line back.
function courseOf(from, to, twoWay) {
  const length = Math.hypot(to.x - from.x, to.y - from.y);
  const dx = (to.x - from.x) / length, dy = (to.y - from.y) / length;
  const side = twoWay ? 4.5 : 0;
  const at = (along, across = 0) => [from.x + dx * along - dy * (side + across), from.y + dy * along + dx * (side + across)];
  const toRim = (box, sign) => Math.min(
    (box.width / 2 + sign * Math.sign(dx) * dy * side) / Math.abs(dx),
    (box.height / 2 - sign * Math.sign(dy) * dx * side) / Math.abs(dy));
  const end = length - toRim(to, -1) - 1.5;
  return { start: at(toRim(from, 1)), tip: at(end), beforeTip: (back, across) => at(end - back, across) };
}

function drawArrow({ start, tip, beforeTip }, headWidth) {
  return [
    svg("path", { class: "shaft", d: `M${start} L${beforeTip(8)}` }),
    svg("path", { class: "head", d: `M${tip} L${beforeTip(9, headWidth)} L${beforeTip(9, -headWidth)}Z` }),
  ];
}

function drawLane(course, server) {
  if (!server) return svg("g", { class: "idle" }, svg("path", { class: "shaft", d: `M${course.start} L${course.tip}` }));
  return svg("g", { class: classes("lane", loadClass(server), server.cycle && "cyclic") },
    svg("title", {}, describeServer(server)), drawArrow(course, 4.8));
}

function drawArc(course, line, report) {
  const [from, to] = [line.from, line.to].map((k) => report.servers[report.drawing.boxes[k].server]);
  return svg("g", { class: classes("arc", from.cycle && from.cycle === to.cycle && "cyclic") }, drawArrow(course, 3.5));
}

function showLegend({ drawing, servers }) {
  const entry = (kind, text) => html("li", {}, html("span", { class: `swatch ${kind}` }), text);
  replace(byId("legend"),
    html("li", {}, "Load:"),
    loadNames.map((name, k) => entry(`load-${k}`, name)),
    drawing.ethernet && drawing.lines.some((line) => line.server === undefined) && entry("idle", "no traffic"),
    servers.some((server) => server.cycle) && entry("cyclic", "in a cycle"),
    entry("lit", "chosen flow"));
}
