/* eslint-disable @typescript-eslint/no-require-imports */
const { constants, setPriority } = require('node:os');

/** Without a GPU, the editor's window would take both cores from the host. */
exports.goFirst = () => {
  try {
    setPriority(constants.priority.PRIORITY_HIGHEST);
  } catch {
    console.log('The host may not raise its priority, so its times by the clock will be longer.');
  }
};
