// Runs a reader's code, in a worker that can be ended. Python is loaded at the first attempt, and not before.
(() => {
  "use strict";
  const { element } = window.mg1edu;
  const FOLDER = new URL("../python/", document.currentScript.src);
  // A worker inherits the policy of the frame that starts it, and this policy allows no network address.
  const NO_NETWORK = "default-src 'none'; worker-src data:; script-src data: blob: 'unsafe-eval'";
  const limits = { seconds: 10, secondsToStart: 120, megabytes: 256, shownCharacters: 5000, floodCharacters: 2e6, floodLines: 1e5 };
  let frame, image, waiting; // `waiting` promises the worker for the next attempt
  let queue = Promise.resolve();

  function loadPacked() {
    return new Promise((onload, reject) => {
      const onerror = () => reject(new Error("python.js did not load"));
      document.head.append(element("script", { src: new URL("python.js", FOLDER), onload, onerror }));
    });
  }

  function closedFrame() {
    const srcdoc = `<meta http-equiv="Content-Security-Policy" content="${NO_NETWORK}">`;
    return new Promise((resolve) => {
      document.body.append(element("iframe", { hidden: true, title: "Python", srcdoc, onload: ({ target }) => resolve(target) }));
    });
  }

  async function startWorker() {
    if (!window.mg1edu.packedPython) await loadPacked();
    const packed = window.mg1edu.packedPython;
    frame ??= await closedFrame();
    // With a data: address, the worker starts even on a file:// page, and cannot read what the book stores.
    const worker = new frame.contentWindow.Worker(`data:text/javascript,${encodeURIComponent(packed.worker)}`, { type: "module" });
    let timer;
    try {
      await new Promise((resolve, reject) => {
        timer = setTimeout(() => reject(new Error("it took too long")), 1000 * limits.secondsToStart);
        worker.onerror = worker.onmessageerror = (event) => reject(new Error(event.message ?? "its worker failed"));
        worker.onmessage = ({ data }) => {
          image ??= data.image;
          if (data.ready) resolve();
          if (data.failure) reject(new Error(data.failure));
        };
        worker.postMessage(image ? { image } : { packed });
      });
      return worker;
    } catch (error) {
      worker.terminate();
      throw error;
    } finally {
      clearTimeout(timer);
    }
  }

  function attemptIn(worker, job, signal) {
    const printed = []; // [the call that printed, or "" before the first; its text]
    let call = "";
    let cut = false;
    return new Promise((resolve) => {
      const finish = (outcome, reusable = false) => {
        clearTimeout(timer);
        signal?.removeEventListener("abort", stop);
        worker.onmessage = worker.onerror = null;
        if (!reusable) worker.terminate();
        waiting = reusable ? worker : startWorker().catch(() => null);
        resolve({ ...outcome, printed, cut, call });
      };
      const stop = () => finish({ cause: "stopped" });
      const timer = setTimeout(() => finish({ cause: "time" }), 1000 * limits.seconds);
      signal?.addEventListener("abort", stop);
      worker.onerror = () => finish({ cause: "crash" });
      worker.onmessage = ({ data }) => {
        if (data.outcome) return finish(data.outcome, data.reusable);
        call = data.call ?? call;
        cut ||= data.cut;
        if (!data.printed) return;
        if (printed.at(-1)?.[0] !== call) printed.push([call, ""]);
        printed.at(-1)[1] += data.printed;
      };
      if (signal?.aborted) finish({ cause: "stopped" }, true);
      else worker.postMessage({ ...job, limits });
    });
  }

  async function attempt(job, signal) {
    try {
      return attemptIn((await waiting) ?? (await startWorker()), job, signal);
    } catch (error) {
      return { cause: "start", remark: error.message };
    }
  }

  window.mg1edu.python = {
    limits,
    notice: new URL("NOTICE.txt", FOLDER).href,
    isLoaded: () => Boolean(image),
    // Gives the outcome from trial_on_page.py, or only a `cause` if Python could not finish. It adds what was printed.
    run(job, signal) {
      const stoppedEarly = new Promise((resolve) => signal?.addEventListener("abort", () => setTimeout(resolve, 0, { cause: "stopped" })));
      queue = queue.then(() => attempt(job, signal));
      return Promise.race([queue, stoppedEarly]); // Stop works while Python is starting, too
    },
  };
})();
