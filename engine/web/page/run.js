/* Run: from the editor's text to a deck and its report, by the commands that a terminal would use. */
/* global SAVED, acceptDrops, byId, create, labelOf, makeLink, markError, offerViews, optionControls, perform,
   restore, runDeck, saveFile, showExample, showLink, showOwn, source, startTask */

/** The controls that apply to a program. All apply to a machine, and none to a deck. */
const PROGRAM_OPTIONS = ["level", "target", "columns", "digits"];
/** Of a longer report, so many lines are shown from each end: a browser takes seconds to lay out all. */
const END_LINES = 5000;

/** @type {HTMLElement} */
const notes = byId("notes");

/** The commands' advice names their options, so this says which controls those are. @param {string} advice */
function explainOptions(advice) {
  const flagOf = (/** @type {HTMLElement} */ control) => control.dataset.flag?.replace("=", "");
  const named = optionControls("options").filter((control) => advice.includes(` ${flagOf(control)}`));
  if (named.length === 0) return;
  notes.append(`note: on this page, ${named.map((control) => `${flagOf(control)} is ${labelOf(control.id)}`).join(", ")}\n`);
  if (named.some((control) => byId("more").contains(control))) byId("more").open = true;
}

/** @param {string} text @param {boolean} isError */
function showReport(text, isError) {
  const lines = text.split("\n");
  const omitted = lines.length - 2 * END_LINES;
  if (omitted > 0) {
    lines.splice(END_LINES, omitted, `… ${omitted.toLocaleString("en")} more lines …`);
    const onclick = () => saveFile("report.txt", new TextEncoder().encode(text));
    notes.prepend(create("button", { type: "button", onclick }, "Save the whole report"), "\n");
  }
  byId("report").textContent = lines.join("\n");
  byId("report").className = isError ? "bad" : "";
  byId("legend").hidden = true;
  markError(text);
}

/**
 * Clears the result and does `work`, once any earlier run has ended.
 * @param {() => Promise<void>} work
 */
function startAfresh(work) {
  const clearAndWork = () => {
    showReport("", false);
    notes.replaceChildren();
    byId("link-box").hidden = true;
    offerViews(null);
    return work();
  };
  startTask(byId("progress"), clearAndWork, (message, printed) => {
    showReport(`${printed}${message}\n`, false);
    byId("report").scrollTop = byId("report").scrollHeight;
  });
}

/**
 * Saves the file as UTF-8, and prints what it is for, by the commands' own way of telling files apart.
 * @param {string} name
 * @param {Uint8Array} bytes
 */
function openFile(name, bytes) {
  return perform(["open", name, SAVED], { [name]: bytes });
}

/**
 * The options that this kind of text takes. The visitor is told of any other that is set.
 * @param {"machine" | "program" | "deck"} role
 * @param {Record<string, string>} options
 */
function optionWords(role, options) {
  if (role === "program" && Number(options.level) > 1) {
    notes.append("note: a program has only the levels 0 and 1, so this is level 1\n");
    options = { ...options, level: "1" };
  }
  const words = [];
  for (const [id, value] of Object.entries(options)) {
    if (!(id === "input" ? value : value.trim())) continue;
    const applies = role === "machine" || (role === "program" && PROGRAM_OPTIONS.includes(id));
    if (applies) words.push(byId(id).dataset.flag + value);
    else if (byId(id).selectedIndex !== 0) notes.append(`note: ${labelOf(id)} does not apply to a ${role}\n`);
  }
  return words;
}

/** @returns {Promise<Deck | null>} null after an error, which has been shown */
async function makeDeck() {
  const { name, text, options, warning = "" } = source();
  notes.append(warning);
  const bytes = new TextEncoder().encode(text);
  const found = (await openFile(name, bytes)).out.trim();
  /* Of anything else, tmc says what it seems to be. */
  const role = found === "program" || found === "deck" ? found : "machine";
  const words = optionWords(role, options);
  if (role === "deck") return { name, bytes, isMachine: /^[#.]: tmc \d/m.test(text) };

  const compiler = role === "program" ? "aec" : "tmc";
  const { status, err, saved } = await perform([compiler, ...words, "-o", SAVED, "--", name], { [name]: bytes });
  if (status !== 0 || !saved) {
    showReport(err, true);
    if (found === "none") notes.append("note: nor is it a program or a deck; the examples show what each looks like\n");
    explainOptions(err.slice(err.lastIndexOf("error:")));
    return null;
  }
  notes.append(err);
  return { name: `${name.replace(/\.\w+$/, "")}.ae`, bytes: saved, isMachine: role === "machine" };
}

async function compileAndRun() {
  const deck = await makeDeck();
  if (!deck) return;
  try {
    const { status, out, err } = await runDeck(deck);
    /* A program's deck spells the name of its file in ASCII. */
    const { name } = source();
    const faults = err.replaceAll(name.replace(/[^ -~]/gu, "?"), () => name);
    showReport(status === 0 ? out : out + faults, status !== 0);
    if (deck.isMachine) explainOptions(/^fate .*/m.exec(out)?.[0] ?? "");
    if (status === 0) notes.append(err || (out ? "" : "note: the deck ran to its end, and printed nothing\n"));
    byId("legend").hidden = !deck.isMachine || status !== 0;
  } catch (reason) {
    if (deck.isMachine) notes.append("note: a “Step limit” ends a run with a report, and level 3 is far faster and can often prove that a machine never halts\n");
    throw reason;
  } finally {
    /* A deck that was stopped can still be read, saved and watched. */
    offerViews(deck);
  }
}

/** @param {FileList} files */
function loadFile([file, another]) {
  if (!file) return;
  startAfresh(async () => {
    if (another) return showReport("error: the editor takes one file at a time; to mark many, drop them on “Mark a class”\n", true);
    /* To the commands, "-" is no file. */
    const name = file.name === "-" ? "file" : file.name;
    const { err, saved } = await openFile(name, new Uint8Array(await file.arrayBuffer()));
    if (!saved) return showReport(err, true);
    showOwn({ name, text: new TextDecoder().decode(saved), options: {}, warning: err });
    notes.append(err);
  });
}

async function followLink() {
  const link = showLink();
  if (link?.problem) showReport(link.problem, true);
  else if (link) await compileAndRun();
}

async function copyLink() {
  const link = makeLink();
  byId("link").value = link;
  byId("link-box").hidden = false;
  byId("link").select();
  const copied = await navigator.clipboard?.writeText(link).then(() => true, () => false);
  const reach = location.protocol === "file:" ? " It names this page’s place on your computer; put the page on a site to share links." : "";
  byId("link-note").textContent = (copied ? "The link is copied." : "Copy this link.") + reach;
}

byId("options").addEventListener("submit", (/** @type {Event} */ event) => {
  event.preventDefault();
  startAfresh(compileAndRun);
  byId("result").scrollIntoView({ block: "nearest" });
});
byId("editor").addEventListener("keydown", (/** @type {KeyboardEvent} */ event) => {
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) startAfresh(compileAndRun);
});
byId("examples").addEventListener("change", () => {
  const choice = byId("examples").value;
  startAfresh(() => showExample(choice));
});
byId("file").addEventListener("change", () => loadFile(byId("file").files));
byId("copy-link").addEventListener("click", copyLink);
acceptDrops(document.body, (dropped) => loadFile(dropped.files));
addEventListener("hashchange", () => startAfresh(followLink));

const lastVisit = restore();
if (new URLSearchParams(location.hash.slice(1)).has("machine")) startAfresh(followLink);
else startAfresh(() => showExample(lastVisit.choice, lastVisit.options));
