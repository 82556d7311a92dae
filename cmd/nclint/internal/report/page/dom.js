// Building blocks. A string only ever becomes a text node or an attribute's value.

const byId = (id) => document.getElementById(id);

// Attributes that are functions listen to the event of their name. Attributes
// and children that are undefined, null or false are left out.
function fill(element, attributes, children) {
  const present = (value) => value !== undefined && value !== null && value !== false;
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name, value);
    else if (present(value)) element.setAttribute(name, value);
  }
  for (const child of children.flat(Infinity)) {
    if (present(child)) element.append(child);
  }
  return element;
}

const html = (tag, attributes = {}, ...children) => fill(document.createElement(tag), attributes, children);
const svg = (tag, attributes = {}, ...children) => fill(document.createElementNS(byId("map").namespaceURI, tag), attributes, children);

function replace(element, ...children) {
  element.replaceChildren();
  fill(element, {}, children);
}

const classes = (...names) => names.filter(Boolean).join(" ");
const muted = (text) => html("span", { class: "muted" }, text);
// A long name such as a->b breaks after its arrow, and not within it.
const breakable = (text) => text.split(/(<?->)/).map((part, k) => (k % 2 ? [html("span", { class: "arrow" }, part), html("wbr")] : part));
const link = (text, click) => html("button", { class: "link", click }, breakable(text));

// prose sets commands and fields as code, and keeps a port such as a->b on one line.
function prose(text) {
  const words = (part) => part.split(/( )/).map((word) => (word.includes("->") ? html("span", { class: "port" }, breakable(word)) : word));
  return text.split(/`(nclint[^`]*|[a-z][a-z_.]*(?:: [^`]+)?)`/).flatMap((part, k) => (k % 2 ? html("code", {}, part) : words(part)));
}

function meter(percent) {
  const bar = html("span");
  bar.style.width = `${Math.min(percent, 100)}%`;
  return html("span", { class: "meter" }, bar);
}

// JSON has null for a number that is not finite.
const orInfinity = (value) => value ?? Infinity;

const loadSteps = [0.1, 0.25, 0.5, 0.75];
const loadNames = ["< 10%", "10–25%", "25–50%", "50–75%", "75–100%", "≥ 100%"];

// These take a server or a queue.
const isFailing = ({ full, fault }) => Boolean(full || fault);
const loadClass = (loaded) => `load-${isFailing(loaded) ? 5 : loadSteps.filter((step) => orInfinity(loaded.load) >= step).length}`;
const loadDot = (loaded) => html("span", { class: `swatch dot ${loadClass(loaded)}`, title: loaded.fault });
