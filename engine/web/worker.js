/* The page's worker, where the commands run, so that the page itself never waits. pack.sh puts
 * Emscripten's script and commands.js before this one. page/runner.js is the other end. */
/* global runCommand */

/** Milliseconds between messages, so that a deck that prints fast cannot flood the page. */
const PAUSE = 50;

/** @type {Promise<WebAssembly.Module>} */
let compiled;

/**
 * @param {Command} command
 * @param {number} mostBytes of output, past which the command is stopped
 */
async function serve(command, mostBytes) {
  const decoders = { out: new TextDecoder(), err: new TextDecoder() };
  let unsent = { out: "", err: "" };
  let sentAt = 0;
  let written = 0;

  /** @type {Listener} */
  const listen = (stream, bytes) => {
    const text = decoders[stream].decode(bytes, { stream: true });
    unsent[stream] += text;
    const isProgress = stream === "err" && text.includes("\r");
    if (!isProgress) written += bytes.length;
    if (written > mostBytes) throw new Error(`it has printed over ${mostBytes.toLocaleString("en")} characters, which is all that this page can show`);
    if (performance.now() - sentAt <= PAUSE) return;
    postMessage(unsent);
    unsent = { out: "", err: "" };
    sentAt = performance.now();
  };

  try {
    const ended = await runCommand(Reflect.get(self, "instantiate"), await compiled, command, listen, true);
    postMessage({ ...unsent, ended }, { transfer: Object.values(ended.files).map((bytes) => bytes.buffer) });
  } catch (reason) {
    const { name, message } = /** @type {Error} */ (reason);
    const lacksMemory = name === "RangeError" || /memory/i.test(message);
    postMessage({ ...unsent, failure: lacksMemory ? `the browser has run out of memory (${message})` : message });
  }
}

onmessage = ({ data }) => {
  if (data.wasm) compiled = WebAssembly.compile(data.wasm);
  else serve(data.command, data.mostBytes);
};
