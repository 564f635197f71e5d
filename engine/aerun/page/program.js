/* The program of a deck from aec: its text with the current line, its variables and its arrays.
 *
 * Within a line, a value may be away from its column while the mill uses it. So values are shown as
 * a debugger shows them: as they stood when the current line began. */
/* global byId, create, histories, lastUpTo, latest, makeColumn, recent, recording, starts, timeline */
/* exported drawProgram, lineStarts */

const MOST_VARIABLES = 48;
const MOST_ARRAYS = 8;
const MOST_ELEMENTS = 48;

const program = recording.program ?? { lines: {}, starts: [], names: [] };
/** The last frame before each line is obeyed. */
const lineStarts = program.starts.map(([operation, line]) => ({ frame: starts[operation], line }));
const variables = program.names.filter(({ length }) => !length);
const recorded = [...histories.keys()];
const arrays = program.names
  .filter(({ length }) => length)
  .map((array) => ({ ...array, columns: recorded.filter((column) => column >= array.column && column < array.column + array.length) }));
/** The frame whose values are on show. */
let drawn = -1;

/**
 * Brings an element into view. It scrolls the one panel, and only if it must; scrollIntoView would
 * move the whole page.
 * @param {HTMLElement} panel
 * @param {string} selector
 */
function reveal(panel, selector) {
  const element = /** @type {HTMLElement | null} */ (panel.querySelector(selector));
  if (!element) return;
  const top = element.offsetTop - panel.scrollTop;
  if (top < 0 || top + element.offsetHeight > panel.clientHeight)
    panel.scrollTop = element.offsetTop - (panel.clientHeight - element.offsetHeight) / 2;
}

/**
 * @param {number} frame
 * @param {number} before an earlier frame, since which a change is marked
 */
function drawValues(frame, before) {
  /** @param {number} column */
  const lastUse = (column) => latest(column, frame).frame;
  /** @type {(label: string, column: number) => HTMLElement} */
  const drawValue = (label, column) => {
    const { value } = latest(column, frame);
    const changed = value !== latest(column, before).value;
    return makeColumn(changed ? "given" : "", label, value, `${recording.columns[column]} = ${value}`);
  };
  const shown = recent(variables, ({ column }) => lastUse(column), MOST_VARIABLES);
  const groups = [shown.map(({ name, column }) => drawValue(name, column))];
  for (const array of recent(arrays, ({ columns }) => Math.max(...columns.map(lastUse)), MOST_ARRAYS)) {
    const columns = recent(array.columns, lastUse, MOST_ELEMENTS);
    const boxes = columns.map((column) => drawValue(`(${column - array.column + 1})`, column));
    if (columns.length < array.length) boxes.push(create("small", {}, `${columns.length} of ${array.length.toLocaleString("en")}`));
    groups.push([create("h3", {}, array.name), ...boxes]);
  }
  byId("values").replaceChildren(...groups.map((boxes) => create("div", { className: "group" }, ...boxes)));
  reveal(byId("values"), ".given");
}

/** @param {number} index */
function drawProgram(index) {
  const place = lastUpTo(lineStarts, index);
  let frame = lineStarts[place]?.frame ?? 0;
  let before = lineStarts[place - 1]?.frame ?? frame;
  /* No line follows the last, so its work is shown at the end. */
  if (index === timeline.length - 1) [frame, before] = [index, frame];
  if (frame === drawn) return;
  drawn = frame;

  byId("source").querySelector(".current")?.classList.remove("current");
  document.getElementById(`line-${lineStarts[place]?.line}`)?.classList.add("current");
  reveal(byId("source"), ".current");
  drawValues(frame, before);
}

byId("program").hidden = !recording.program;
for (const [line, text] of Object.entries(program.lines)) {
  byId("source").append(create("div", { className: "line", id: `line-${line}` }, create("small", {}, line), create("span", {}, text)));
}
