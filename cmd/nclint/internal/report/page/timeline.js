// The timeline of a flow that crosses gates. Places are in thousandths of the axis.

const percentAt = (place) => `${place / 10}%`;

function mark(kind, [from, to], ...children) {
  const element = html("span", { class: kind }, children);
  Object.assign(element.style, { left: percentAt(from), width: percentAt(to - from) });
  return element;
}

const marks = (kind, extents = []) => extents.map((extent) => mark(kind, extent));
const track = (kind, ...children) => html("div", { class: classes("track", kind), "aria-hidden": "true" }, ...children);
const trackRow = (name, text, ...rest) => html("li", {}, html("p", {}, html("strong", {}, breakable(name)), " ", muted(text)), rest);
const markKey = (kind, text) => html("li", {}, html("span", { class: `key ${kind}` }), text);

function timeAxis(ticks, squeezed) {
  const label = ({ at, text }) => {
    const element = html("span", {}, text);
    element.style.transform = `translateX(-${percentAt(at)})`;
    return mark("tick", [at, at], element);
  };
  return track("axis", marks("squeezed", squeezed), ticks.map(label));
}

function timelineOf({ servers, anyPhases }, { gates, timeline }, blamedMiss) {
  if (!gates) return [];
  const note = (text) => html("p", { class: "muted" }, prose(text));
  const missOf = (text) => text && html("p", { class: "miss" }, prose(text));
  const heading = html("h3", {}, "Way through the gates");
  if (!timeline) {
    return [heading, missOf(blamedMiss), note({
      anyPhases: `Its bounds hold for any phases of the gates, since ${anyPhases}.`,
      neverShut: "No gate on its slowest path ever closes for it.",
      leftOut: "Its timeline is left out of this page.",
    }[gates])];
  }
  const marked = timeline.stops.some((stop) => stop.missed);
  return [
    heading,
    missOf(timeline.miss && (marked ? timeline.miss : `${timeline.miss} That is another release than the one drawn.`)),
    blamedMiss !== timeline.miss && missOf(blamedMiss),
    drawTimeline(servers, timeline),
    note(`${timeline.anyTime ? "The flow has no `offset`; this is the worst time to send." : "This is the release that takes longest."} Times are on each port's own clock.`),
    anyPhases && note(`Not all offsets are used, since ${anyPhases}.`),
  ];
}

function drawTimeline(servers, { release, released, stops, ticks, squeezed = [] }) {
  return [
    html("ol", { class: "timeline" },
      trackRow("Release", released, track("talker", marks("squeezed", squeezed), mark("leaves", release))),
      stops.map(({ server, joins, leaves, text, endless, open, unlisted, held, missed }) => trackRow(servers[server].name, open ? text : `${text}; always open`,
        track(null,
          marks("window", open ?? [[0, 1000]]), marks("unlisted", unlisted), marks("hold", held), marks("squeezed", squeezed), missed && mark("missed", missed.at),
          mark(classes("stay", endless && "endless"), [joins[0], leaves[1]]), mark("joins", joins), leaves[0] < 1000 && mark("leaves", leaves)),
        missed && html("p", { class: "fault" }, `may miss the window from ${missed.text}`)))),
    timeAxis(ticks, squeezed),
    html("ul", { class: "keys muted" },
      markKey("window", "gate open"), markKey("joins", "may join the queue"), markKey("leaves", "last bit may leave"),
      stops.some((stop) => stop.held) && markKey("hold", "preemptable frames held"),
      stops.some((stop) => stop.missed) && markKey("missed", "missed window"),
      stops.some((stop) => stop.endless) && html("li", {}, "▶ no bound"),
      squeezed.length > 0 && markKey("squeezed", "long wait, not to scale"),
      stops.some((stop) => stop.unlisted) && markKey("unlisted", "more windows, not drawn")),
  ];
}
