import type { Format, OpenDocWriter } from '../format';
import { countUntagged, isMark, writtenBy } from '../span-view';
import { jsonFormat } from '../json/read';
import { listWriter, type RecordLayout } from '../json/record-layout';
import { filledSpan } from '../json/span-items';
import { lose } from '../losses';
import { fieldsOf, formatFields } from '../record';
import { CodePoints, withoutOverlaps } from '../standoff';

const NAME = 'spacy';

const writeDocs: OpenDocWriter = (_, losses) =>
  listWriter((doc) => {
    countUntagged(doc, NAME, losses);
    const own = writtenBy<RecordLayout>(NAME, doc);
    const points = new CodePoints(doc.text, own?.unit);
    const all = doc.annotations.filter(isMark).map((mark) => ({ ...mark.at![0]!, mark }));
    // spaCy refuses entities that overlap, or that have no text.
    const kept = new Set(withoutOverlaps(all));
    const entities = all.flatMap((each) => {
      if (kept.has(each)) return [filledSpan([0, 0, ''], each.mark, doc.text, points)];
      lose(losses, each.end > each.start ? 'nested' : 'blank');
      return [];
    });
    const values = new Map([...(own ? doc.fields : []), ...fieldsOf({ entities })]);
    const keys = new Set([...(own?.keys ?? []), ...values.keys()].filter((key) => values.has(key)));
    const details = formatFields(Array.from(keys, (key) => [key, values.get(key)!] as const));
    return `[${JSON.stringify(doc.text)},${details}]`;
  });

export const spacy = {
  title: 'spaCy pairs',
  extension: '.json',
  hint: 'Texts and their entities, for Example.from_dict',
  ...jsonFormat(NAME, 'spans'),
  writeDocs,
} satisfies Format;
