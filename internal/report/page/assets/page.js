"use strict";

// Sorts and filters the table of patients, and shows the chosen patient's panel.
// The drawings are made by the program; this only swaps them in.

const byId = (id) => document.getElementById(id);
const table = byId("patient-table").querySelector("table");
const body = table.tBodies[0];
const details = JSON.parse(byId("details").textContent);
const patients = Array.from(body.rows, (row, i) => ({ row, details: details[i] }));
const patientOf = new Map(patients.map((patient) => [patient.row, patient]));
const collator = new Intl.Collator("en", { numeric: true });
let chosen = patients[0];

function makeButton(cell) {
  const button = document.createElement("button");
  button.type = "button";
  button.append(...cell.childNodes);
  cell.append(button);
  return button;
}

function draw(figure, { outlines, labels = [], heights }) {
  const svg = figure.querySelector("svg");
  svg.querySelectorAll(".outlines path").forEach((path, i) => path.setAttribute("d", outlines[i]));
  svg.querySelector(".scale").replaceChildren(...labels.map((label, i) => {
    const text = document.createElementNS(svg.namespaceURI, "text");
    text.setAttribute("y", heights[i]);
    text.textContent = label;
    return text;
  }));
}

function showDetails({ prediction, path, answers, warnings }) {
  draw(byId("prediction"), prediction);
  byId("path").hidden = !path;
  if (path) draw(byId("path"), path);
  const rows = byId("answers").querySelector("tbody").rows;
  answers.forEach((values, i) => values.forEach((value, j) => { rows[i].cells[j + 1].textContent = value; }));
  byId("patient-warnings").textContent = warnings || "";
  byId("patient-warnings").hidden = !warnings;
}

// Only the chosen row is a tab stop, so that the keyboard gets past a long table.
function choose(patient) {
  chosen.row.removeAttribute("aria-current");
  chosen.button.tabIndex = -1;
  chosen = patient;
  chosen.row.setAttribute("aria-current", "true");
  chosen.button.tabIndex = 0;
  byId("chosen").textContent = patient.button.textContent;
  showDetails(patient.details);
}

// A probability near 0 or 1 is shown as "<0.001" or ">0.999". An interval sorts by its lower end.
const numberIn = (text) => parseFloat(text.replace(/^[<>]/, "")) + ({ "<": -1e-9, ">": 1e-9 }[text[0]] || 0);

// Words in a column of numbers, such as yes and no, sort as words.
const compareNumbers = (a, b) => numberIn(a) - numberIn(b) || collator.compare(a, b);

// Empty cells come last in either direction.
function sortBy(heading) {
  const direction = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
  const compare = heading.classList.contains("prose") ? collator.compare : compareNumbers;
  const keyed = patients.map(({ row }) => ({ row, key: row.cells[heading.cellIndex].textContent }));
  keyed.sort((a, b) => (a.key && b.key ? direction * compare(a.key, b.key) : Number(!a.key) - Number(!b.key)));
  for (const other of heading.parentElement.cells) other.removeAttribute("aria-sort");
  heading.setAttribute("aria-sort", direction > 0 ? "ascending" : "descending");
  body.replaceChildren();
  for (const { row } of keyed) body.append(row);
}

const shownRows = () => Array.from(body.rows).filter((row) => !row.hidden);

function filter(wanted) {
  for (const { row } of patients) {
    const names = Array.from(row.querySelectorAll("th, .prose"), (cell) => cell.textContent.toLowerCase());
    row.hidden = !names.some((name) => name.includes(wanted));
  }
  const shown = shownRows();
  byId("found").textContent = wanted ? `${shown.length} of ${patients.length}` : "";
  if (chosen.row.hidden && shown.length > 0) choose(patientOf.get(shown[0]));
}

function moveByKey(event) {
  const step = { ArrowUp: -1, ArrowDown: 1, PageUp: -10, PageDown: 10, Home: -Infinity, End: Infinity }[event.key];
  if (!step) return;
  event.preventDefault();
  const shown = shownRows();
  const position = Math.min(shown.length - 1, Math.max(0, shown.indexOf(chosen.row) + step));
  choose(patientOf.get(shown[position]));
  chosen.button.focus();
}

for (const heading of table.tHead.rows[0].cells) {
  makeButton(heading).addEventListener("click", () => sortBy(heading));
}
for (const patient of patients) {
  patient.button = makeButton(patient.row.cells[0]);
  patient.button.tabIndex = -1;
}
body.addEventListener("click", (event) => {
  const patient = patientOf.get(event.target.closest("tr"));
  if (!patient) return;
  choose(patient);
  patient.button.focus({ preventScroll: true });
});
body.addEventListener("keydown", moveByKey);
byId("find").addEventListener("input", (event) => filter(event.target.value.trim().toLowerCase()));
for (const element of document.querySelectorAll(".scripted")) element.hidden = false;
choose(chosen);

// The style sheet prints what is folded away. This does the same in browsers that are too old for its rule.
addEventListener("beforeprint", () => {
  const folded = document.querySelectorAll("details:not([open])");
  folded.forEach((part) => { part.open = true; });
  addEventListener("afterprint", () => folded.forEach((part) => { part.open = false; }), { once: true });
});
