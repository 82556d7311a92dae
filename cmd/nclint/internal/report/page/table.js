// A table that sorts and filters, and draws only as many rows as were asked for.

const collator = new Intl.Collator("en", { numeric: true });

// A column is {title, numeric, place, key(item), cell(item, index)}. On a phone,
// a "bound" starts a line, each "limit" follows it, and "words" take their own.
// An item whose key is undefined goes last in either direction.
function compareBy(column, descending) {
  return ({ item: a }, { item: b }) => {
    const x = column.key(a), y = column.key(b);
    if (x === undefined || y === undefined) return (x === undefined) - (y === undefined);
    const order = column.numeric ? (x > y) - (x < y) : collator.compare(x, y);
    return descending ? -order : order;
  };
}

const cellsOf = (columns, item, index) => columns.map((column) =>
  html("td", { class: classes(column.numeric && "numeric", column.place), "data-title": column.title }, column.cell(item, index)));

// plainTable is for a few rows, which keep their order.
function plainTable(items, columns) {
  return html("table", { class: "listing" },
    html("thead", {}, html("tr", {}, columns.map((column) => html("th", { scope: "col", class: column.numeric && "numeric" }, column.title)))),
    html("tbody", {}, items.map((item, index) => html("tr", {}, cellsOf(columns, item, index)))));
}

// words(item) is the text that the filter searches, and failing(item) says
// whether it is over a limit.
function createTable({ id, title, items, columns, sortBy, words, failing, hint }) {
  const firstPage = 15, nextPage = 200;
  const entries = items.map((item, index) => ({ item, index, words: words(item).toLowerCase() }));
  let sorted = sortBy, descending = Boolean(sortBy.numeric), limit = firstPage, current;

  const restart = () => { limit = firstPage; draw(); };
  const filter = html("input", { type: "search", placeholder: hint, "aria-label": `Filter ${id}`, input: restart });
  const onlyFailing = html("input", { type: "checkbox", change: restart });
  const count = html("span", { class: "muted", role: "status" });
  const body = html("tbody");
  const more = html("button", { class: "more", click: showMore });
  const headings = columns.map((column) =>
    html("th", { scope: "col", class: column.numeric && "numeric" }, html("button", { click: () => sort(column) }, column.title)));

  function sort(column) {
    descending = column === sorted ? !descending : Boolean(column.numeric);
    sorted = column;
    draw();
  }

  function showMore() {
    const firstNew = limit;
    limit += nextPage;
    draw();
    body.children[firstNew].querySelector("button")?.focus();
  }

  function draw() {
    const terms = filter.value.toLowerCase().split(/\s+/);
    const matches = entries
      .filter((entry) => terms.every((term) => entry.words.includes(term)) && (!onlyFailing.checked || failing(entry.item)))
      .sort(compareBy(sorted, descending));
    replace(body, matches.slice(0, limit).map(({ item, index }) =>
      html("tr", { "data-index": index }, cellsOf(columns, item, index))));
    columns.forEach((column, k) => {
      if (column === sorted) headings[k].setAttribute("aria-sort", descending ? "descending" : "ascending");
      else headings[k].removeAttribute("aria-sort");
    });
    count.textContent = matches.length === items.length ? items.length : `${matches.length} of ${items.length}`;
    more.textContent = `Show ${Math.min(nextPage, matches.length - limit)} more`;
    more.hidden = matches.length <= limit;
    mark(current);
  }

  // mark does not redraw, so that the focus stays where it is.
  function mark(index) {
    current = index;
    for (const row of body.children) row.setAttribute("aria-current", Number(row.dataset.index) === index);
  }

  draw();
  byId("lists").append(html("section", { id, class: "card", "aria-label": title },
    html("div", { class: "bar" }, html("h2", {}, title), count, filter, items.some(failing) && html("label", {}, onlyFailing, " only failing")),
    html("div", { class: "scroller" }, html("table", { class: "listing" }, html("thead", {}, html("tr", {}, headings)), body)),
    more));
  return { mark };
}
