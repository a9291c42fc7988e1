// Loads one tagger in this new process, and prints the milliseconds of that and of each stage.
/* eslint-disable @typescript-eslint/no-require-imports */
const { readFileSync } = require('node:fs');
const { createRequire } = require('node:module');

const [system, from, file] = process.argv.slice(2);
const stages = JSON.parse(readFileSync(file, 'utf8'));
const load = createRequire(from);

async function open() {
  if (system !== 'wink-nlp') {
    const model = await load(from).loadModel(system);
    return (text) => model.tag(text);
  }
  const wink = load('wink-nlp')(load('wink-eng-lite-web-model'), ['sbd', 'pos']);
  return (text) => wink.readDoc(text).tokens().out(wink.its.pos);
}

async function measure() {
  const [marks, kernels] = [[performance.now()], []];
  const mark = () => {
    marks.push(performance.now());
    kernels.push(globalThis.takeKernelTimes?.());
  };
  const tag = await open();
  mark();
  for (const texts of stages) {
    for (const text of texts) tag(text);
    mark();
  }
  console.log(JSON.stringify({ times: marks.slice(1).map((end, at) => end - marks[at]), kernels }));
}

void measure();
