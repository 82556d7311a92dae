// The panel of the chosen flow: its bound, route, timeline, witness, plot and blame.

const quantities = ["delay", "jitter", "backlog"];

function createFlowPanel(report, choose) {
  const choice = byId("flow-choice");
  const rowOf = new Map(report.flows.map((flow, row) => [flow.name, row]));
  fill(choice, { change: () => choose(choice.selectedIndex) },
    report.flows.map((flow) => html("option", {}, flow.name, isOverBudget(flow) && " ✕")));
  for (const quantity of quantities) {
    byId(`show-${quantity}`).hidden = !report.flows[0][quantity];
    byId(`show-${quantity}`).addEventListener("click", () => choose(choice.selectedIndex, quantity));
  }

  function causeOf(share) {
    if (!share.kind) return [share.name];
    if (share.kind === "gates") return ["wait for the gates of ", ...prose(share.name), " ", muted(`cycle ${share.stated}`)];
    const row = share.kind === "burst" || share.kind === "packet" ? rowOf.get(share.name) : undefined;
    const follow = () => {
      choose(row);
      choice.focus(); // The link itself is gone.
    };
    return [`${share.kind} of `, row === undefined ? share.name : link(share.name, follow), " ", muted(share.stated)];
  }

  function blameOf({ blame, value }, quantity) {
    if (!blame) return html("p", { class: "muted" }, prose("Left out of this page; `nclint explain --flow` gives it."));
    if (value === null) return html("p", {}, prose(blame.cause ?? "There is no finite bound."));
    if (!blame.shares) return html("p", {}, quantity === "jitter" ? "The delay does not vary." : "Nothing holds this flow up.");
    const largest = blame.shares[0].percent;
    const shares = html("table", { class: "shares" }, blame.shares.map((share) =>
      html("tr", {},
        html("td", {}, causeOf(share)),
        html("td", { class: "numeric" }, share.text),
        html("td", { class: "numeric" }, `${(share.percent ?? 0).toFixed(1)}%`),
        html("td", { class: "numeric" }, share.kind && meter((100 * share.percent) / largest)))));
    return [shares, blame.kinds && html("p", { class: "muted" }, `By kind: ${blame.kinds}`)];
  }

  return function show(row, quantity) {
    const flow = report.flows[row], measure = flow[quantity];
    const fixes = isOver(measure) && report.findings?.find((finding) => finding.flow === row && finding.quantity === quantity)?.fixes;
    choice.selectedIndex = row;
    for (const other of quantities) byId(`show-${other}`).setAttribute("aria-pressed", other === quantity);
    replace(byId("flow-bound"), headline(report, flow, quantity), fixes && html("ul", { class: "fixes" }, fixes.map((fix) => html("li", {}, prose(fix)))));
    replace(byId("flow-route"), routeOf(report, flow));
    // A schedule may mean a frame to wait for a later window.
    byId("flow-timeline").classList.toggle("harmless", Boolean(flow.delay.budget) && !isOverBudget(flow));
    replace(byId("flow-timeline"), timelineOf(report, flow, measure.blame?.miss));
    replace(byId("flow-witness"), quantity === "delay" && witnessOf(report, flow));
    replace(byId("flow-plot"), report.sweep ? drawPlot(report.sweep, measure, quantity, byId("flow-plot").clientWidth) : html("p", { class: "muted" }, "There is no plot for this network."));
    replace(byId("flow-blame"), blameOf(measure, quantity));
  };
}

const isOver = (...measures) => measures.some((measure) => measure?.budget?.over);
const isOverBudget = (flow) => isOver(...quantities.map((quantity) => flow[quantity]));
const isMulticast = ({ paths }) => paths[0].delay !== undefined;

function headline(report, flow, quantity) {
  const { value, text, method, exact, budget, blame } = flow[quantity];
  let where = quantity === "delay" && isMulticast(flow) ? ` to ${flow.paths[0].to}` : "";
  if (quantity === "backlog") where = blame ? ` at ${report.servers[blame.server].name}` : "";
  const status = budget && (budget.over ? "over" : "within");
  return [
    html("p", {},
      html("strong", { class: "value" }, text), " ",
      html("span", { class: `status ${budget ? (budget.over ? "bad" : "good") : "plain"}` }, budget ? `${status} its budget of ${budget.text}` : "no budget")),
    html("p", { class: "muted" }, value === null
      ? `The ${quantity} has no finite bound.`
      : `The ${quantity}${where} ${exact ? "reaches" : "may reach"} this (method ${method}).`),
    flow.jitter && quantity !== "backlog" && html("p", { class: "muted timing" }, `No delay is below ${flow.leastDelay.text}.`, quantity === "delay" && [
      ` Jitter: ${flow.jitter.text}`, flow.jitter.budget && `, ${flow.jitter.budget.over ? "over" : "within"} its budget of ${flow.jitter.budget.text}`, ".",
    ]),
  ];
}
