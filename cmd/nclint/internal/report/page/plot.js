// The plot of one bound against load.

const timeUnits = [[1e-9, "ns"], [1e-6, "us"], [1e-3, "ms"], [1, "s"]];
const plotUnits = {
  delay: timeUnits,
  jitter: timeUnits,
  backlog: [[8, "B"], [8e3, "kB"], [8e6, "MB"], [8e9, "GB"]],
};

const unitFor = (quantity, value) => plotUnits[quantity].findLast(([size]) => size <= value) ?? plotUnits[quantity][0];
const tidy = (number) => Number(number.toPrecision(12));

// roundedUp writes a bound with four digits, and never lower than it is.
function roundedUp(quantity, value) {
  const [size, unit] = unitFor(quantity, value);
  const step = 10 ** (Math.floor(Math.log10(value / size || 1)) - 3);
  return `${tidy(Math.ceil(tidy(value / size / step)) * step)} ${unit}`;
}

// ticksTo gives a few round numbers from 0 up to high.
function ticksTo(high) {
  const power = 10 ** Math.floor(Math.log10(high / 5));
  const step = power * [1, 2, 5, 10].find((multiple) => high / (multiple * power) <= 5.5);
  return Array.from({ length: Math.floor(tidy(high / step)) + 1 }, (_, k) => tidy(k * step));
}

// ceilingOf shows today's bound and the budget, and cuts off a curve that soars.
function ceilingOf(measure, samples) {
  const values = samples.map((sample) => sample.value);
  const marked = Math.max(measure.value ?? values[values.length >> 1], measure.budget?.value ?? 0);
  return 1.15 * Math.max(marked, Math.min(Math.max(...values), 2.5 * marked)) || 1e-9;
}

// A narrow plot is drawn at its own width, so that its text keeps its size.
function drawPlot(sweep, measure, quantity, room) {
  const samples = sweep.loads.map((load, k) => ({ load, value: measure.curve[k] })).filter((sample) => sample.value !== null);
  if (samples.length === 0) return html("p", { class: "muted" }, "There is no finite bound at any load that was tried.");

  const width = Math.min(room, 426), height = 208, left = 56, right = width - 16, top = 20, bottom = height - 34;
  const today = sweep.loads[sweep.today];
  const widest = Math.max(1, today * 1.04), highest = ceilingOf(measure, samples);
  const x = (load) => left + ((right - left) * load) / widest;
  const y = (value) => bottom - (bottom - top) * Math.min(value / highest, 1000);
  const level = (value, kind) => svg("line", { class: kind, x1: left, x2: right, y1: y(value), y2: y(value) });
  const percent = (load) => `${Number((100 * load).toPrecision(3))}%`;
  const [size, unit] = unitFor(quantity, highest / 2);
  const unproved = right - x(sweep.limit);

  // The curve rises, so there is room over the budget's line at the left, or else under it at the right.
  function budgetLabel({ value, text }) {
    const passesUnder = (samples.find(({ load }) => load > 0.25 * widest) ?? samples.at(-1)).value <= value;
    const under = !passesUnder && y(value) < bottom - 15;
    const place = passesUnder ? { x: left + 4 } : { x: right - 2, "text-anchor": "end" };
    return svg("text", { class: "budget", ...place, y: y(value) + (under ? 13 : -5) }, `budget ${text}`);
  }

  const axes = [
    unproved > 1 && svg("rect", { class: "unproved", x: x(sweep.limit), y: top, width: unproved, height: bottom - top }),
    ...ticksTo(highest / size).flatMap((tick) => [
      level(tick * size, tick ? "grid" : "axis"),
      svg("text", { x: left - 6, y: y(tick * size) + 4, "text-anchor": "end" }, tick ? `${tick} ${unit}` : "0"),
    ]),
    ...ticksTo(widest).map((tick) => svg("text", { x: x(tick), y: bottom + 14, "text-anchor": "middle" }, percent(tick))),
    svg("text", { x: width / 2, y: height - 4, "text-anchor": "middle" }, "load of the busiest server, as all rates scale together"),
    unproved > 14 && svg("text", { transform: `translate(${right - unproved / 2 + 4} ${(top + bottom) / 2}) rotate(-90)`, "text-anchor": "middle" }, "not proved stable"),
  ];
  // The inner svg clips the curve at the top.
  const curve = svg("svg", { y: top, width, height: height - top, viewBox: `0 ${top} ${width} ${height - top}` },
    svg("polyline", { class: "curve", points: samples.map(({ load, value }) => `${x(load)},${y(value)}`).join(" ") }),
    samples.map(({ load, value }) => svg("circle", { class: "sample", cx: x(load), cy: y(value), r: 2.5 },
      svg("title", {}, `${roundedUp(quantity, value)} at ${percent(load)}: rates × ${Number((load / today).toPrecision(3))}`))));
  const budget = measure.budget && [level(measure.budget.value, "budget"), budgetLabel(measure.budget)];
  const now = [
    svg("line", { class: "today", x1: x(today), x2: x(today), y1: top - 3, y2: bottom }),
    svg("text", { class: "today", x: Math.min(x(today), width - 40), y: top - 7, "text-anchor": "middle" }, `today ${percent(today)}`),
    measure.value !== null && svg("circle", { class: "today", cx: x(today), cy: y(measure.value), r: 5 }, svg("title", {}, measure.text)),
  ];
  const spoken = samples.map(({ load, value }) => `${roundedUp(quantity, value)} at ${percent(load)}`).join(", ");
  return svg("svg", { class: "plot", viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": `The ${quantity} bound: ${spoken}` },
    axes, curve, budget, now);
}
