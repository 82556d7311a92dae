// The top of the page: the verdict, and what was left out.

function showVerdict(report) {
  byId("name").textContent = report.name;
  byId("origin").textContent = `${report.file} · nclint ${report.version}`;
  replace(byId("verdict"), report.verdict.map((tile) =>
    html("div", { class: classes("card tile", tile.tone, !tile.value && "wordy") },
      html("h3", {}, tile.title),
      tile.value && html("strong", {}, tile.value),
      tile.details?.map((detail) => html("p", {}, prose(detail))))));
  if (report.omissions) {
    fill(byId("omissions"), {}, report.omissions.flatMap((sentence) => [" ", ...prose(sentence)])).hidden = false;
  }
}
