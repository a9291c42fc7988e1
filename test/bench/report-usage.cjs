// Makes a process say what it has used, as its last line of errors.
process.on('exit', () => {
  const kernels = globalThis.takeKernelTimes?.();
  console.error(JSON.stringify({ ...process.resourceUsage(), kernels }));
});
