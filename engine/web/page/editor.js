/* The editor and the options beside it: what they hold, where it comes from, and keeping it across
 * a reload. */
/* global byId, create, unpack */
/* exported source, markError, showOwn, showExample, showLink, restore, makeLink */

/** The options, by the ids of their controls, which are also their names in a link. @type {Record<string, string>} */
const DEFAULT_OPTIONS = { input: "", level: "0", target: "rojas", steps: "", cells: "", columns: "", digits: "", start: "", accept: "" };
/** What messages call text that came from no file. */
const TYPED_NAME = "editor";
/** A longer text would make the editor slow, so only its start is shown. */
const MOST_EDITABLE = { characters: 500_000, lines: 10_000 };

/**
 * @typedef {{ name: string, text: string, options: Record<string, string>, warning?: string }} Source
 *   The warning is from opening its file, and holds for every run until the text is changed.
 */

/** @type {HTMLTextAreaElement} */
const editor = byId("editor");
/** @type {HTMLSelectElement} */
const examples = byId("examples");
const formatsHint = byId("formats").textContent;
/** What was last put into the editor. Its text counts only while the editor is read-only, and shows just its start. @type {Source} */
let loaded = { name: TYPED_NAME, text: "", options: {} };
let numberedLines = 0;
/** The visitor's own text, which outlasts a look at an example or a link. @type {Source | null} */
let own = null;
/** The texts that were the visitor's own until another took their place, the latest first. @type {Source[]} */
let earlier = [];
const MOST_EARLIER = 10;

/** @returns {Source} */
function source() {
  const options = Object.fromEntries(Object.keys(DEFAULT_OPTIONS).map((id) => [id, byId(id).value]));
  return { ...loaded, text: editor.readOnly ? loaded.text : editor.value, options };
}

function numberLines() {
  const count = editor.value.split("\n").length;
  if (count === numberedLines) return;
  numberedLines = count;
  byId("gutter").textContent = Array.from({ length: count }, (_, i) => i + 1).join("\n");
}

/** @param {string} text */
function isTooLong(text) {
  return text.length > MOST_EDITABLE.characters || text.split("\n").length > MOST_EDITABLE.lines;
}

/**
 * The line of the editor's text that the first message of this form names, or 0.
 * @param {string} messages
 * @param {RegExp} form which captures a file's name and a line
 */
function lineNamed(messages, form) {
  return Number([...messages.matchAll(form)].find(([, name]) => name === loaded.name)?.[2] ?? 0);
}

/** Marks the line of an error, or of a state that lacks a transition; or else none. @param {string} messages */
function markError(messages) {
  const errorLine = lineNamed(messages, /^(.*?):(\d+): error/gm);
  const line = errorLine || lineNamed(messages, /^because {2}state .*? \((.*):(\d+)\) has no/gm);
  byId("mark").hidden = !line;
  editor.ariaInvalid = String(errorLine > 0);
  if (!line) return;

  byId("sheet").style.setProperty("--error-line", line);
  const start = editor.value.split("\n", line - 1).reduce((sum, text) => sum + text.length + 1, 0);
  editor.setSelectionRange(start, start);
  editor.scrollTop = (line - 1) * parseFloat(getComputedStyle(editor).lineHeight) - editor.clientHeight / 2;
}

/** @param {Source} shown @param {string} choice in the list of examples */
function show(shown, choice) {
  const { text, options } = shown;
  loaded = shown;
  editor.readOnly = isTooLong(text);
  editor.value = editor.readOnly ? text.slice(0, MOST_EDITABLE.characters / 10).split("\n", MOST_EDITABLE.lines / 10).join("\n") : text;
  editor.scrollTop = 0;
  byId("formats").textContent = editor.readOnly ? "The text is too long to edit or keep here. This is its start, and Run takes all of it. Paste or drop another to replace it." : formatsHint;
  for (const [id, value] of Object.entries(DEFAULT_OPTIONS)) byId(id).value = options[id] ?? value;
  byId("more").open = [...byId("more").querySelectorAll("input, select")].some(({ value }) => value);
  examples.value = choice;
  numberLines();
  markError("");
}

function listEarlier() {
  const label = (/** @type {Source} */ { name, text }) => (name === TYPED_NAME ? text.trim().replace(/\s+/g, " ").slice(0, 50) : name);
  byId("earlier").replaceChildren(...earlier.map((each, i) => create("option", { value: `earlier-${i}` }, label(each))));
  byId("earlier").hidden = earlier.length === 0;
}

/** Call before another text becomes the visitor's own. */
function setOwnAside() {
  const last = own;
  if (last?.text.trim()) earlier = [last, ...earlier.filter(({ text }) => text !== last.text)].slice(0, MOST_EARLIER);
  own = null;
  listEarlier();
}

/** Saves what a reload should bring back. The address must then not bring back a link instead. */
function keep() {
  if (location.hash) history.replaceState(null, "", location.href.split("#")[0]);
  if (examples.value === "own" && !editor.readOnly) own = source();
  examples.options[0].hidden = !own && examples.value !== "own";
  examples.options[1].hidden = true;
  try {
    localStorage.setItem("tmc", JSON.stringify({ own, earlier, choice: examples.value, options: source().options }));
  } catch {
    byId("formats").textContent = "This browser will not keep your text, so copy it before you reload.";
  }
}

/** @param {Source} shown */
function showOwn(shown) {
  setOwnAside();
  show(shown, "own");
  keep();
}

/** @param {string} choice @param {Record<string, string>} [options] in place of the example's own */
async function showExample(choice, options) {
  if (choice === "own" && own) {
    show(own, choice);
  } else if (choice?.startsWith("earlier-")) {
    const [chosen] = earlier.splice(Number(choice.slice("earlier-".length)), 1);
    return showOwn(chosen);
  } else {
    const example = [...examples.options].slice(2).find(({ value }) => value === choice) ?? examples.options[2];
    const { text, ...settings } = /** @type {Record<string, string>} */ (example.dataset);
    const name = text ? TYPED_NAME : example.value.slice(example.value.lastIndexOf("/") + 1);
    /* Options that were kept for a choice that is gone would not suit the first example. */
    const kept = example.value === choice ? options : undefined;
    show({ name, text: text ?? new TextDecoder().decode(await unpack(example.value)), options: kept ?? settings }, example.value);
  }
  keep();
}

/**
 * Shows the machine in the page's address, if there is one. The visitor's own text stays in the list.
 * @returns {{ problem: string } | null} the problem is empty unless the link asks for what there is not
 */
function showLink() {
  const fields = new URLSearchParams(location.hash.slice(1));
  const text = fields.get("machine");
  if (text === null) return null;
  const options = Object.fromEntries(fields);
  if (options.level === "") delete options.level;
  /* An empty field would mean the machine's own input. */
  if (options.input === "") options.input = "ε";
  examples.options[1].hidden = false;
  show({ name: TYPED_NAME, text, options }, "link");

  for (const id of ["level", "target", "accept"]) {
    if (byId(id).selectedIndex >= 0) continue;
    byId(id).value = DEFAULT_OPTIONS[id];
    const choices = [...byId(id).options].map(({ value }) => value).filter(Boolean).join(", ");
    return { problem: `error: the link's ${id} is "${options[id]}", but must be one of ${choices}\n` };
  }
  return { problem: "" };
}

function makeLink() {
  const { text, options } = source();
  const fields = [["machine", text], ...Object.entries(options).filter(([id, value]) => value !== DEFAULT_OPTIONS[id])];
  return `${location.href.split("#")[0]}#${fields.map(([id, value]) => `${id}=${encodeURIComponent(value)}`).join("&")}`;
}

/** Recalls the visitor's own text, and gives the example and the options of the last visit. */
function restore() {
  try {
    const saved = JSON.parse(localStorage.getItem("tmc") ?? "{}");
    own = saved.own ?? null;
    earlier = saved.earlier ?? [];
    listEarlier();
    examples.options[0].hidden = !own;
    return { choice: saved.choice, options: saved.options };
  } catch {
    return {};
  }
}

editor.addEventListener("input", () => {
  loaded = { name: TYPED_NAME, text: "", options: {} };
  if (examples.value !== "own") setOwnAside();
  examples.value = "own";
  numberLines();
  markError("");
  keep();
  byId("report").classList.add("stale");
});
/* The browser would take many seconds to lay out a long text, so it must never get one. */
editor.addEventListener("paste", (event) => {
  const pasted = event.clipboardData?.getData("text/plain") ?? "";
  const text = editor.readOnly ? pasted : editor.value.slice(0, editor.selectionStart) + pasted + editor.value.slice(editor.selectionEnd);
  if (!pasted || !(editor.readOnly || isTooLong(text))) return;
  event.preventDefault();
  showOwn({ name: TYPED_NAME, text, options: source().options });
  byId("report").classList.add("stale");
});
byId("options").addEventListener("input", () => {
  /* The machine in a link stays in the address, with its new options. */
  if (examples.value === "link") history.replaceState(null, "", makeLink());
  else keep();
  byId("report").classList.add("stale");
});
editor.addEventListener("scroll", () => byId("sheet").style.setProperty("--scrolled", editor.scrollTop));
