/* What the parts of the page share: the files packed into it, the worker that runs the commands,
 * and one task at a time, with its progress and its Stop. */
/* global byId, create, darkness, setTheme */
/* exported optionControls, labelOf, unpack, packedFolder, perform, startTask, saveFile, acceptDrops */

/** @typedef {any} Part of this page, which may be any kind of control */

/** Where a command is told to write the file that the page wants from it. */
const SAVED = "/tmp/saved";

/** The controls of a form that stand for options of a command. Each has its option as `data-flag`. @param {string} form */
function optionControls(form) {
  return [...byId(form).querySelectorAll("[data-flag]")];
}

/** What a control's label says, in quotes. The text of a list's choices is no part of it. @param {string} id */
function labelOf(id) {
  const texts = [...byId(id).labels[0].childNodes].filter((node) => node instanceof Text);
  return `“${texts.map((text) => text.data).join("").trim()}”`;
}

/** @type {Map<string, HTMLElement>} */
const packed = new Map([...document.querySelectorAll("script")].map((script) => [script.dataset.name ?? "", script]));

/** A file that pack.sh has put into the page. @param {string} name */
async function unpack(name) {
  const binary = atob(packed.get(name)?.textContent ?? "");
  const bytes = new Uint8Array(binary.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = binary.charCodeAt(i);
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  return new Uint8Array(await new Response(stream).arrayBuffer());
}

/**
 * The packed files under `folder`, each with `prefix` before its path.
 * @param {string} folder
 * @returns {Promise<Files>}
 */
async function packedFolder(folder, prefix = "") {
  const names = [...packed.keys()].filter((name) => name.startsWith(`${folder}/`));
  return Object.fromEntries(await Promise.all(names.map(async (name) => [prefix + name, await unpack(name)])));
}

const workerAddress = unpack("worker").then((script) => URL.createObjectURL(new Blob([script], { type: "text/javascript" })));
const wasm = unpack("wasm");

async function startWorker() {
  const started = new Worker(await workerAddress);
  started.postMessage({ wasm: await wasm });
  return started;
}

/** It starts with the page, so that the module is compiled by the time that it is wanted. */
let worker = startWorker();

/** Why a task ended early, and what its last command had printed by then. */
class Halt extends Error {
  out = "";
}

/**
 * The latest task. `progress` is the latest word from its command, and `abandon` ends that command.
 * @type {{ progress: string, halted?: Halt, abandon?: (halt: Halt) => void }}
 */
let task = { progress: "" };

/** Standard error without its progress lines, each of which starts with a carriage return. @param {string} text */
function withoutProgress(text) {
  return text.replace(/\r[^\n]*\r/g, "").replace(/\r[^\n]*$/, "");
}

/**
 * Runs a command within the present task. It throws a Halt if it is stopped, or if the worker fails.
 * @param {string[]} words
 * @param {Files} files
 * @param {number} mostBytes that it may print
 * @returns {Promise<{ status: number, out: string, err: string, saved?: Uint8Array }>}
 */
async function perform(words, files, mostBytes = 1_000_000) {
  const running = await worker;
  if (task.halted) throw task.halted;
  let out = "";
  let err = "";
  return new Promise((resolve, reject) => {
    /* A command cannot hear a message while it runs, so its worker is replaced. */
    const abandon = (/** @type {Halt} */ halt) => {
      task.abandon = undefined;
      running.onmessage = null;
      running.terminate();
      worker = startWorker();
      reject(Object.assign(halt, { out }));
    };
    task.abandon = abandon;
    running.onerror = (event) => abandon(new Halt(`error: the browser could not go on: ${event.message ?? "it may lack memory"}`));
    running.onmessage = ({ data }) => {
      out += data.out;
      err += data.err;
      task.progress = /\r([^\r\n]+)$/.exec(err.slice(-200))?.[1].trim() ?? task.progress;
      if (data.failure) abandon(new Halt(`error: stopped, since ${data.failure}`));
      if (!data.ended) return;
      task.abandon = undefined;
      resolve({ status: data.ended.status, out, err: withoutProgress(err), saved: data.ended.files[SAVED] });
    };
    running.postMessage({ command: { words, files, wanted: [SAVED] }, mostBytes });
  });
}

function stopTask() {
  task.halted = new Halt(`Stopped${task.progress ? ` at ${task.progress}` : ""}. There is no result, and nothing was checked.`);
  task.abandon?.(task.halted);
}

/** @param {boolean} busy */
function showBusy(busy) {
  document.body.classList.toggle("busy", busy);
  for (const button of document.querySelectorAll("button.stop")) /** @type {HTMLButtonElement} */ (button).disabled = !busy;
}

/** Settles when the latest task has ended. */
let lastTask = Promise.resolve();

/**
 * Stops any task that is under way, and then does `work`.
 * @param {HTMLElement} progress where to show how far it has come
 * @param {() => Promise<void>} work
 * @param {(message: string, printed: string) => void} showHalt
 */
function startTask(progress, work, showHalt) {
  stopTask();
  lastTask = lastTask.then(async () => {
    task = { progress: "" };
    const started = performance.now();
    const timer = setInterval(() => {
      progress.textContent = task.progress || `${Math.round((performance.now() - started) / 1000)} s`;
    }, 250);
    showBusy(true);
    try {
      await work();
    } catch (reason) {
      if (reason instanceof Halt) showHalt(reason.message, reason.out);
      else showHalt(`error: ${reason}`, "");
    }
    clearInterval(timer);
    progress.textContent = "";
    showBusy(false);
  });
}

/** @param {string} name @param {Uint8Array} bytes */
function saveFile(name, bytes) {
  const href = URL.createObjectURL(new Blob([/** @type {BlobPart} */ (bytes)], { type: "application/octet-stream" }));
  create("a", { href, download: name }).click();
  /* The browser needs the address until it has begun to save. */
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/**
 * @param {HTMLElement} zone
 * @param {(dropped: DataTransfer) => void} take is given files that are dropped on the zone
 */
function acceptDrops(zone, take) {
  const hear = (/** @type {DragEvent} */ event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    event.stopPropagation();
    zone.classList.toggle("dropping", event.type === "dragover");
    if (event.type === "drop") take(event.dataTransfer);
  };
  zone.addEventListener("dragover", hear);
  zone.addEventListener("drop", hear);
  zone.addEventListener("dragleave", () => zone.classList.remove("dropping"));
}

/* A file input is hidden, and is worked by the button before it. */
for (const input of /** @type {NodeListOf<HTMLInputElement>} */ (document.querySelectorAll("input[type=file]"))) {
  input.previousElementSibling?.addEventListener("click", () => {
    /* Otherwise the same file could not be chosen again. */
    input.value = "";
    input.click();
  });
}
for (const button of document.querySelectorAll("button.stop")) button.addEventListener("click", stopTask);
addEventListener("keydown", (event) => event.key === "Escape" && stopTask());
darkness.addEventListener("change", () => setTheme(darkness.matches));
