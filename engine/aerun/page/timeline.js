/* The recording, and its unfolding into a frame for each card. Nothing here computes: every value
 * is one that the Engine reported. */
/* exported EVENT, countdown, hasPairs, histories, lastUpTo, latest, printed, recording, starts, timeline */

/**
 * A kind from EVENT, a column or place (-1 for none), and perhaps a value.
 * @typedef {[string, number, string?]} EngineEvent
 *
 * The places on both strings, the routine, and the cards read and wound before it; then its events.
 * The last one only says where the Engine stood at the end.
 * @typedef {[number, number, number, string, string, ...EngineEvent[]]} Operation
 *
 * @typedef {{head: number, first: number, length: number, cells: number[]}} Tape
 *
 * The machine as the store held it before operation `at`, and the transition then in force: the
 * next state, and a symbol and a move for each tape. `choice` stands for it where several match, and
 * `trying` marks a branch that a search may yet take back. A deck that keeps runs gives the whole
 * tape as the text `runs`, and the number of its place 0 as `origin`.
 * @typedef {{at: number, steps: string, outcome: string, state: string, tapes: Tape[],
 *     to?: string, actions?: [number, number][], choice?: boolean, trying?: boolean,
 *     runs?: string, origin?: string}} View
 *
 * The source of a deck from aec: the texts of lines by number; each operation that starts to obey a
 * line, with that line; and the variables, whose length is 0, and arrays.
 * @typedef {{lines: Record<string, string>, starts: [number, number][],
 *     names: {name: string, column: number, length: number}[]}} Program
 *
 * @typedef {object} Recording
 * @property {string} title
 * @property {string} dialect
 * @property {number} cardCount
 * @property {number} pairCount
 * @property {string[]} routines
 * @property {string[]} symbols
 * @property {string} cut why the recording ends before the run did, or ""
 * @property {string} fault
 * @property {Record<string, string>} cards texts by place, near those that were read
 * @property {Record<string, string>} pairs
 * @property {Record<string, string>} columns names by number, of those in use
 * @property {Record<string, string>} names better ones, from the notes of a Fourmilab deck from tmc
 * @property {Record<string, string>} store values at the start
 * @property {Program} [program]
 * @property {View[]} views
 * @property {Operation[]} operations
 *
 * The Engine just after reading one card. The first frame is before any.
 * @typedef {object} Frame
 * @property {number} operation
 * @property {number} card
 * @property {number} pair
 * @property {"card" | "pair" | "neither"} reading
 * @property {bigint} read
 * @property {string} wound
 * @property {{sign: string, first: string, second: string, result: string}} mill
 * @property {EngineEvent[]} events
 *
 * A column's value, and the kind of event that left it there; or a text that is printed.
 * @typedef {{frame: number, value: string, kind?: string}} Change
 */

/** The kinds of EngineEvent, as replay.c writes them. */
const EVENT = {
  supply: "s", // a column's value goes to the mill
  move: "m", // it is on its way to another column, or to none
  empty: "e",
  give: "g",
  result: "r",
  pair: "p", // a Rojas pair is read
  distance: "d", // the operation card after a TST is read
  print: "t",
};

/** @type {Recording} */
const recording = JSON.parse(document.getElementById("recording")?.textContent ?? "");
const hasPairs = recording.dialect === "rojas";
/** @type {Frame[]} */
const timeline = [];
/** @type {number[]} by operation, the last frame before it */
const starts = [];
/** @type {Map<number, Change[]>} by column, each access and the value that it left */
const histories = new Map();
/** @type {Change[]} */
const printed = [];

/**
 * The index of the last item that is not after `frame`, or -1.
 * @param {{frame: number}[]} items in order
 * @param {number} frame
 * @returns {number}
 */
function lastUpTo(items, frame) {
  let low = -1;
  for (let high = items.length; high - low > 1; ) {
    const middle = (low + high) >> 1;
    if (items[middle].frame <= frame) low = middle;
    else high = middle;
  }
  return low;
}

/**
 * @param {number} column
 * @param {number} frame
 * @returns {Change} the column's latest access
 */
function latest(column, frame) {
  const history = histories.get(column) ?? [];
  return history[lastUpTo(history, frame)];
}

/**
 * A column's values between operations, when it is not away being saved, each with the value from
 * which it has been counting down.
 * @param {number} column
 * @returns {{frame: number, value: number, from: number}[]}
 */
function countdown(column) {
  const history = histories.get(column) ?? [];
  const counts = [{ frame: -1, value: Number(history[0].value), from: Number(history[0].value) }];
  for (let i = 1; i < history.length; i++) {
    const { frame } = history[i];
    /* A Rojas column is back by the end of the operation. A Fourmilab one is away from its Z card to its S card. */
    const backBy = hasPairs ? starts[timeline[frame].operation + 1] : frame + 2;
    if (history[i + 1]?.frame <= backBy) continue;
    const value = Number(history[i].value);
    const before = counts[counts.length - 1];
    /* A rise starts a new countdown. */
    const from = value > before.value ? value : before.from;
    counts.push({ frame, value, from });
  }
  return counts;
}

/**
 * @param {string} text of a card
 * @returns {string} the operation that it sets the mill to, or "" if it sets none
 */
function signOf(text) {
  if (hasPairs) return text.replace(/^\d+ /, "");
  return /^[-+*/x×÷−]/i.exec(text)?.[0] ?? "";
}

/**
 * Adds a frame, which is as the last but for `changes`.
 * @param {Partial<Frame>} changes
 */
function readCard(changes) {
  const last = timeline[timeline.length - 1];
  timeline.push({ ...last, read: last.read + 1n, events: [], ...changes });
}

/** @param {EngineEvent} event of the last frame's card */
function apply(event) {
  const [kind, column, value = "0"] = event;
  const index = timeline.length - 1;
  const frame = timeline[index];
  frame.events.push(event);
  histories.get(column)?.push({ frame: index, value, kind });
  if (kind === EVENT.print) printed.push({ frame: index, value });
  /* A value from no column comes from a number card, which counts as read too. */
  if (column < 0 && (kind === EVENT.supply || kind === EVENT.move)) frame.read += 1n;

  const { mill } = frame;
  if (kind === EVENT.supply) {
    /* Any operand but the second starts a new computation. */
    if (mill.first && !mill.second) frame.mill = { ...mill, second: value };
    else frame.mill = { ...mill, first: value, second: "", result: "" };
  } else if (kind === EVENT.result) {
    /* A result before the second operand is a Fourmilab dividend, stepped up. */
    frame.mill = mill.second ? { ...mill, result: value } : { ...mill, first: value };
  }
}

/**
 * @param {Operation} operation
 * @param {number} index
 */
function unfold([card, pair, , read, wound, ...events], index) {
  const noMill = { sign: "", first: "", second: "", result: "" };
  if (index === 0) timeline.push({ operation: 0, card, pair, reading: "neither", read: BigInt(read), wound, mill: noMill, events: [] });
  const before = timeline[timeline.length - 1];
  /* A jump is shown with the last card of the operation that makes it. */
  before.wound = wound;
  starts.push(timeline.length - 1);
  if (index === recording.operations.length - 1) return;

  const sign = signOf(recording.cards[card]);
  const mill = sign ? { ...noMill, sign } : before.mill;
  readCard({ operation: index, card, pair, reading: "card", read: BigInt(read) + 1n, mill });
  for (const event of events) {
    const [kind, place] = event;
    if (kind === EVENT.pair) readCard({ pair: place, reading: "pair" });
    else if (kind === EVENT.distance) readCard({ card: place, reading: "card" });
    else apply(event);
  }
}

for (const [column, value] of Object.entries(recording.store)) histories.set(Number(column), [{ frame: -1, value }]);
recording.operations.forEach(unfold);
