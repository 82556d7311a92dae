// The columns of the tables of flows, servers, queues and groups.

const textColumn = (title, key) => ({ title, key, cell: (item) => breakable(key(item)) });
const countColumn = (title, key) => ({ title, numeric: true, key, cell: key });
const amountColumn = (title, field) => ({
  title, numeric: true, key: (item) => item[field] && orInfinity(item[field].value), cell: (item) => item[field]?.text ?? muted("–"),
});
// Sorted by load, what has a fault comes first, even if its load is low.
const loadColumn = {
  title: "Load", numeric: true, key: (item) => (item.fault ? Infinity : orInfinity(item.load)), cell: (item) => [item.loadText, " ", loadDot(item)],
};
const withFault = (text, { fault }) => [text, fault && html("span", { class: "fault" }, fault)];

// measureColumns gives the bound and, if any item has one, the limit and how much of it is used.
function measureColumns(items, field, title, limitTitle) {
  const bound = {
    title, numeric: true,
    key: (item) => orInfinity(item[field].value),
    cell: ({ [field]: { value, cell, method, exact } }) => html("span", { title: value !== null && `method ${method}${exact ? ", exact" : ""}` }, cell),
  };
  if (!items.some((item) => item[field].budget)) return [bound];
  return [{ ...bound, place: "bound" }, {
    title: limitTitle, numeric: true, place: "limit",
    key: (item) => item[field].budget?.value,
    cell: (item) => item[field].budget?.cell ?? muted("–"),
  }, {
    title: "Used", numeric: true, place: "limit",
    key: ({ [field]: { value, budget } }) => budget && (value === 0 ? 0 : orInfinity(value) / budget.value),
    cell: ({ [field]: { budget } }) => budget &&
      html("span", { class: classes("usage", budget.over && "over") }, budget.used === null ? "∞" : `${budget.used}%`, meter(orInfinity(budget.used))),
  }];
}

function createFlowTable({ flows, servers, drawing }, choose) {
  const delay = measureColumns(flows, "delay", "Delay", "Budget");
  const jitter = flows[0].jitter ? measureColumns(flows, "jitter", "Jitter", "Budget") : [];
  const backlog = measureColumns(flows, "backlog", "Backlog", "Budget");
  const senders = new Map((drawing.lines ?? []).map((line) => [line.server, drawing.boxes[line.from].name]));
  const ends = (flow) => {
    const { paths } = flow, first = paths[0].servers[0];
    return `${senders.get(first) ?? servers[first].name} → ${isMulticast(flow) ? `${paths.length} ends` : paths[0].to}`;
  };
  return createTable({
    id: "flows", title: "Flows", items: flows, hint: "Filter by name or hop",
    // Where budgets take the room, the route and the least delay are left to the flow's panel.
    columns: [
      { title: "Flow", key: (flow) => flow.name, cell: (flow, row) => link(flow.name, () => choose(row)) },
      ...(delay.length + 2 * jitter.length + backlog.length < 7 ? [textColumn("Route", ends)] : []),
      ...(flows.some((flow) => flow.priority) ? [countColumn("Priority", (flow) => flow.priority)] : []),
      ...delay, ...(jitter.length === 1 ? [amountColumn("Least delay", "leastDelay")] : []), ...jitter, ...backlog,
    ],
    sortBy: delay[2] ?? jitter[2] ?? backlog[2] ?? delay[0],
    words: (flow) => [flow.name, ...flow.paths.flatMap((path) => path.servers.map((j) => servers[j].name))].join(" "),
    failing: isOverBudget,
  });
}

function createServerTable({ servers, queues }, map) {
  createTable({
    id: "servers", title: "Servers", items: servers, hint: "Filter by name",
    columns: [
      { title: "Server", key: (server) => server.name, cell: (server, j) => (map.has(j) ? link(server.name, () => map.reveal(j)) : server.name) },
      { title: "Scheduler", key: (server) => server.scheduler, cell: (server) => withFault(server.scheduler, server) },
      ...(servers.some((server) => server.cycle) ? [countColumn("Cycle", (server) => server.cycle)] : []),
      loadColumn, ...measureColumns(servers, "backlog", "Backlog", "Buffer"),
    ],
    sortBy: loadColumn,
    words: (server) => server.name,
    failing: (server) => isFailing(server) || isOver(server.backlog, ...(server.queues ?? []).map((k) => queues[k].backlog)),
  });
}

// queueColumns are all but the name.
function queueColumns(queues) {
  return [
    { title: "Served by", key: (queue) => queue.servedBy, cell: (queue) => withFault(queue.servedBy, queue) },
    loadColumn, amountColumn("Delay", "delay"), ...measureColumns(queues, "backlog", "Backlog", "Buffer"),
    ...(queues.some((queue) => queue.credit) ? [amountColumn("Credit", "credit")] : []),
  ];
}

function createQueueTable({ queues }, map) {
  createTable({
    id: "queues", title: "Queues", items: queues, hint: "Filter by name or kind",
    columns: [
      { title: "Queue", key: (queue) => queue.name, cell: ({ name, server }) => (map.has(server) ? link(name, () => map.reveal(server)) : name) },
      ...queueColumns(queues),
    ],
    sortBy: loadColumn,
    words: (queue) => `${queue.name} ${queue.servedBy}`,
    failing: (queue) => isFailing(queue) || isOver(queue.backlog),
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

function createLimitTable({ limits }) {
  const bound = measureColumns(limits, "bound", "Bound", "Limit");
  createTable({
    id: "limits", title: "Other limits", items: limits, hint: "Filter by name or kind",
    columns: [textColumn("Of", (limit) => limit.of), { ...textColumn("Quantity", (limit) => limit.quantity), place: "words" }, ...bound],
    sortBy: bound.at(-1),
    words: (limit) => `${limit.of} ${limit.quantity}`,
    failing: (limit) => isOver(limit.bound),
  });
}
