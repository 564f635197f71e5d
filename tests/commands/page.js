/* Drives the pages that page.test has made in the working directory. They take turns in one tab, and
 * a long series of keys or clicks is made within the page, since each trip to the browser is slow. */
"use strict";
/* global document, getComputedStyle, KeyboardEvent */
const assert = require("assert/strict");
const { pathToFileURL } = require("url");
const { withBrowser } = require("./browser.js");

const HOSTILE = "</script><img src=x onerror=document.title=1>";

let page, address;

async function open(name) {
  address = pathToFileURL(name).href;
  await page.goto(address);
}

/* Of all that a selector matches, joined. */
const text = (selector) => page.evaluate((all) => [...document.querySelectorAll(all)].map((each) => each.textContent).join(""), selector);
const texts = (...selectors) => Promise.all(selectors.map(text));
const images = () => page.evaluate(() => document.images.length);
const isHidden = (id) => page.evaluate((name) => !document.getElementById(name).checkVisibility(), id);
const press = (key, times = 1) => Promise.all(Array.from({ length: times }, () => page.keyboard.press(key)));

function scrubTo(value) {
  return page.evaluate((place) => Object.assign(document.getElementById("scrubber"), { value: place }).dispatchEvent(new Event("input")), value);
}

/* Runs in the page: the values that each ladder shows in turn, at every third card of the first step. */
function climbFirstStep() {
  const counts = { C: [], J: [] };
  /* Most of the time would go to laying out each frame. */
  document.body.hidden = true;
  for (let cards = 0; cards < 1000 && document.getElementById("steps").textContent === "0"; cards += 3) {
    for (let i = 0; i < 3; i++) document.dispatchEvent(new KeyboardEvent("keydown", { key: "ArrowRight" }));
    for (const [name, seen] of Object.entries(counts)) {
      const value = document.getElementById(`ladder-${name}`).textContent.slice(4);
      if (value !== seen.at(-1)) seen.push(value);
    }
  }
  document.body.hidden = false;
  return counts;
}

async function beaver() {
  await open("beaver.html");
  assert.equal(await text("#title"), HOSTILE);
  assert.equal(await text("#transition"), "In state A, reading 0: write 1, move right, and enter state B");

  const counts = await page.evaluate(climbFirstStep);
  assert.equal(counts.C.join(""), "03210" + "2" + "543210" + "3210");
  assert.equal(counts.J.join(""), "010" + "210" + "3210");

  await press("ArrowDown", 2);
  assert.equal(await text("#steps"), "3");
  assert.equal(await text(".cell"), "0011");
  await page.click("#step-back");
  assert.equal(await text("#steps"), "2");

  await press("Home");
  await press("+", 8);
  await press(" ");
  await page.waitForFunction(() => document.getElementById("play").textContent === "Play");
  assert.equal(await text("#transition"), `The machine has halted in state ${HOSTILE}`);
  assert.equal(await text("#printer"), "1 · 3 · 6 · 3 · 1 · 1 · 1 · 1");
  assert.equal(await images(), 0);
  assert.ok(await isHidden("notice"));

  await page.selectOption("#speed", { index: 0 });
  await page.click("#play");
  assert.equal(await text("#play"), "Pause");
  await scrubTo(1);
  assert.equal(await text("#play"), "Play");
  assert.equal(await text("#operations .reading span"), "TST");
}

async function plain() {
  await page.emulateMedia({ colorScheme: "dark" });
  await open("plain.html");
  const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
  const dark = await background();
  await press("t");
  assert.notEqual(await background(), dark);
  assert.ok(await isHidden("machine"));

  /* The first operation card meets the seventh pair. */
  await press("ArrowDown", 2);
  await press("ArrowRight", 3);
  assert.equal(await text("#operations .waiting small"), "1");
  assert.equal(await text("#variables .reading"), "8(V2,0)");
  assert.deepEqual(await texts("#first", "#second", "#result"), ["5", "6", "11"]);
  await press("End");
  assert.deepEqual(await texts("#read", "#wound", "#printer"), ["22", "4", "11"]);
}

async function others() {
  await open("fault.html");
  assert.match(await text("#notice"), /division by zero/);
  await open("fourmilab.html");
  await scrubTo(21);
  assert.deepEqual(await texts("#first", "#result"), ["1000000000000", "1000000"]);
  await press("End");
  assert.match(await text("#printer"), /root 2.236067\ndone$/);
  await open("long.html");
  assert.match(await text("#notice"), /cut short/);
  assert.match(await text("#read"), /^100,0\d\d$/);
}

async function runs() {
  await open("runs.html");
  await press("ArrowDown");
  assert.equal(await page.evaluate(() => document.querySelector(".cell.head").title), "cell 999999999999999999000000");
  await press("End");
  assert.deepEqual(await texts("#steps", "#runs"), ["1,000,000", "1^1,000,000 []"]);
  assert.match(await text("#transition"), /left the tape/);
}

/* Runs in the page: the first seven lines to be obeyed, each with the values that have just changed. */
function stepThroughLines() {
  return Array.from({ length: 7 }, () => {
    const line = document.querySelector("#source .current small").textContent;
    const changed = [...document.querySelectorAll("#values .given")].map((box) => box.textContent);
    document.getElementById("step-on").click();
    return { line, changed };
  });
}

async function program() {
  const values = () => page.evaluate(() => [...document.querySelectorAll("#values .column")].map((box) => box.title).sort().join(", "));
  for (const name of ["rojas", "fourmilab", "branch-free"]) {
    await open(`program-${name}.html`);
    assert.equal(await text("#title"), "p.aep");
    assert.equal(await values(), "A(1) = 5, A(2) = 0, C = 0");
    assert.equal(await images(), 0);

    const steps = await page.evaluate(stepThroughLines);
    assert.equal(steps.map(({ line }) => line).join(" "), "2 3 4 5 3 4 5", name);
    assert.deepEqual(steps[3].changed, ["(1)-4"]);
    await press("End");
    assert.equal(await text("#source .current span"), "      A(C) - 9 -> A(C)");
    assert.equal(await values(), "A(1) = -4, A(2) = -9, C = 3");
    assert.match(await text("#notice"), /p\.aep:4: the index is outside/);
  }
}

withBrowser(async (browser) => {
  page = await browser.newPage({ colorScheme: "light", offline: true });
  page.on("pageerror", assert.ifError);
  page.on("request", (request) => assert.equal(request.url(), address));
  for (const test of [beaver, plain, others, runs, program]) await test();
});
