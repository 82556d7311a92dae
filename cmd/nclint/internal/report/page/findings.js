// The findings, each with its causes and fixes.

function showFindings(report, choose) {
  if (!report.findings) return;
  const first = 6;
  const list = html("div", {}, report.findings.slice(0, first).map((finding, k) => findingItem(report, finding, k === 0, choose)));
  const more = report.findings.length > first && html("button", { class: "more", click: showRest }, `Show all ${report.findings.length}`);
  fill(byId("findings"), {}, [list, more]).hidden = false;

  function showRest() {
    fill(list, {}, report.findings.slice(first).map((finding) => findingItem(report, finding, false, choose)));
    list.children[first].querySelector("summary").focus();
    more.remove();
  }
}

function findingItem(report, finding, open, choose) {
  const part = (title, items) => (items?.length ? [html("dt", {}, title), html("dd", {}, items.map((item) => html("p", {}, item)))] : []);
  const flow = report.flows[finding.flow];
  return html("details", { class: `finding ${finding.severity}`, open },
    html("summary", {},
      html("span", { class: "severity" }, finding.severity), " ", prose(finding.message), " ",
      muted([finding.rule, finding.place].filter(Boolean).join(" · "))),
    html("dl", {},
      part("Causes", finding.notes?.map((note) => [...prose(note.message), " ", muted(note.place)])),
      part("Fixes", finding.fixes?.map(prose)),
      part("Help", finding.help && [prose(finding.help)]),
      part("Flow", flow && [link(flow.name, () => choose(finding.flow, finding.quantity))])));
}
