// Preloaded into a process, it adds up the milliseconds of each kernel on the main thread.
const { Instance } = WebAssembly;
let times = {};

function timed([name, kernel]) {
  const run = (...args) => {
    const started = performance.now();
    const result = kernel(...args);
    times[name] = (times[name] ?? 0) + performance.now() - started;
    return result;
  };
  return [name, typeof kernel === 'function' ? run : kernel];
}

WebAssembly.Instance = function (...args) {
  return { exports: Object.fromEntries(Object.entries(new Instance(...args).exports).map(timed)) };
};

/** The times since the last call. */
globalThis.takeKernelTimes = () => {
  const taken = times;
  times = {};
  return taken;
};
