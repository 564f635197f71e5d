/* Runs one of the commands in WebAssembly, on files that are held in memory. The page's worker uses
 * this, and so do the tests, under Node. */
/* exported runCommand */

/**
 * @typedef {Record<string, Uint8Array>} Files
 *   Contents by path. A path that does not start with a slash is in the working folder.
 * @typedef {{ words: string[], files: Files, wanted: string[] }} Command
 *   `words` is the command line, and `wanted` names the files to give back.
 * @typedef {(stream: "out" | "err", bytes: Uint8Array) => void} Listener
 */

/**
 * Sends what is written to a standard stream to `take`. Emscripten's own streams hold a line back
 * until it ends, and a progress line never does.
 * @param {any} stream
 * @param {boolean} isTerminal
 * @param {(bytes: Uint8Array) => void} take
 */
function redirect(stream, isTerminal, take) {
  stream.tty = isTerminal && stream.tty;
  stream.stream_ops = {
    /** @type {(stream: unknown, memory: Int8Array, start: number, length: number) => number} */
    write(_, memory, start, length) {
      take(new Uint8Array(memory.subarray(start, start + length)));
      return length;
    },
  };
}

/**
 * Each command gets a fresh instance of the module, as it would get a fresh process.
 * @param {(settings: object) => Promise<any>} instantiate the function that Emscripten makes
 * @param {WebAssembly.Module} module
 * @param {Command} command
 * @param {Listener} listen
 * @param {boolean} withProgress whether standard error passes for a terminal, and so shows progress
 * @returns {Promise<{ status: number, files: Files }>}
 */
async function runCommand(instantiate, module, command, listen, withProgress) {
  let status = -1;
  const { FS, callMain } = await new Promise((resolve, reject) => {
    instantiate({
      /** @type {(module: any) => void} */
      preRun: ({ ENV }) => Object.assign(ENV, { NO_COLOR: "1" }),
      /** @type {(imports: WebAssembly.Imports, done: Function) => object} */
      instantiateWasm(imports, done) {
        WebAssembly.instantiate(module, imports).then((instance) => done(instance), reject);
        return {};
      },
      /** @type {(code: number, reason: unknown) => void} */
      quit(code, reason) {
        /* Anything but an exit is a failure of the module, such as a stack that is too deep. */
        if (/** @type {Error} */ (reason).name === "ExitStatus") status = code;
        throw reason;
      },
    }).then(resolve, reject);
  });
  redirect(FS.getStream(1), false, (bytes) => listen("out", bytes));
  redirect(FS.getStream(2), withProgress, (bytes) => listen("err", bytes));

  /* Emscripten's umask would leave a new file unreadable. */
  FS.ignorePermissions = true;
  FS.mkdir("/work");
  FS.chdir("/work");
  for (const [path, bytes] of Object.entries(command.files)) {
    const whole = path.startsWith("/") ? path : `/work/${path}`;
    FS.mkdirTree(whole.slice(0, whole.lastIndexOf("/")));
    FS.writeFile(whole, bytes, { canOwn: true });
  }

  try {
    callMain(command.words);
  } catch (reason) {
    if (status < 0) throw reason;
  }
  const made = command.wanted.filter((path) => FS.analyzePath(path).exists);
  return { status, files: Object.fromEntries(made.map((path) => [path, FS.readFile(path)])) };
}
