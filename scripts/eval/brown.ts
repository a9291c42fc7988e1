// Trains one model on all of Brown, and prints its row for supervised.ts.
import { countTokens } from '../../src/learning/split';
import { trainModel } from '../../src/learning/train';
import { checkOptions } from '../../src/models/options';
import { readData } from '../data';
import { percent, timed } from './markdown';

void readData('brown').then((sentences) => {
  const options = checkOptions({ algorithm: process.argv[2] });
  const { result, seconds } = timed(() => trainModel(sentences, options));
  const { tags, report } = result.info;
  const megabytes = Math.round(process.resourceUsage().maxRSS / 1024);
  const row = [
    tags.length,
    countTokens(sentences),
    percent(report.heldOut!.accuracy),
    seconds,
    megabytes,
  ];
  console.log(JSON.stringify(row.map(String)));
});
