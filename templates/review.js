// The review page's tools. Text reaches the page only as text: nothing here writes HTML.
"use strict";

const byId = (id) => document.getElementById(id);
const all = (selector, within) => [...within.querySelectorAll(selector)];
const data = JSON.parse(byId("data").textContent);
const main = document.querySelector("main");
const [search, margin, card] = ["search", "margin", "card"].map(byId);

function make(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

/** The element that stands for an id: for a cell, its row. */
function unitOf(id) {
  const element = byId(id);
  return element?.tagName === "TD" ? element.parentElement : element;
}

// Inputs, steps and checks, in the order of the page.
const entryOf = new Map(data.entries.filter((entry) => byId(entry.id)).map((entry) => [unitOf(entry.id), entry]));
for (const [element, entry] of entryOf) {
  Object.assign(entry, { element, about: `${entry.analysis}, ${entry.label}` });
  element.classList.add("entry");
  element.tabIndex = -1;
}
const entries = all(".entry", main).map((element) => entryOf.get(element));
const isShown = (element) => !element.closest(".out");

// Ticks and comments

const GENERAL = "general";
const storeKey = `tubecalc ${data.digest}`;
let marks = {};

function load() {
  try {
    const stored = JSON.parse(localStorage.getItem(storeKey));
    marks = stored && typeof stored === "object" && !Array.isArray(stored) ? stored : {};
  } catch (error) {
    if (!(error instanceof SyntaxError)) byId("unsaved").hidden = false;
  }
}

const isTicked = (id) => marks[id]?.ticked === true;
const commentOn = (id) => (typeof marks[id]?.comment === "string" ? marks[id].comment : "");

function mark(id, change) {
  // Another tab may have written since, unless what is stored has fallen behind this one.
  if (byId("unsaved").hidden) load();
  marks[id] = { ticked: isTicked(id), comment: commentOn(id), ...change };
  try {
    localStorage.setItem(storeKey, JSON.stringify(marks));
  } catch {
    byId("unsaved").hidden = false;
  }
  showMarks();
}

function editorOf(entry) {
  if (!entry.editor) {
    entry.editor = make("textarea", { rows: 2, ariaLabel: `Comment on ${entry.about}`, placeholder: "Comment" });
    entry.editor.oninput = () => mark(entry.id, { comment: entry.editor.value });
    (entry.element.cells?.[1] ?? entry.element).append(entry.editor);
  }
  return entry.editor;
}

function comment(entry) {
  editorOf(entry).hidden = false;
  entry.editor.focus();
}

function fill(editor, text) {
  if (editor.value !== text) editor.value = text;
}

function showMarks() {
  for (const entry of entries) {
    const text = commentOn(entry.id);
    entry.box.checked = entry.element.classList.toggle("ticked", isTicked(entry.id));
    entry.element.classList.toggle("commented", text.trim() !== "");
    if (text || entry.editor) {
      fill(editorOf(entry), text);
      entry.editor.hidden = !text && document.activeElement !== entry.editor;
    }
  }
  fill(byId(GENERAL), commentOn(GENERAL));
  byId("progress").textContent = `${entries.filter((entry) => isTicked(entry.id)).length}/${entries.length} ticked`;
  if (byId("export").open) showExport();
}

for (const entry of entries) {
  entry.box = make("input", { type: "checkbox", ariaLabel: `Tick ${entry.about}`, title: "Tick" });
  entry.box.onchange = () => mark(entry.id, { ticked: entry.box.checked });
  const button = make("button", { type: "button", ariaLabel: `Write about ${entry.about}`, title: "Comment" });
  button.onclick = () => comment(entry);
  const holder = entry.element.cells ? entry.element.lastElementChild : entry.element;
  holder.classList.add("holder");
  holder.append(make("span", { className: "tools" }, entry.box, button));
}
byId(GENERAL).oninput = (event) => mark(GENERAL, { comment: event.target.value });
addEventListener("storage", () => {
  if (byId("unsaved").hidden) load();
  showMarks();
});

// Export, as the case file's [[checking.comments]]

/** JSON's string is TOML's too, but for control characters and half a surrogate pair. */
function quoted(text) {
  return JSON.stringify(text.trim().replace(/(?!\n)\p{Cc}/gu, " ").replace(/\p{Cs}/gu, "\ufffd"));
}

function table(about, text, closed) {
  return `\n[[checking.comments]]\nabout = ${quoted(about)}\ncomment = ${quoted(text)}\nresponse = ""\nclosed = ${closed}\n`;
}

/** "steps 1 to 3, 7" */
function ranges(numbers) {
  const starts = numbers.filter((number, at) => numbers[at - 1] !== number - 1);
  const ends = numbers.filter((number, at) => numbers[at + 1] !== number + 1);
  return starts.map((start, at) => (start === ends[at] ? start : `${start} to ${ends[at]}`));
}

function tickedText(own) {
  const ticked = own.filter((entry) => isTicked(entry.id));
  const lists = ["input", "step", "check"].flatMap((kind) => {
    const ofKind = (list) => list.filter((entry) => entry.label.startsWith(kind));
    const names = ofKind(ticked).map((entry) => entry.label.slice(kind.length + 1));
    if (!names.length) return [];
    if (names.length === ofKind(own).length) return [`every ${kind}`];
    return [`${kind}${names.length > 1 ? "s" : ""} ${(kind === "step" ? ranges(names.map(Number)) : names).join(", ")}`];
  });
  return ticked.length ? `Ticked in record ${data.digest.slice(0, 12)}: ${lists.join("; ")}.` : "";
}

function exported() {
  const comments = [{ id: GENERAL, about: "" }, ...entries].filter((entry) => commentOn(entry.id).trim());
  const ticks = [...new Set(entries.map((entry) => entry.analysis))].map((name) => {
    const text = tickedText(entries.filter((entry) => entry.analysis === name));
    return text && table(name, text, true);
  });
  const tables = [...comments.map((entry) => table(entry.about, commentOn(entry.id), false)), ...ticks];
  return `\n# From the review of record ${data.digest}\n${tables.join("")}`;
}

function showExport() {
  byId("toml").value = exported();
  byId("download").href = `data:application/toml;charset=utf-8,${encodeURIComponent(exported())}`;
}

byId("review").onclick = () => {
  showExport();
  byId("export").showModal();
};
byId("help").onclick = () => byId("keys").showModal();
for (const dialog of all("dialog", document)) dialog.querySelector(".close").onclick = () => dialog.close();

// Search, and the filter by margin

const HEADING = /^H[1-6]$/;
const UNITS = ".entry, .step, tbody > tr, figure, h1, h2, h3, h4, h5, h6, p, li, pre, nav, .definitions";
const SEQUELS = ".outcome, tr.list"; // Each finishes the unit before it.
const units = all(UNITS, main).filter((unit) => !unit.parentElement.closest(UNITS));
const folded = (text) => text.normalize("NFKC").toLowerCase().replaceAll("−", "-");
const rank = (unit) => (HEADING.test(unit.tagName) && !unit.closest(".prose") ? Number(unit.tagName[1]) : 0);

function wordsOf(unit) {
  const entry = entryOf.get(unit);
  const walker = document.createTreeWalker(unit, NodeFilter.SHOW_TEXT);
  const cells = [];
  if (unit.cells || entry) while (walker.nextNode()) cells.push(walker.currentNode.data);
  return folded([unit.textContent, ...cells, entry?.label, entry?.names].join(" ").replace(/\s+/g, " "));
}
const words = new Map();

function matches(unit, wanted) {
  if (!words.has(unit)) words.set(unit, wordsOf(unit));
  const text = words.get(unit) + " " + folded(commentOn(entryOf.get(unit)?.id));
  return !unit.matches("nav") && text.includes(wanted);
}

/** The units of a margin. A heading or a table among them brings all that is under it. */
function unitsLeadingTo(chosen) {
  const named = new Set(chosen.ids.map(unitOf).filter(Boolean));
  let under = false;
  return units.filter((unit) => {
    if (rank(unit)) under = named.has(unit);
    return under || named.has(unit) || named.has(unit.closest("table"));
  });
}

function show(kept) {
  const headings = [];
  for (const unit of units) {
    if (rank(unit)) headings.splice(rank(unit), Infinity);
    if (rank(unit)) headings[rank(unit)] = unit;
    if (kept.has(unit)) headings.slice(2).forEach((heading) => kept.add(heading));
    const whole = unit.matches(SEQUELS) ? [unit.previousElementSibling, unit] : [];
    if (whole.some((part) => kept.has(part))) whole.forEach((part) => kept.add(part));
  }
  const holders = new Map();
  for (const unit of units) {
    const keep = kept.has(unit) || unit.matches(".definitions");
    for (let each = unit; each !== main; each = each.parentElement) holders.set(each, keep || holders.get(each));
  }
  for (const [element, keep] of holders) element.classList.toggle("out", !keep);
}

function filter() {
  const wanted = folded(search.value).trim().replace(/\s+/g, " ");
  const chosen = data.margins[margin.value];
  let kept = chosen ? unitsLeadingTo(chosen) : units;
  const said = [];
  if (chosen) {
    const count = kept.filter((unit) => entryOf.has(unit)).length;
    said.push(`Showing the ${count} of ${entries.length} inputs, steps and checks that lead to this margin.`);
    said.push(chosen.caution);
  }
  if (wanted) {
    kept = kept.filter((unit) => matches(unit, wanted));
    said.push(`${kept.length || "No"} ${kept.length === 1 ? "match" : "matches"}${chosen ? " among them" : ""}.`);
  }
  show(new Set(kept));
  byId("status").hidden = !said.length;
  byId("status").firstElementChild.textContent = said.join(" ");
}

function showAll() {
  search.value = margin.value = "";
  filter();
}

search.oninput = margin.onchange = () => {
  filter();
  scrollTo(0, 0);
};
byId("clear").onclick = showAll;

// Symbols and jumps

let opener = null;
const trail = [];

function reveal(element) {
  for (const control of [search, margin]) {
    if (!isShown(element) && control.value) {
      control.value = "";
      filter();
    }
  }
  if (!element.matches("a")) element.tabIndex = -1;
  element.focus({ preventScroll: true });
  element.scrollIntoView({ block: rank(element) ? "start" : "center" });
}

function closeCard() {
  for (const each of all(".same", main)) each.classList.remove("same");
  card.hidden = true;
  opener = null;
}

function openCard(symbol) {
  closeCard();
  opener = symbol;
  const quantity = data.quantities[symbol.dataset.q];
  const link = (text, id) => make("a", { href: `#${id}` }, text);
  const same = all(`[data-q="${symbol.dataset.q}"]`, main);
  for (const each of same) each.classList.add("same");
  const home = entryOf.get(unitOf(quantity.at));
  const users = [...new Set(same.map((each) => entryOf.get(each.closest(".entry"))))].filter((e) => e && e !== home);
  const [base, accent, subscript] = quantity.symbol;
  byId("card-value").replaceChildren(make("i", {}, base), accent, make("sub", {}, subscript), ` = ${quantity.value}`);
  byId("card-description").textContent = quantity.description;
  byId("card-source").textContent = quantity.source;
  byId("card-links").replaceChildren(
    ...(home ? [link(`Go to ${home.label}`, home.id)] : []),
    ...quantity.from.flatMap(([text, id]) => [" ", link(`From ${text}`, id)]),
  );
  byId("card-uses").replaceChildren(
    users.length ? "Used in" : "",
    ...users.flatMap((entry) => [" ", link(entry.label, entry.id)]),
  );
  card.hidden = false;
  (card.querySelector("a") ?? card.querySelector("button")).focus();
  const [place, cover] = [symbol, card].map((each) => each.getBoundingClientRect());
  const covered = place.bottom > cover.top && place.right > cover.left && place.left < cover.right;
  symbol.scrollIntoView({ block: covered ? "start" : "nearest", inline: "nearest" });
}

function dismissCard() {
  opener.focus();
  closeCard();
}
card.querySelector(".close").onclick = dismissCard;

document.addEventListener("click", (event) => {
  const link = event.target.closest("a[href^='#']");
  if (!link) return;
  event.preventDefault();
  const target = unitOf(link.getAttribute("href").slice(1));
  if (link.dataset.q) openCard(link);
  else if (target) {
    // Each jump is a page in the browser's history, so that its Back button returns too.
    const depth = history.state ?? 0;
    trail.splice(depth, Infinity);
    trail[depth] = card.contains(link) ? opener : main.contains(link) ? link : null;
    trail[depth + 1] = target;
    history.pushState(depth + 1, "", link.getAttribute("href"));
    closeCard();
    reveal(target);
  }
});
addEventListener("popstate", (event) => {
  const place = trail[event.state ?? 0];
  if (place) setTimeout(reveal, 0, place); // after the browser has put back its own scroll position
});

// Keys

function move(by) {
  const shown = entries.map((entry) => entry.element).filter(isShown);
  const from = opener ?? document.activeElement;
  const top = byId("bar").getBoundingClientRect().bottom;
  const place = from.getBoundingClientRect();
  const inView = from !== main && main.contains(from) && place.bottom > top && place.top < innerHeight;
  const side = by > 0 ? Node.DOCUMENT_POSITION_FOLLOWING : Node.DOCUMENT_POSITION_PRECEDING;
  const onward = (element) => !element.contains(from) && from.compareDocumentPosition(element) & side;
  const inSight = (element) => element.getBoundingClientRect().top >= top;
  const next = !inView ? shown.find(inSight) : by > 0 ? shown.find(onward) : shown.findLast(onward);
  if (!next) return;
  closeCard();
  next.focus({ preventScroll: true });
  next.scrollIntoView({ block: "nearest" });
}

function moveAlong(entry, by) {
  const symbols = all("[data-q]", entry.element);
  const at = symbols.indexOf(opener ?? document.activeElement);
  const next = symbols.at(at < 0 ? Math.min(by, 0) : (at + by) % symbols.length);
  if (next && opener) openCard(next);
  else next?.focus();
}

document.addEventListener("keydown", (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey || event.isComposing || document.querySelector("dialog[open]")) return;
  const entry = entryOf.get((opener && card.contains(event.target) ? opener : event.target).closest(".entry"));
  const inBar = {
    Enter: () => (event.target.blur(), move(1)),
    Escape: () => (showAll(), event.target.blur()),
  };
  const inComment = { Escape: () => (entry.element.focus(), showMarks()) };
  const onEntry = entry && {
    x: () => entry.box.click(),
    c: () => comment(entry),
    ArrowRight: () => moveAlong(entry, 1),
    ArrowLeft: () => moveAlong(entry, -1),
  };
  const anywhere = {
    ...onEntry,
    j: () => move(1),
    k: () => move(-1),
    b: () => history.state && history.back(),
    m: () => margin.focus(),
    e: () => byId("review").click(),
    "/": () => (search.focus(), search.select()),
    "?": () => byId("help").click(),
    Escape: () => (opener ? dismissCard() : (showAll(), entry && reveal(entry.element))),
  };
  const typing = event.target.matches("textarea") ? inComment : event.target.matches("#search, #margin") && inBar;
  const action = (typing || anywhere)[event.key];
  if (!action) return;
  event.preventDefault();
  action();
});

// There are no pages here, so a page number becomes an arrow.
for (const link of all("a.page", main)) {
  link.ariaLabel = "Go to it";
  const heading = link.closest("table")?.tHead?.rows[0].lastElementChild;
  if (heading?.textContent === "Page") heading.textContent = "Go";
}
byId("sections").append(...all(".contents a", main).map((link) => link.cloneNode(true)));
byId("bar").hidden = false;
load();
showMarks();
