// The columns of the tables of flows, servers and groups.

const textColumn = (title, key) => ({ title, key, cell: key });
const countColumn = (title, key) => ({ title, numeric: true, key, cell: key });

// measureColumns gives the bound and, if any item has one, the limit and how much of it is used.
function measureColumns(items, field, title, limitTitle) {
  const bound = {
    title, numeric: true,
    key: (item) => orInfinity(item[field].value),
    cell: ({ [field]: { value, text, method, exact } }) => html("span", { title: value !== null && `method ${method}${exact ? ", exact" : ""}` }, text),
  };
  if (!items.some((item) => item[field].budget)) return [bound];
  return [bound, {
    title: limitTitle, numeric: true,
    key: (item) => item[field].budget?.value,
    cell: (item) => item[field].budget?.text ?? muted("–"),
  }, {
    title: "Used", numeric: true,
    key: ({ [field]: { value, budget } }) => budget && (value === 0 ? 0 : orInfinity(value) / budget.value),
    cell: ({ [field]: { budget } }) => budget &&
      html("span", { class: classes("usage", budget.over && "over") }, budget.used === null ? "∞" : `${budget.used}%`, meter(orInfinity(budget.used))),
  }];
}

function createFlowTable({ flows, servers, drawing }, choose) {
  const delay = measureColumns(flows, "delay", "Delay", "Budget");
  const backlog = measureColumns(flows, "backlog", "Backlog", "Budget");
  const senders = new Map((drawing.lines ?? []).map((line) => [line.server, drawing.boxes[line.from].name]));
  const ends = ({ paths }) => {
    const first = paths[0].servers[0];
    return `${senders.get(first) ?? servers[first].name} → ${paths.length > 1 ? `${paths.length} ends` : paths[0].to}`;
  };
  return createTable({
    id: "flows", title: "Flows", items: flows, hint: "Filter by name or hop",
    columns: [
      { title: "Flow", key: (flow) => flow.name, cell: (flow, row) => link(flow.name, () => choose(row)) },
      ...(delay.length + backlog.length < 6 ? [textColumn("Route", ends)] : []),
      ...(flows.some((flow) => flow.priority) ? [countColumn("Priority", (flow) => flow.priority)] : []),
      ...delay, ...backlog,
    ],
    sortBy: delay[2] ?? backlog[2] ?? delay[0],
    words: (flow) => [flow.name, ...flow.paths.flatMap((path) => path.servers.map((j) => servers[j].name))].join(" "),
    failing: (flow) => isOver(flow.delay, flow.backlog),
  });
}

function createServerTable({ servers }, map) {
  const load = { title: "Load", numeric: true, key: (server) => orInfinity(server.load), cell: (server) => [server.loadText, " ", loadDot(server)] };
  createTable({
    id: "servers", title: "Servers", items: servers, hint: "Filter by name",
    columns: [
      { title: "Server", key: (server) => server.name, cell: (server, j) => (map.has(j) ? link(server.name, () => map.reveal(j)) : server.name) },
      textColumn("Scheduler", (server) => server.scheduler),
      ...(servers.some((server) => server.cycle) ? [countColumn("Cycle", (server) => server.cycle)] : []),
      load, ...measureColumns(servers, "backlog", "Backlog", "Buffer"),
    ],
    sortBy: load,
    words: (server) => server.name,
    failing: (server) => server.full || isOver(server.backlog),
  });
}

function createGroupTable({ groups, servers }) {
  const backlog = measureColumns(groups, "backlog", "Backlog", "Budget");
  createTable({
    id: "groups", title: "Groups", items: groups, hint: "Filter by name or server",
    columns: [
      textColumn("Group", (group) => group.name), textColumn("At", (group) => servers[group.at].name),
      countColumn("Flows", (group) => group.flows), ...backlog,
    ],
    sortBy: backlog.at(-1),
    words: (group) => `${group.name} ${servers[group.at].name}`,
    failing: (group) => isOver(group.backlog),
  });
}
