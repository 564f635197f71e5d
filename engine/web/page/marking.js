/* Mark a class: gathers the teacher's files, runs tmdiff on them, and shows its JSON as a table. */
/* global SAVED, acceptDrops, byId, compileAndRun, create, labelOf, openFile, optionControls, packedFolder,
   perform, saveFile, showExample, showReport, startAfresh, startTask, unpack */

/**
 * @typedef {Map<string, Blob>} Chosen
 *   Files by their paths, below what was chosen or dropped.
 * @typedef {{ passes: number, words: number }} Score
 * @typedef {{ input: string, what: string, command?: string }} Failure
 * @typedef {{ machine: string, error?: string, passes: number, accepts: number, to_accept?: Score,
 *   to_reject?: Score, outputs?: Score, shortest_failure?: Failure }} Total
 */

/** Each failing run is in the JSON, and a class can have many. */
const MOST_MARKS_BYTES = 200_000_000;
const SCORES = /** @type {const} */ ([["to_accept", "To accept"], ["to_reject", "To reject"], ["outputs", "Outputs"]]);

/** @type {Record<"submissions" | "model" | "list", Chosen>} */
const chosen = { submissions: new Map(), model: new Map(), list: new Map() };
/** Rises with each change of the files or the options, so that no marks are shown for older ones. */
let question = 0;

/** tmdiff's messages name its options, and the page names the controls. @param {string} message */
function inPageTerms(message) {
  let text = message.replace(/^(tmdiff: |\/(model|list)\/)/gm, "").replace(/as in:? --alphabet /g, "as in ");
  for (const { id, dataset } of optionControls("class-options")) {
    text = text.replace(new RegExp(`(?<![\\w"-])${dataset.flag}( STATE)?(?![\\w-])`, "g"), labelOf(id));
  }
  return text;
}

/** @param {string} message @param {boolean} isError */
function showMarksMessage(message, isError) {
  byId("class-message").textContent = message;
  byId("class-message").className = isError ? "bad" : "";
}

/** @param {string} error to show in their place */
function clearMarks(error = "") {
  question++;
  showMarksMessage(error && `error: ${error}`, Boolean(error));
  for (const id of ["class-marks", "class-save", "class-remarks"]) byId(id).hidden = true;
}

/** @param {keyof chosen} kind @param {Chosen} files */
function choose(kind, files) {
  if (kind !== "submissions" && files.size > 1) return clearMarks(`give one file as the ${kind}, and not ${files.size}`);
  clearMarks();
  chosen[kind] = files;
  const [first] = files.keys();
  byId(`${kind}-chosen`).textContent = files.size > 1 ? `${files.size} files` : first ?? "";
  byId(`${kind}-remove`).hidden = files.size === 0;
}

/**
 * The dropped files, and all that the dropped folders hold. Chromium allows only this way to a page
 * that is opened from disk. It passes over names that it thinks unsafe, so it is the last resort.
 * @param {any} handles each a FileSystemHandle, or the promise of one
 * @param {Chosen} files
 */
async function gatherHandles(handles, files = new Map(), folder = "") {
  for await (const handle of handles) {
    if (handle.kind === "file") files.set(folder + handle.name, await handle.getFile());
    else await gatherHandles(handle.values(), files, `${folder}${handle.name}/`);
  }
  return files;
}

/** The same in the usual way. @param {FileSystemEntry[]} entries @param {Chosen} files */
async function gatherEntries(entries, files = new Map()) {
  for (const entry of entries) {
    if (entry.isFile) {
      const file = await new Promise((resolve, reject) => /** @type {FileSystemFileEntry} */ (entry).file(resolve, reject));
      files.set(entry.fullPath.slice(1), file);
      continue;
    }
    const reader = /** @type {FileSystemDirectoryEntry} */ (entry).createReader();
    /* A browser gives a folder's entries a batch at a time. */
    for (;;) {
      const batch = await new Promise((resolve, reject) => reader.readEntries(resolve, reject));
      if (batch.length === 0) break;
      await gatherEntries(batch, files);
    }
  }
  return files;
}

/** @param {keyof chosen} kind @param {File[]} list */
function chooseFiles(kind, list) {
  const files = new Map(list.map((file) => [file.webkitRelativePath || file.name, file]));
  if (files.size === list.length) choose(kind, files);
  else clearMarks("two of these files have one name; give the folder that holds them instead");
}

/** @param {keyof chosen} kind @param {DataTransfer} dropped */
async function chooseDropped(kind, dropped) {
  /* The browser forgets what was dropped as soon as this function first waits. */
  const entries = [...dropped.items].flatMap((item) => item.webkitGetAsEntry() ?? []);
  if (!entries.some((entry) => entry.isDirectory)) return chooseFiles(kind, [...dropped.files]);
  const handles = [...dropped.items].flatMap((/** @type {any} */ item) => item.getAsFileSystemHandle?.() ?? []);
  const all = await gatherEntries(entries).catch(() => null);
  if (all) return choose(kind, all);
  const most = await gatherHandles(handles).catch(() => null);
  if (!most?.size) return clearMarks("the browser cannot read the folder that was dropped; use “Choose a folder…”");
  choose(kind, most);
  const hint = "In a dropped folder, this browser hides names that have < > : ? * or quotes, or that end in a dot. “Choose a folder…” takes all.";
  byId(`${kind}-chosen`).append(create("p", { className: "hint" }, hint));
}

/** What is missing before there is anything to mark, or "". */
function missingChoice() {
  const spells = Boolean(byId("class-alphabet").value.trim());
  if (chosen.submissions.size === 0) return "give the submissions: the students’ files, or a folder of them";
  if (!spells && chosen.list.size === 0) return `there are no words to try; fill in ${labelOf("class-alphabet")}, or give a word list`;
  if (spells && !byId("class-up-to").value) return `fill in ${labelOf("class-up-to")}`;
  if (chosen.model.size === 0 && byId("class-outputs").checked) return `${labelOf("class-outputs")} needs a model`;
  return "";
}

function markingOptions() {
  return optionControls("class-options").flatMap((control) => {
    const { flag } = control.dataset;
    const value = control.value.trim();
    if (control.type === "checkbox") return control.checked ? [flag] : [];
    if (!value || (flag === "--up-to" && !byId("class-alphabet").value.trim())) return [];
    const values = flag === "--accept" || flag === "--reject" ? value.split(/\s*,\s*/) : [value];
    return values.map((/** @type {string} */ each) => `${flag}=${each}`);
  });
}

/** tmdiff is given one folder, since only there does it pass over litter. */
async function markingCommand() {
  const paths = [...chosen.submissions.keys()];
  const [top] = paths[0].split("/");
  const hasOwnFolder = top !== "-" && paths.every((path) => path.startsWith(`${top}/`));
  const folder = hasOwnFolder ? top : "submissions";
  const places = { submissions: hasOwnFolder ? "" : `${folder}/`, model: "/model/", list: "/list/" };
  const words = ["tmdiff", "--jobs=1", "--json", "--failures", `--csv=${SAVED}`, ...markingOptions()];
  /** @type {Files} */
  const files = {};
  for (const kind of /** @type {const} */ (["submissions", "model", "list"])) {
    for (const [path, blob] of chosen[kind]) {
      /* A browser refuses a file that has changed since it was chosen. */
      const bytes = await blob.arrayBuffer().catch(() => Promise.reject(`${path} has changed or gone; choose it again`));
      files[places[kind] + path] = new Uint8Array(bytes);
      if (kind !== "submissions") words.push(`${kind === "model" ? "--against" : "--inputs"}=${places[kind]}${path}`);
    }
  }
  return { folder, words: [...words, "--", folder], files };
}

/**
 * Runs a submission in the editor. It comes as an example does, so that the visitor's own text stays.
 * @param {string} name
 * @param {Uint8Array} bytes
 * @param {Failure} [failure]
 */
function openSubmission(name, bytes, failure) {
  startAfresh(async () => {
    byId("bench").scrollIntoView();
    const opened = await openFile(name.slice(name.lastIndexOf("/") + 1), bytes);
    if (!opened.saved) return showReport(opened.err, true);
    const option = byId("submission") ?? byId("examples").appendChild(create("option", { id: "submission", value: "submission" }));
    option.textContent = `Submission: ${name}`;
    option.dataset.text = new TextDecoder().decode(opened.saved) || "\n";
    /* The command that tmdiff offers has the word as this machine needs it, and a limit if it needs one. */
    const { input = "", command = "" } = failure ?? {};
    const spaced = [...input].join(" ");
    await showExample(option.value, {
      input: failure ? (command.includes(`'${spaced}'`) ? spaced : input) || "ε" : "",
      steps: / --max-steps (\d+) /.exec(command)?.[1] ?? "",
    });
    byId("editor").focus({ preventScroll: true });
    await compileAndRun();
  });
}

/** @param {Total} total @param {number} words */
function describeTotal({ error, shortest_failure: failure, passes, accepts }, words) {
  if (error) return [`not read: ${inPageTerms(error)}`];
  if (failure) return [create("code", {}, failure.input || "ε"), `: ${inPageTerms(failure.what)}`];
  return [passes > 0 ? "no failure" : `none expected; it accepts ${accepts} of ${words}`];
}

/**
 * @param {{ totals: Total[], words: number }} marks
 * @param {string} folder
 * @param {Files} files
 */
function showMarks({ totals, words }, folder, files) {
  const scores = SCORES.filter(([key]) => totals.some((total) => total[key]));
  const headings = ["Machine", ...scores.map(([, heading]) => heading), "Shortest failure"];
  const head = create("tr", {}, ...headings.map((heading) => create("th", { scope: "col" }, heading)));
  const rows = totals.map((total) => {
    const name = total.machine.slice(folder.length + 1) || folder;
    const row = create("tr", {}, create("th", { scope: "row" }, name));
    for (const [key, heading] of scores) {
      const score = total[key];
      const cell = row.appendChild(create("td", { className: score && score.passes < score.words ? "score bad" : "score" }));
      cell.dataset.heading = heading;
      if (score) cell.append(`${score.passes.toLocaleString("en")} of ${score.words.toLocaleString("en")}`);
    }
    const last = row.appendChild(create("td", { className: "failure" }, ...describeTotal(total, words)));
    if ((total.error || total.shortest_failure) && files[total.machine]) {
      const onclick = () => openSubmission(name, files[total.machine], total.shortest_failure);
      last.prepend(create("button", { type: "button", ariaLabel: `Open ${name} in the editor`, onclick }, "Open"));
    }
    return row;
  });
  byId("class-marks").tHead.replaceChildren(head);
  byId("class-marks").tBodies[0].replaceChildren(...rows);
  byId("class-marks").hidden = false;
}

/** @param {any} marks tmdiff's JSON */
function showMarksSummary({ totals, words, left_out: leftOut, disagreements, warning }) {
  const count = (/** @type {number} */ number, /** @type {string} */ noun) => `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}`;
  const lines = [`${count(totals.length, "submission")}, on ${count(words, "word")}.`];
  if (leftOut) lines.push(`Left out: ${count(leftOut, "word")}, for which the model has no answer.`);
  if (warning) lines.push(`Warning: ${inPageTerms(warning)}.`);
  if (disagreements) lines.push(`The check disagrees with ${count(disagreements, "run")}. That is a fault of ours, and not the student’s.`);
  showMarksMessage(lines.join("\n"), lines.length > 1);
}

async function markClass() {
  if (missingChoice()) return clearMarks(missingChoice());
  clearMarks();
  const asked = question;
  const { folder, words, files } = await markingCommand();
  const { out, err, saved } = await perform(words, files, MOST_MARKS_BYTES);
  if (asked !== question) return showMarksMessage("The files or the options changed meanwhile. Press Mark again.", false);
  /* The error that ended the command comes last, after any remarks on the submissions. */
  if (!out) return showMarksMessage(inPageTerms(err.trim().split("\n").at(-1) ?? ""), true);

  const marks = JSON.parse(out);
  showMarksSummary(marks);
  showMarks(marks, folder, files);
  byId("class-save").hidden = !saved;
  byId("class-save").onclick = () => saved && saveFile("marks.csv", saved);
  byId("class-notes").textContent = inPageTerms(err);
  byId("class-remarks").hidden = !err;
  /* A warning about the words or the model bears on everyone's marks. */
  byId("class-remarks").open = /^(tmdiff: |\/(model|list)\/.*: )(warning|error)/m.test(err);
}

/** @param {() => Promise<void>} work */
function startMarking(work) {
  startTask(byId("class-progress"), work, (message) => showMarksMessage(message, message.startsWith("error")));
}

async function markSample() {
  const files = Object.entries(await packedFolder("machines/class"));
  const blobOf = (/** @type {Uint8Array} */ bytes) => new Blob([/** @type {BlobPart} */ (bytes)]);
  choose("submissions", new Map(files.map(([path, bytes]) => [path.slice("machines/".length), blobOf(bytes)])));
  choose("model", new Map([["anbncn.xml", blobOf(await unpack("machines/anbncn.xml"))]]));
  choose("list", new Map());
  byId("class-options").reset();
  byId("class-alphabet").value = "abc";
  await markClass();
}

for (const kind of /** @type {const} */ (["submissions", "model", "list"])) {
  const zone = byId(kind);
  acceptDrops(zone, (dropped) => chooseDropped(kind, dropped));
  byId(`${kind}-remove`).addEventListener("click", () => {
    choose(kind, new Map());
    zone.querySelector("button").focus();
  });
  for (const input of zone.querySelectorAll("input")) {
    input.addEventListener("change", () => input.files.length > 0 && chooseFiles(kind, [...input.files]));
  }
}
acceptDrops(byId("class"), (dropped) => chooseDropped("submissions", dropped));
byId("class-options").addEventListener("input", () => clearMarks());
byId("class-options").addEventListener("submit", (/** @type {Event} */ event) => {
  event.preventDefault();
  startMarking(markClass);
});
byId("class-sample").addEventListener("click", () => startMarking(markSample));
