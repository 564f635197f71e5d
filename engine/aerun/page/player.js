/* The controls: playing, stepping, scrubbing, the keyboard and the theme. */
/* global byId, clamp, drawFrame, drawProgram, hasMachine, lastUpTo, lineStarts, recording, setTheme, starts, timeline, views */

/* In cards a second. Above FASTEST_SLIDE the strings jump, since a slide could not finish. */
const SPEEDS = [1, 2, 4, 8, 20, 60, 200, 1000, 5000];
const FIRST_SPEED = 4;
const FASTEST_SLIDE = 8;
const LONGEST_TICK_MS = 250;

const scrubber = /** @type {HTMLInputElement} */ (byId("scrubber"));
const speed = /** @type {HTMLSelectElement} */ (byId("speed"));
const lastFrame = timeline.length - 1;
const { unit, stops } = chooseStops();
let current = 0;
let playing = false;
let animation = 0;

/** @returns {{unit: string, stops: {frame: number}[]}} what the Step buttons are called, and where they go */
function chooseStops() {
  if (recording.program) return { unit: "Line", stops: lineStarts };
  if (hasMachine) return { unit: "Step", stops: views };
  /* A plain deck has no machine, so its steps are whole operations. */
  return { unit: "Operation", stops: starts.map((frame) => ({ frame })) };
}

/** @param {number} index */
function show(index) {
  current = clamp(index, 0, lastFrame);
  scrubber.value = String(current);
  document.body.classList.toggle("hurried", playing && SPEEDS[speed.selectedIndex] > FASTEST_SLIDE);
  drawFrame(current);
  if (recording.program) drawProgram(current);
}

/** @param {number} index */
function goTo(index) {
  setPlaying(false);
  show(index);
}

/** @param {boolean} wanted */
function setPlaying(wanted) {
  playing = wanted;
  byId("play").textContent = playing ? "Pause" : "Play";
  cancelAnimationFrame(animation);
  if (!playing) return;
  if (current === lastFrame) show(0);
  let before = performance.now();
  /* Cards that are due but not yet shown; the fraction carries over from tick to tick. */
  let owed = 1;
  const tick = () => {
    const now = performance.now();
    /* A hidden tab gets no ticks, and should not make up for them. */
    owed += (Math.min(now - before, LONGEST_TICK_MS) / 1000) * SPEEDS[speed.selectedIndex];
    before = now;
    if (owed >= 1) show(current + Math.floor(owed));
    owed %= 1;
    if (current === lastFrame) setPlaying(false);
    else animation = requestAnimationFrame(tick);
  };
  animation = requestAnimationFrame(tick);
}

/** @param {-1 | 1} direction */
function changeSpeed(direction) {
  speed.selectedIndex = clamp(speed.selectedIndex + direction, 0, SPEEDS.length - 1);
}

/** @type {[button: string, keys: string[], action: () => void][]} */
const controls = [
  ["play", [" "], () => setPlaying(!playing)],
  ["card-back", ["ArrowLeft"], () => goTo(current - 1)],
  ["card-on", ["ArrowRight"], () => goTo(current + 1)],
  ["step-back", ["ArrowUp", "PageUp"], () => goTo(stops[lastUpTo(stops, current - 1)]?.frame ?? 0)],
  ["step-on", ["ArrowDown", "PageDown"], () => goTo(stops[lastUpTo(stops, current) + 1]?.frame ?? lastFrame)],
  ["theme", ["t", "T"], () => setTheme(document.documentElement.dataset.theme !== "dark")],
  ["", ["Home"], () => goTo(0)],
  ["", ["End"], () => goTo(lastFrame)],
  ["", ["+", "="], () => changeSpeed(1)],
  ["", ["-"], () => changeSpeed(-1)],
];
for (const [button, , action] of controls) if (button) byId(button).addEventListener("click", action);
scrubber.addEventListener("input", () => goTo(Number(scrubber.value)));
/* While it has the focus, the list of speeds keeps the keys for itself. */
speed.addEventListener("change", () => speed.blur());
document.addEventListener("keydown", (event) => {
  const control = controls.find(([, keys]) => keys.includes(event.key));
  if (!control || event.ctrlKey || event.metaKey || event.altKey || event.target === speed) return;
  event.preventDefault();
  const [, , action] = control;
  action();
});

byId("step-back").textContent = `‹‹ ${unit}`;
byId("step-on").textContent = `${unit} ››`;
scrubber.max = String(lastFrame);
speed.append(...SPEEDS.map((cards) => new Option(`${cards} ${cards === 1 ? "card" : "cards"} a second`)));
speed.selectedIndex = SPEEDS.indexOf(FIRST_SPEED);
if (recording.cut) byId("notice").textContent = `This recording is cut short: ${recording.cut}.`;
else if (recording.fault) byId("notice").textContent = `The run ends in a fault: ${recording.fault}`;
else byId("notice").hidden = true;
show(0);
