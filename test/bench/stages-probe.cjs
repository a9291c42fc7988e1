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
  const marks = [performance.now()];
  const tag = await open();
  marks.push(performance.now());
  for (const texts of stages) {
    for (const text of texts) tag(text);
    marks.push(performance.now());
  }
  console.log(JSON.stringify(marks.slice(1).map((mark, at) => mark - marks[at])));
}

void measure();
