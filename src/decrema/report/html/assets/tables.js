// Sorts, searches, folds and downloads the tables. Every row is in the page already; this only
// orders and hides them. Labels are read and written as text alone.
"use strict";

const thousands = (number) => number.toLocaleString("en-US");
const ROWS_AT_A_TIME = 100;
const naturalOrder = new Intl.Collator("en", { numeric: true }).compare;

// The twin of `csv_line` in report/tables.py, and tested against it.
function csvField(text) {
  if (/^([\t\r]|\s*[=+\-@\uff1d\uff0b\uff0d\uff20])/.test(text) && !/^-\d+(\.\d+)?$/.test(text)) text = `'${text}`;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

class Listing {
  constructor(section) {
    const part = (selector) => section.querySelector(selector);
    Object.assign(this, { section, box: part(".rows"), body: part("tbody"), search: part("input"), extent: part(".extent span") });
    this.headers = [...section.querySelectorAll("th")];
    this.names = this.headers.map((header) => header.textContent);
    this.isNumber = this.headers.map((header) => header.classList.contains("n"));
    this.rows = [...this.body.rows].map((element, place) => this.readRow(element, place));
    for (const row of this.rows) {
      row.head = this.rows[row.element.dataset.head ?? row.place];
      if (row.head !== row) row.head.members.push(row);
    }
    [this.bar, this.subject] = ["bar", "subject"].map((role) => this.headers.findIndex((header) => header.classList.contains(role)));
    this.longest = this.rows.reduce((most, row) => Math.max(most, row.values[this.bar] || 0), 0);
    this.sorting = null;

    section.classList.toggle("cards", this.subject >= 0);
    part(".tools").hidden = false;
    part(".download").onclick = () => this.download();
    this.search.oninput = () => this.arrange(true);
    this.headers.forEach((header, column) => (header.onclick = () => this.sortBy(column)));
    this.box.onscroll = () => this.followScroll();
    new ResizeObserver(() => this.followScroll()).observe(this.box);
    addEventListener("beforeprint", () => this.reveal(5 * ROWS_AT_A_TIME - this.body.rows.length));
    this.arrange(true);
  }

  readRow(element, place) {
    const cells = [...element.cells], texts = cells.map((cell) => cell.textContent);
    const values = texts.map((text, i) =>
      this.isNumber[i] ? parseFloat(cells[i].dataset.exact ?? text.replaceAll(",", "")) : text);
    const fields = texts.map((text, i) => cells[i].dataset.exact ?? (this.isNumber[i] ? text.replaceAll(",", "") : text));
    return { element, place, values, fields, words: texts.join("\t").toLowerCase(), members: [], isOpen: false };
  }

  // Numbers go largest first. The second click turns the order round, and the third undoes it.
  sortBy(column) {
    const first = this.isNumber[column] ? -1 : 1;
    const sign = this.sorting?.column !== column ? first : this.sorting.sign === first ? -first : 0;
    this.sorting = sign ? { column, sign } : null;
    for (const header of this.headers) header.removeAttribute("aria-sort");
    if (sign) this.headers[column].setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
    this.arrange(true);
  }

  // Blanks go last either way.
  sorted(rows) {
    if (!this.sorting) return rows;
    const { column, sign } = this.sorting;
    const order = this.isNumber[column] ? (a, b) => a - b : naturalOrder;
    const isBlank = (value) => value === "" || Number.isNaN(value);
    return [...rows].sort(({ values: a }, { values: b }) =>
      isBlank(a[column]) - isBlank(b[column]) || sign * order(a[column], b[column]));
  }

  // A search looks inside the chains too, and lists what it finds unfolded.
  arrange(fromTheTop) {
    const wanted = this.search.value.trim().toLowerCase(), held = fromTheTop ? 0 : this.body.rows.length;
    const scrolled = fromTheTop ? 0 : this.box.scrollTop;
    this.found = this.sorted(this.rows.filter((row) => row.words.includes(wanted)));
    this.listed = wanted ? this.found : this.found
      .filter((row) => row.head === row)
      .flatMap((row) => (row.isOpen ? [row, ...this.sorted(row.members)] : [row]));
    this.section.classList.toggle("searched", Boolean(wanted));
    this.body.replaceChildren();
    this.reveal(held + ROWS_AT_A_TIME);
    this.box.scrollTop = scrolled;
    this.followScroll();
  }

  reveal(count) {
    const first = this.body.rows.length;
    this.body.append(...this.listed.slice(first, first + Math.max(count, 0)).map((row) => this.dressed(row)));
  }

  dressed(row) {
    const { element } = row;
    if (row.isDressed) return element;
    row.isDressed = true;
    element.hidden = false;
    for (const cell of element.querySelectorAll(".long")) cell.onclick = () => cell.classList.toggle("whole");
    element.classList.toggle("member", row.head !== row);
    if (element.matches("[data-step], [data-node], [data-edge]")) element.tabIndex = 0;
    [...element.cells].forEach((cell, i) => (cell.dataset.name = this.names[i]));
    element.cells[this.bar]?.style.setProperty("--share", Math.max(0, row.values[this.bar] / this.longest || 0));
    element.cells[this.bar]?.classList.add("bar");
    const subject = element.cells[this.subject];
    subject?.classList.add("subject");
    if (row.members.length) subject.append(this.opener(row));
    return element;
  }

  opener(row) {
    const button = document.createElement("button");
    button.className = "opener";
    button.append(`${thousands(row.members.length)} more`, Object.assign(document.createElement("span"), { textContent: " on this branch" }));
    button.setAttribute("aria-expanded", false);
    button.onclick = (event) => {
      event.stopPropagation();
      button.setAttribute("aria-expanded", (row.isOpen = !row.isOpen));
      this.arrange(false);
      button.focus({ preventScroll: true });
    };
    return button;
  }

  followScroll() {
    const { box, rows, listed } = this;
    if (box.scrollHeight - box.scrollTop < 3 * box.clientHeight) this.reveal(ROWS_AT_A_TIME);
    const below = box.scrollHeight - box.scrollTop - box.clientHeight > 2;
    const beside = box.scrollWidth - box.scrollLeft - box.clientWidth > 2;
    this.section.classList.toggle("more-below", below);
    this.section.classList.toggle("more-beside", beside);
    const all = `${thousands(rows.length)} row${rows.length === 1 ? "" : "s"}`;
    const count = this.search.value.trim() ? `${thousands(listed.length)} of ${all} found`
      : listed.length < rows.length ? `${all}, folded into ${thousands(listed.length)}` : all;
    const ways = [below && "down", beside && "sideways"].filter(Boolean).join(" and ");
    const text = `${count}.${ways && ` Scroll ${ways} for more.`}`;
    if (this.extent.textContent !== text) this.extent.textContent = text;
  }

  // What the search has left, folded rows too, in the present order and with numbers in full.
  download() {
    const lines = [this.names, ...this.found.map((row) => row.fields)].map((fields) => `${fields.map(csvField).join(",")}\n`);
    const link = document.createElement("a");
    link.href = URL.createObjectURL(new Blob(["\ufeff", ...lines], { type: "text/csv" }));
    const title = this.section.querySelector("h2").textContent;
    link.download = `${title.toLowerCase().split(",")[0].match(/[\p{L}\p{N}]+/gu).join("-")}.csv`;
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60000);
  }
}

for (const table of document.querySelectorAll(".listing table")) new Listing(table.closest(".listing"));
