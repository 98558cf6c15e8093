// A worker that starts Python and runs the reader's code, until program-python.js ends it.
// The first one starts from the packed files and hands back an `image`, from which later ones start quickly.
const tell = self.postMessage.bind(self);
const nextMessage = () => new Promise((resolve) => (self.onmessage = ({ data }) => resolve(data)));

function unpack(base64) {
  const bytes = Uint8Array.fromBase64?.(base64) ?? Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0));
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).arrayBuffer();
}

async function unpackAll(packed) {
  const entries = await Promise.all(Object.entries(packed).map(async ([name, text]) => [name, await unpack(text)]));
  const { "pyodide.asm.wasm": wasm, ...files } = Object.fromEntries(entries);
  return { files, compiled: await WebAssembly.compile(wasm) };
}

// Python compiles a module from a zip twice, the first time only to learn its file's name. That was a third of the start.
const COMPILE_ONCE =
  "import zipimport; zipimport.zipimporter.get_filename = lambda zip, name: " +
  "f'{zip.archive}/{zip.prefix}{name.split(\".\")[-1]}{\"/__init__\" * zip.is_package(name)}.py'\n";

async function startPyodide({ files, compiled, snapshot }) {
  const script = (name) => import(URL.createObjectURL(new Blob([files[name]], { type: "text/javascript" })));
  const [loader, core] = await Promise.all([script("pyodide.mjs"), script("pyodide.asm.mjs")]);
  // Pyodide asks for its files by address, and is given them from memory.
  self.fetch = async (address) => new Response(files[String(address).split("/").pop()]);
  WebAssembly.instantiateStreaming = async (_, imports) => ({ module: compiled, instance: await WebAssembly.instantiate(compiled, imports) });
  const nowhere = "file:///pyodide/";
  const pyodide = await loader.loadPyodide({
    indexURL: nowhere,
    packageBaseUrl: nowhere,
    createPyodideModule: core.default,
    jsglobals: {},
    fsInit(files, { sitePackages }) {
      files.mkdirTree(sitePackages);
      files.writeFile(`${sitePackages}/compile-once.pth`, COMPILE_ONCE);
    },
    ...(snapshot ? { _loadSnapshot: snapshot } : { _makeSnapshot: true }),
  });
  self.fetch = () => Promise.reject(new TypeError("the page's Python has no network"));
  return pyodide;
}

async function startFirst({ pyodide: packed, marker }) {
  const image = await unpackAll(packed);
  const pyodide = await startPyodide(image);
  for (const [path, source] of Object.entries(marker)) {
    pyodide.FS.mkdirTree(`/marker/${path.replace(/[^/]+$/, "")}`);
    pyodide.FS.writeFile(`/marker/${path}`, source);
  }
  pyodide.runPython("import sys; sys.path.append('/marker'); import mg1edu.questions.trial_on_page; sys.path.pop()");
  const snapshot = pyodide.makeMemorySnapshot();
  tell({ image: { ...image, snapshot } }, [snapshot.buffer]);
  return pyodide;
}

// The limits are enforced here, where no `except` in the reader's code can catch them.
// Gives a function that sets the limits and resets the counts, for a new attempt.
function enforce(pyodide) {
  let limits, written, characters, lines, decoder;
  let stopped = false;
  const stop = (cause) => {
    if (!stopped) tell({ outcome: { cause } });
    stopped = true;
  };

  const grow = WebAssembly.Memory.prototype.grow;
  WebAssembly.Memory.prototype.grow = function (pages) {
    if (this.buffer.byteLength + pages * 65536 <= limits.megabytes * 2 ** 20) return grow.call(this, pages);
    stop("memory");
    throw new RangeError("out of memory");
  };
  // Files are held in memory too, but outside Python's.
  const write = pyodide.FS.write;
  pyodide.FS.write = (stream, buffer, offset, length, ...rest) => {
    if (stream.fd > 2 && (written += length) > limits.megabytes * 2 ** 20) stop("memory");
    return write(stream, buffer, offset, length, ...rest);
  };

  const output = {
    isatty: false,
    write(bytes) {
      const text = decoder.decode(bytes.subarray(0, limits.floodCharacters + 1), { stream: true });
      const room = limits.shownCharacters - characters;
      if (room >= 0) tell({ printed: text.slice(0, room), cut: text.length > room });
      characters += text.length;
      lines += text.split("\n").length - 1;
      if (characters > limits.floodCharacters || lines > limits.floodLines) stop("flood");
      return bytes.length;
    },
  };
  pyodide.setStdout(output);
  pyodide.setStderr(output);
  pyodide.setStdin({ stdin: () => null });
  return (wanted) => {
    limits = wanted;
    written = characters = lines = 0;
    decoder = new TextDecoder();
  };
}

async function work() {
  const { packed, image } = await nextMessage();
  const pyodide = await (image ? startPyodide(image) : startFirst(packed));
  const { attempt } = pyodide.pyimport("mg1edu.questions.trial_on_page");
  const startCounting = enforce(pyodide);
  const memory = () => pyodide._module.HEAPU8;
  const untouched = memory().slice();
  console.error = console.warn = () => {}; // the card reports a crash
  tell({ ready: true });
  for (;;) {
    const { code, trial, marked, limits } = await nextMessage();
    startCounting(limits);
    try {
      const { onlyComputed, ...outcome } = JSON.parse(attempt(code, trial, marked, (call) => tell({ call })));
      // Python's whole state is its memory, unless the code used files or the browser. If so, the worker is replaced.
      const reusable = onlyComputed && memory().length === untouched.length;
      tell({ outcome, reusable });
      if (reusable) memory().set(untouched);
    } catch (error) {
      const overflowed = /call stack|too much recursion/i.test(error?.message);
      tell({ outcome: { cause: overflowed ? "recursion" : "crash" } });
    }
  }
}

work().catch((error) => tell({ failure: String(error) }));
