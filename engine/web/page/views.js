/* The views of the latest deck: its replay, its diagram and its text. aerun makes the first two, just
 * as it does for --html and --diagram. */
/* global SAVED, byId, create, packedFolder, perform, saveFile, startTask */
/* exported runDeck, offerViews */

/**
 * @typedef {{ name: string, bytes: Uint8Array, isMachine: boolean }} Deck
 */

/** More than a replay can record, so that even a deck that never stops can be watched. */
const REPLAY_CARDS = "10000000";
const MOST_DECK_SHOWN = 200_000;

/** @type {Deck | null} */
let viewed = null;
const library = packedFolder("machines/library", "/share/tmc/");

/**
 * @param {Deck} deck
 * @param {string[]} options of aerun
 */
async function runDeck(deck, options = []) {
  return perform(["aerun", ...options, "--", deck.name], { ...(await library), [deck.name]: deck.bytes });
}

/** The file that an option of aerun saves. @param {Deck} deck @param {string[]} options */
async function record(deck, options) {
  const { saved, err } = await runDeck(deck, ["--no-check", ...options, SAVED]);
  if (!saved) throw new Error(err);
  return saved;
}

/** @param {Deck} deck */
async function replay(deck) {
  const html = await record(deck, ["--max-cards", REPLAY_CARDS, "--html"]);
  const frame = create("iframe", { title: "The replay", sandbox: "allow-scripts", srcdoc: new TextDecoder().decode(html) });
  frame.addEventListener("load", () => frame.focus({ preventScroll: true }));
  return [frame];
}

/** engine/web/image.c states the form of the file. @param {Deck} deck */
async function diagram(deck) {
  const file = await record(deck, ["--diagram"]);
  const start = file.indexOf("\n".charCodeAt(0)) + 1;
  const [width, height] = new TextDecoder().decode(file.subarray(0, start)).split(" ").map(Number);
  const image = new ImageData(width, height);
  image.data.fill(255);
  for (let pixel = 0; pixel < width * height; pixel++) {
    for (let colour = 0; colour < 3; colour++) image.data[4 * pixel + colour] = file[start + 3 * pixel + colour];
  }
  const caption = "Each row is the tape at one moment, read from the Engine’s store. Time runs downward, and the head is red.";
  const canvas = create("canvas", { width, height, role: "img", ariaLabel: "The space-time diagram" });
  canvas.getContext("2d")?.putImageData(image, 0, 0);
  return [create("p", { className: "hint" }, caption), canvas];
}

/** @param {Deck} deck */
async function listing({ bytes }) {
  const text = create("pre", { tabIndex: 0 }, new TextDecoder().decode(bytes.subarray(0, MOST_DECK_SHOWN)));
  if (bytes.length <= MOST_DECK_SHOWN) return [text];
  return [create("p", { className: "hint" }, `This is the start of ${bytes.length.toLocaleString("en")} characters. Save the deck to have it all.`), text];
}

const views = { "show-replay": replay, "show-diagram": diagram, "show-deck": listing };

/** @param {string} id of the view's button; or "" for none @param {HTMLElement[]} parts */
function showView(id, parts) {
  for (const each of Object.keys(views)) byId(each).ariaPressed = String(each === id);
  byId("view").replaceChildren(...parts);
  byId("view").hidden = !id;
  if (id) byId("view").scrollIntoView({ block: "nearest" });
}

/** @param {Deck | null} deck */
function offerViews(deck) {
  viewed = deck;
  byId("view-buttons").hidden = !deck;
  byId("show-diagram").hidden = !deck?.isMachine;
  showView("", []);
}

for (const [id, make] of Object.entries(views)) {
  byId(id).addEventListener("click", () => {
    const deck = /** @type {Deck} */ (viewed);
    if (byId(id).ariaPressed === "true") return showView("", []);
    startTask(
      byId("progress"),
      async () => showView(id, await make(deck)),
      (message) => showView(id, [create("p", { className: "bad" }, message)]),
    );
  });
}
byId("save-deck").addEventListener("click", () => viewed && saveFile(viewed.name, viewed.bytes));
