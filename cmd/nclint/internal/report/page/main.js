// Puts the parts together, and keeps them on the same flow.

const report = JSON.parse(byId("data").textContent);
showVerdict(report);
showFindings(report, choose);
const map = createMap(report);
const showFlow = createFlowPanel(report, choose);
const flowTable = createFlowTable(report, choose);
createServerTable(report, map);
if (report.queues) createQueueTable(report, map);
if (report.groups) createGroupTable(report);
if (report.limits) createLimitTable(report);

function tighterQuantity(flow) {
  const used = (quantity) => (flow[quantity]?.budget ? orInfinity(flow[quantity].budget.used) + isOver(flow[quantity]) : -1);
  return quantities.reduce((tightest, quantity) => (used(quantity) > used(tightest) ? quantity : tightest));
}

function show(row, quantity = tighterQuantity(report.flows[row])) {
  showFlow(row, quantity);
  map.light(report.flows[row]);
  flowTable.mark(row);
}

// choose also puts the flow in the address, so that a link can lead to it.
function choose(row, quantity) {
  show(row, quantity);
  byId("flow").scrollIntoView({ block: "nearest" });
  history.replaceState(null, "", `#${new URLSearchParams({ flow: report.flows[row].name })}`);
}

function followAddress() {
  const name = new URLSearchParams(location.hash.slice(1)).get("flow");
  const row = report.flows.findIndex((flow) => flow.name === name);
  show(row < 0 ? report.tightest : row);
}

addEventListener("hashchange", followAddress);
followAddress();
