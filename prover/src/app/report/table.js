// @ts-check
"use strict";

/**
 * A `Row` of row.rs, with its outcome in words.
 * @typedef {{label: string, equation: string, status: string, points: ?number, grh: boolean,
 *   obstacles: string[], detail: string, discriminant: string, log_discriminant: ?number,
 *   rank_bound: ?number, rank_is_known: boolean, seconds: number, digest: ?string, lmfdb?: string,
 *   outcome: string}} Row
 */

const PAGE_ROWS = 100;

/** @type {(id: string) => any} */
const byId = (id) => document.getElementById(id);
const collator = new Intl.Collator("en", { numeric: true });

/** @type {Row[]} */
const rows = JSON.parse(byId("rows").textContent);
for (const row of rows) {
  const isOpen = row.status === "incomplete";
  const remark = isOpen ? row.obstacles.join(", ") : row.status === "proved" && row.grh ? "GRH" : "";
  row.outcome = remark ? `${row.status} (${remark})` : row.status;
}
let page = 0;

/**
 * Strings become text nodes, so that no label is ever read as markup.
 * @type {(tag: string, properties: object, ...children: (Node | string)[]) => HTMLElement}
 */
function element(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

/** @type {(equation: string) => (Node | string)[]} */
function withExponents(equation) {
  const parts = equation.replaceAll("-", "−").split(/\^(\d+)/);
  return parts.map((part, index) => (index % 2 ? element("sup", {}, part) : part));
}

/** @type {(row: Row) => HTMLElement} */
function tableRow(row) {
  const summary = element("summary", {}, row.outcome);
  const outcome = row.detail ? element("details", {}, summary, row.detail) : row.outcome;
  const proof = element("a", { href: `proofs/${row.digest}.html` }, row.status === "proved" ? "proof" : "partial");
  const file = element("a", { href: `certificates/${row.digest}.cert`, download: "" }, "certificate");
  const label = row.lmfdb ? element("a", { href: row.lmfdb, rel: "noreferrer", title: "In the LMFDB" }, row.label) : row.label;
  return element(
    "tr",
    {},
    element("td", { className: "label" }, label),
    element("td", { className: "equation" }, ...withExponents(row.equation)),
    element("td", { className: "number long", title: row.discriminant }, row.discriminant),
    element("td", { className: `outcome ${row.status}` }, outcome),
    element("td", { className: "number" }, row.points === null ? "" : `${row.status === "proved" ? "" : "≥ "}${row.points}`),
    element("td", { className: "number" }, row.rank_bound === null ? "" : `${row.rank_is_known ? "" : "≤ "}${row.rank_bound}`),
    element("td", { className: "number" }, row.seconds.toFixed(2)),
    element("td", { className: "links" }, ...(row.digest ? [proof, " · ", file] : [])),
  );
}

/** @type {(text: string) => string} */
const plain = (text) => text.toLowerCase().replaceAll("−", "-").replace(/[\s*]/g, "");

function draw() {
  const [search, filter] = [plain(byId("search").value), byId("filter").value];
  const shown = rows.filter(
    (row) =>
      (!filter || row.status === filter || row.obstacles.includes(filter)) &&
      [row.label, row.equation, row.outcome, row.discriminant].some((text) => plain(text).includes(search)),
  );
  const [start, end] = [page * PAGE_ROWS, Math.min((page + 1) * PAGE_ROWS, shown.length)];
  byId("table").tBodies[0].replaceChildren(...shown.slice(start, end).map(tableRow));
  byId("position").textContent = shown.length ? `${start + 1}–${end} of ${shown.length}` : "no curve matches";
  byId("previous").disabled = page === 0;
  byId("next").disabled = end === shown.length;
}

/** @type {(number: number) => void} */
function show(number) {
  page = number;
  draw();
}

/** @type {(header: HTMLElement, key: keyof Row) => void} */
function sortBy(header, key) {
  const sign = header.ariaSort === "ascending" ? -1 : 1;
  for (const other of byId("table").tHead.rows[0].cells) other.ariaSort = null;
  header.ariaSort = sign > 0 ? "ascending" : "descending";
  /** @type {(a: any, b: any) => number} Empty cells come last either way. */
  const compare = (a, b) =>
    Number(a === null) - Number(b === null) || sign * (typeof a === "string" ? collator.compare(a, b) : a - b);
  rows.sort((a, b) => compare(a[key], b[key]));
  show(0);
}

for (const button of byId("table").querySelectorAll("[data-sort]")) {
  button.onclick = () => sortBy(button.parentElement, button.dataset.sort);
}
for (const button of document.querySelectorAll("button")) {
  const name = button.dataset.filter;
  if (name === undefined) continue;
  byId("filter").append(new Option(name));
  button.onclick = () => {
    byId("filter").value = name;
    show(0);
    byId("curves").scrollIntoView();
  };
}
byId("search").oninput = byId("filter").onchange = () => show(0);
byId("previous").onclick = () => show(page - 1);
byId("next").onclick = () => show(page + 1);
// Going back to the page restores the controls only after the script has run.
window.onpageshow = draw;
draw();
