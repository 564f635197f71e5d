/* Drawing one frame. Text from the deck only ever becomes text nodes. */
/* global EVENT, byId, countdown, create, hasPairs, histories, lastUpTo, latest, printed, recording, starts, timeline */
/* exported clamp, drawFrame, hasMachine, makeColumn, recent, views */

/** @typedef {HTMLElement} Part */

const CARDS_AROUND = 12;
const CELLS_AROUND = 14;
const LONGEST_STILL_TAPE = 2 * CELLS_AROUND - 4;
const MOST_COLUMNS = 35;
const FEWEST_RUNGS = 4;
const MOST_RUNGS = 12;
const MOST_PRINTED = 40;
const MOST_LARGE_DIGITS = 20;

/** @type {Record<string, string>} */
const SIGNS = { "-": "−", "*": "×", x: "×", X: "×", "/": "÷" };

/** @type {Record<string, string>} */
const OUTCOMES = {
  halt: "The machine has halted",
  accept: "The machine accepts",
  reject: "The machine rejects",
  stuck: "The machine is stuck",
  "off-tape": "The head has left the tape",
  "step-limit": "The machine has reached its step limit",
  "out-of-store": "The deck has run out of room",
  "never-halts": "The deck finds that the machine never halts, and stops",
};

/** The columns that count a ladder's rungs, and the routines in which each is climbed. */
const LADDERS = { C: /LOAD|STORE/, J: /return/ };

/** @type {Record<number, {words: string, sign: string}>} by the cells that a head moves */
const MOVES = {
  [-1]: { words: "move left", sign: "←" },
  0: { words: "stay", sign: "stay" },
  1: { words: "move right", sign: "→" },
};

/** @type {Record<number, string>} by column */
const names = { ...recording.columns, ...recording.names, [-1]: "a number card" };
const symbols = recording.symbols.map((symbol) => symbol.replaceAll(" ", "␣"));
const views = recording.views.map((view) => ({ frame: starts[view.at], view }));
const hasMachine = views.length > 0;
/** By column. They are chosen once, so that a column keeps its size as its value changes. */
const widths = new Map([...histories].map(([column, history]) => [column, widthClass(names[column], history)]));
const ladders = findLadders();

/**
 * @param {number} value
 * @param {number} least
 * @param {number} most
 * @returns {number}
 */
function clamp(value, least, most) {
  return Math.max(least, Math.min(most, value));
}

/**
 * @param {string} name
 * @param {Change[]} history
 * @returns {string} the class that gives a column room for its name and its longest value
 */
function widthClass(name, history) {
  const longest = history.reduce((most, change) => Math.max(most, change.value.length), 0);
  if (longest > 13) return "wide";
  if (longest > 5 || name.length > 8) return "broad";
  return "";
}

/**
 * @param {bigint | string} number
 * @returns {string}
 */
function grouped(number) {
  const text = BigInt(number).toLocaleString("en");
  const groups = text.split(",");
  const digits = text.replace(/\D/g, "").length;
  /* A long one is shortened, as in aerun's report. */
  if (digits <= 50) return text;
  return `${groups.slice(0, digits % 3 ? 4 : 3).join()}...${groups.slice(-3).join()} (${digits} digits)`;
}

/**
 * Draws the cards around `place` on one string, and slides them there.
 * @param {HTMLElement} list
 * @param {Record<string, string>} texts
 * @param {number} place
 * @param {boolean} reading
 */
function drawString(list, texts, place, reading) {
  const cards = [];
  for (let i = place - CARDS_AROUND; i <= place + CARDS_AROUND; i++) {
    if (!(i in texts)) continue;
    const card = create("li", {}, create("small", {}, String(i + 1)), create("span", {}, texts[i]));
    if (i === place) card.className = reading ? "reading" : "waiting";
    card.style.top = `calc(${i - place} * var(--pitch))`;
    cards.push(card);
  }
  /* Start the slide from where the string stood, or from the edge of view after a long jump. */
  const moved = clamp(place - Number(list.dataset.place ?? place), -CARDS_AROUND, CARDS_AROUND);
  list.dataset.place = String(place);
  list.replaceChildren(...cards);
  list.style.cssText = `transition: none; transform: translateY(calc(${moved} * var(--pitch)))`;
  /* Asking for the layout makes the browser take that as the start of the transition. */
  list.getBoundingClientRect();
  list.style.cssText = "";
}

/** The ladders that the deck has. The figure of any other is taken off the page. */
function findLadders() {
  /* A program may have a C or a J of its own, which counts no rungs. The ladder's is then C' or J'. */
  const variables = new Set(recording.program?.names.map(({ column }) => column));
  const columns = [...histories.keys()].filter((column) => !variables.has(column));
  const found = [];
  for (const [name, routines] of Object.entries(LADDERS)) {
    const column = columns.find((number) => [name, `${name}'`].includes(names[number].toUpperCase()));
    /* In a plain deck, a column of that name may mean something else. */
    if (!hasMachine && !recording.program) byId(`caption-${name}`).textContent = "";
    if (column === undefined) byId(`figure-${name}`).remove();
    else found.push({ name, routines, column, counts: countdown(column) });
  }
  return found;
}

/**
 * @param {number} index
 * @param {string} routine
 */
function drawLadders(index, routine) {
  for (const { name, routines, column, counts } of ladders) {
    const { value, from } = counts[lastUpTo(counts, index)];
    const height = Math.max(from, FEWEST_RUNGS);
    const figure = byId(`figure-${name}`);
    /* Where the deck names no routines, a count above zero is the only sign of a climb. */
    figure.classList.toggle("in-use", routine ? routines.test(routine) : value > 0);
    figure.style.setProperty("--rungs", String(Math.min(height, MOST_RUNGS)));
    figure.style.setProperty("--climbed", `${100 - (100 * Math.max(value, 0)) / height}%`);
    byId(`ladder-${name}`).textContent = `${names[column]} = ${value}`;
  }
}

/**
 * A short tape stands still. A long one is centred on its head.
 * @param {Tape} tape
 * @param {bigint} origin the number of the cell at place 0
 * @returns {HTMLElement}
 */
function drawTape(tape, origin) {
  const isStill = tape.length <= LONGEST_STILL_TAPE;
  const first = isStill ? -1 : tape.head - CELLS_AROUND;
  const last = isStill ? tape.length : tape.head + CELLS_AROUND;
  const cells = [];
  for (let place = first; place <= last; place++) {
    /* A place beyond either end has no symbol. */
    const symbol = tape.cells[place - tape.first];
    const cell = create("div", { className: "cell", title: `cell ${origin + BigInt(place)}` }, symbols[symbol] ?? "");
    cell.classList.toggle("beyond", symbol === undefined);
    cell.classList.toggle("blank", symbol === 0);
    cell.classList.toggle("head", place === tape.head);
    cells.push(cell);
  }
  return create("div", { className: "tape" }, ...cells);
}

/**
 * @param {View} view
 * @returns {(Node | string)[]}
 */
function describeTransition(view) {
  /** @param {string[]} texts */
  const bold = (...texts) => create("b", {}, texts.join(", "));
  if (view.choice) return ["In state ", bold(view.state), ", several transitions match"];
  if (view.trying && view.to === undefined) return ["It ends in state ", bold(view.state)];
  if (view.to === undefined || !view.actions)
    return [OUTCOMES[view.outcome] ?? "The machine stops", " in state ", bold(view.state)];
  const moves = view.actions.map(([, move]) => MOVES[move]);
  let moving = [", ", bold(moves[0].words)];
  if (moves.length > 1) moving = [", move ", bold(...moves.map((move) => move.sign))];
  return [
    "In state ", bold(view.state),
    ", reading ", bold(...view.tapes.map((tape) => symbols[tape.cells[tape.head - tape.first]])),
    ": write ", bold(...view.actions.map(([symbol]) => symbols[symbol])),
    ...moving,
    ", and enter state ", bold(view.to),
  ];
}

/** @param {number} index */
function drawMachine(index) {
  const view = views[lastUpTo(views, index)]?.view;
  /* Before the first view, its tapes are drawn unseen, so that the page keeps its layout. */
  const { tapes, origin = "0", runs } = view ?? recording.views[0];
  byId("tapes").dataset.count = String(tapes.length);
  byId("tapes").style.visibility = view ? "" : "hidden";
  byId("tapes").replaceChildren(...tapes.map((tape) => drawTape(tape, BigInt(origin))));
  byId("runs").hidden = runs === undefined;
  byId("runs").textContent = view?.runs ?? "";
  if (view) {
    byId("steps").textContent = grouped(view.steps);
    byId("steps").classList.toggle("long", view.steps.length > MOST_LARGE_DIGITS);
    byId("transition").replaceChildren(...describeTransition(view));
    if (view.trying) byId("transition").prepend("Trying a branch. ");
  } else {
    byId("steps").textContent = "…";
    byId("transition").textContent = "The tape appears when the next step begins.";
  }
}

/**
 * @template T
 * @param {T[]} items
 * @param {(item: T) => number} lastUse a frame
 * @param {number} most
 * @returns {T[]} the most recently used, in their own order
 */
function recent(items, lastUse, most) {
  if (items.length <= most) return items;
  const uses = items.map((item, place) => ({ item, place, frame: lastUse(item) }));
  const kept = uses.sort((a, b) => b.frame - a.frame).slice(0, most);
  return kept.sort((a, b) => a.place - b.place).map(({ item }) => item);
}

/**
 * @param {string} classes
 * @param {string} label
 * @param {string} value
 * @param {string} title
 * @returns {HTMLElement}
 */
function makeColumn(classes, label, value, title) {
  const box = create("div", { className: `column ${classes}`, title }, create("span", {}, label), create("b", {}, value));
  box.classList.toggle("empty", value === "0");
  return box;
}

/** @param {number} index */
function drawStore(index) {
  /* The most recently used, and of those the named ones first. */
  const shown = recent([...histories.keys()], (column) => latest(column, index).frame, MOST_COLUMNS);
  /** @param {number} column */
  const unnamed = (column) => Number(/^V\d+$/.test(names[column]));
  shown.sort((a, b) => unnamed(a) - unnamed(b));
  if (histories.size > shown.length) byId("store-note").textContent = `the last ${shown.length} used, of ${histories.size}`;
  else byId("store-note").textContent = "the columns in use";

  const boxes = shown.map((column) => {
    const { frame, value, kind } = latest(column, index);
    let label = names[column];
    if (!hasPairs && label !== `V${column}`) label = `${column} ${label}`;
    const box = makeColumn(widths.get(column) ?? "", label, value, `column ${column}: ${value}`);
    if (frame === index) box.classList.add(kind === EVENT.give ? "given" : "taken");
    return box;
  });
  byId("store").replaceChildren(...boxes);
  const touched = /** @type {HTMLElement | null} */ (byId("store").querySelector(".given, .taken"));
  if (touched) byId("store").scrollTop = touched.offsetTop + touched.offsetHeight - byId("store").clientHeight;
}

/**
 * What the card just read has done, in words.
 * @param {number} index
 * @returns {string}
 */
function describeCard(index) {
  const frame = timeline[index];
  if (timeline.length === 1) return "No card was read in this part of the run.";
  if (!index) return "Ready. Press Play, or step with the arrow keys.";
  const wound = BigInt(frame.wound) - BigInt(timeline[index - 1].wound);
  if (wound) return `${hasPairs ? "Zero, so jump" : "Jump"}: ${grouped(wound)} cards wind past.`;
  const phrases = [];
  for (const [kind, column, value] of frame.events) {
    if (kind === EVENT.supply) phrases.push(`${value} from ${names[column]} to the mill`);
    if (kind === EVENT.move) phrases.push(`${value} from ${names[column]}`);
    if (kind === EVENT.give) phrases.push(`${value} into ${names[column]}`);
    if (kind === EVENT.print) phrases.push("printed");
  }
  if (phrases.length) return phrases.join("; ");
  const tested = frame.mill.sign === "TST" && frame.reading === "pair" && frame.mill.first !== "0";
  return tested ? "Not zero, so read on." : "";
}

/** @param {number} index */
function drawPrinter(index) {
  const count = lastUpTo(printed, index) + 1;
  const lines = printed.slice(Math.max(0, count - MOST_PRINTED), count);
  let text = lines.map((change) => change.value).join("").trimEnd();
  /* With ladders to show, the printer has only a small panel. */
  if (ladders.length) text = text.replaceAll("\n", " · ");
  byId("printer").textContent = text;
}

/** @param {number} index */
function drawFrame(index) {
  const frame = timeline[index];
  const [, , routineIndex] = recording.operations[frame.operation];
  const routine = recording.routines[routineIndex];
  byId("read").textContent = grouped(frame.read);
  byId("wound").textContent = grouped(frame.wound);
  byId("routine").textContent = routine;
  byId("remark").textContent = describeCard(index);
  drawString(byId("operations"), recording.cards, frame.card, frame.reading === "card");
  if (hasPairs) drawString(byId("variables"), recording.pairs, frame.pair, frame.reading === "pair");

  byId("sign").textContent = SIGNS[frame.mill.sign] ?? frame.mill.sign;
  for (const axis of /** @type {const} */ (["first", "second", "result"])) {
    byId(axis).textContent = frame.mill[axis];
    byId(axis).title = frame.mill[axis];
  }
  drawLadders(index, routine);
  if (hasMachine) drawMachine(index);
  drawStore(index);
  drawPrinter(index);
}

document.title = `${recording.title} · The Analytical Engine`;
byId("title").textContent = recording.title;
byId("machine").hidden = !hasMachine;
byId("steps-box").hidden = !hasMachine;
byId("printer-panel").classList.toggle("grow", !ladders.length);
if (!ladders.length) byId("ladders-panel").replaceWith(byId("printer-panel"));
byId("variables-box").hidden = !hasPairs;
if (!hasPairs) byId("operations-title").textContent = "One chain of cards";
