// The route of the chosen flow: its hops, and its other paths.

function routeOf(report, flow) {
  const { paths, replicated } = flow;
  const listed = (summary, cells) => html("details", {},
    html("summary", {}, summary), html("table", {}, paths.map((path) => html("tr", {}, cells(path)))));
  const hopNames = (path) => prose(path.servers.map((j) => report.servers[j].name).join(", "));
  const ends = isMulticast(flow) ? `${new Set(paths.map((path) => path.to)).size} destinations` : paths[0].to;
  const delayCells = (path) => [html("td", {}, `to ${path.to}`), html("td", { class: "numeric" }, path.delay)];
  return [
    hopTable(report, flow),
    paths.length > 1 && (replicated
      ? listed(`Copies take ${paths.length} paths to ${ends}; the first to arrive counts`, (path) => [html("td", {}, hopNames(path)), isMulticast(flow) && delayCells(path)])
      : listed(`This is the slowest of ${paths.length} paths`, delayCells)),
  ];
}

// A flow of a large network may come without hops, and then only its servers are known.
function hopTable({ servers }, { hops, paths, replicated }) {
  const crossed = new Set(replicated ? paths.flatMap((path) => path.servers) : paths[0].servers);
  const rows = hops ?? [...crossed].map((server) => ({ server }));
  return html("div", { class: "route", tabindex: 0, role: "group", "aria-label": "Hops" }, plainTable(rows, [
    { title: "Hop", cell: (hop) => breakable(servers[hop.server].name) },
    { title: "Load", numeric: true, cell: (hop) => [servers[hop.server].loadText, " ", loadDot(servers[hop.server])] },
    rows.some((hop) => hop.queue !== undefined) && { title: "Queue", numeric: true, cell: (hop) => hop.queue },
    hops && { title: "Served by", cell: (hop) => hop.servedBy },
    hops && { title: "Delay", numeric: true, cell: (hop) => hop.delay },
  ].filter(Boolean)));
}
