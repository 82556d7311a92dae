// The worst run that was found for a flow: what its frame does at each port.

const doings = {
  latency: "latency", lower: "lower priority", ahead: "same queue", higher: "higher priority",
  turn: "another's turn", closed: "gate closed", held: "held by the gates", idle: "no credit, room or turn", sent: "this frame is sent",
};

function witnessOf({ servers }, { witness }) {
  const note = (text) => text && html("p", { class: "muted" }, prose(text));
  const heading = html("h3", {}, "Worst run found");
  if (!witness) return [heading, note("Left out of this page; `nclint simulate --flow` gives it.")];
  const { verdict, missed, opening, stops, ticks = [], squeezed = [], remarks } = witness;
  if (!stops) return [heading, note(verdict)];
  const bar = ({ at, doing, text }) => fill(mark(`spell ${doing}`, at), { title: text }, []);
  const drawn = new Set(stops.flatMap((stop) => stop.spells.map((spell) => spell.doing)));
  return [
    heading,
    html("p", { class: missed ? "miss" : "reached" }, prose(verdict)),
    note(opening),
    html("ol", { class: "run" }, stops.map(({ server, text, spells }) =>
      trackRow(servers[server].name, text, track(null, spells.map(bar), marks("squeezed", squeezed))))),
    timeAxis(ticks, squeezed),
    html("ul", { class: "keys muted" },
      Object.entries(doings).map(([doing, text]) => drawn.has(doing) && markKey(`spell ${doing}`, text)),
      squeezed.length > 0 && markKey("squeezed", "long wait, not to scale")),
    note(remarks),
    html("details", {}, html("summary", { class: "muted" }, "Step by step"),
      html("table", { class: "steps" }, stops.map(({ server, steps }) => steps.map(({ time, text }, k) =>
        html("tr", {}, html("td", {}, k === 0 && prose(servers[server].name)), html("td", { class: "numeric" }, time), html("td", {}, text)))))),
  ];
}
