import { jsonFormat } from '../json/read';
import { lineOf } from '../json/record-layout';
import { UNTAGGED } from '../sentence';
import { isSpanTagSet, OUTSIDE } from '../../document/iob';
import { UNIVERSAL_TAGS } from '../tag-shapes';
import { type Format, type OpenWriter, tagsOf } from '../format';

const write: OpenWriter = (_, sample) => {
  const all = [...tagsOf(sample)].filter((tag) => tag !== OUTSIDE);
  const plainField = all.every((tag) => UNIVERSAL_TAGS.has(tag)) ? 'pos_tags' : 'tags';
  const field = all.length === 0 || isSpanTagSet(all) ? 'ner_tags' : plainField;
  let count = 0;
  return {
    sentence({ tokens, doc }) {
      const words = tokens.map(({ text }) => text);
      const tags = tokens.map(({ tag = UNTAGGED }) => tag);
      const id = doc?.fields.has('id') ? undefined : `${count++}`;
      return lineOf({ id, tokens: words, [field]: tags }, doc);
    },
  };
};

export const hf = {
  title: 'Hugging Face JSON Lines',
  extension: '.jsonl',
  hint: 'Tokens and tags',
  ...jsonFormat('hf', 'hf'),
  write,
  holds: ['fields'],
} satisfies Format;
