// Text that says what a thing is: an article's first sentence, and lists after "such as" (Hearst 1992).
import type { Range } from '../../../src/base/range';
import { type Mention, phraseOf, type Tagged } from './mentions';
import type { Taxonomy } from './taxonomy';

const LONGEST_TITLE = 9;
const VAGUE =
  /^(?:member|type|kind|form|part|name|list|one|thing|factor|issue|example|term|way|case|area|other|series|set|group|item|aspect|matter|topic|subject)$/;

/** The noun that ends at a word: alone, and with the modifier before it. */
function typeAt(
  taxonomy: Taxonomy,
  { words, tags }: Tagged,
  word: number,
): Pick<Mention, 'kinds' | 'names'> | undefined {
  const head = taxonomy.lemmaOf(words[word]!.toLowerCase());
  if (tags[word] !== 'NOUN' || head === undefined || VAGUE.test(head)) return undefined;
  const isModified = /NOUN|ADJ/.test(tags[word - 1] ?? '') && /^[a-z]+$/.test(words[word - 1]!);
  const phrase = isModified ? `${words[word - 1]!} ${head}` : head;
  const kind = taxonomy.senseAmong(phrase) ?? taxonomy.senseAmong(head)!;
  return { kinds: [kind], names: [head, phrase] };
}

/** "Title (born 1968) is an English actor and drummer" */
export function definitionIn(taxonomy: Taxonomy, sentence: Tagged): Mention | undefined {
  const { words, tags } = sentence;
  const verb = words.findIndex(
    (word, at) => /^(?:is|was)$/.test(word) && /^an?$/.test(words[at + 1] ?? ''),
  );
  const start = Number(/^(?:The|An?|")$/.test(words[0]!));
  const end = words.findIndex((word, at) => at > start && (at === verb || /^[(,"]$/.test(word)));
  if (
    verb < 0 ||
    end < 0 ||
    end > Math.min(verb, start + LONGEST_TITLE) ||
    /PRON|ADP|DET/.test(tags[start]!)
  )
    return undefined;
  const types = [];
  for (
    let at = verb + 2;
    /NOUN|ADJ|PROPN|NUM|CCONJ|ADV/.test(tags[at] ?? '') ||
    /^[-,]$/.test(words[at] ?? '') ||
    words[at - 1] === '-';
    at++
  )
    if (!/NOUN|ADJ/.test(tags[at + 1] ?? '') && words[at + 1] !== '-')
      types.push(typeAt(taxonomy, sentence, at) ?? []);
  const all = types.flat();
  return all.length > 0
    ? {
        start,
        end,
        kinds: all.flatMap(({ kinds }) => kinds),
        names: all.flatMap(({ names }) => names),
      }
    : undefined;
}

/** Where a later sentence has the title, or a person's last name. */
export function recurrenceIn(
  words: readonly string[],
  title: readonly string[],
  isPerson: boolean,
): Range | undefined {
  for (const name of isPerson ? [title, title.slice(-1)] : [title]) {
    const start = words.findIndex(
      (_, at) => phraseOf(words.slice(at, at + name.length)) === phraseOf(name),
    );
    if (start >= 0) return { start, end: start + name.length };
  }
  return undefined;
}

/** "diseases such as malaria, yellow fever and cholera" */
export function listedIn(taxonomy: Taxonomy, sentence: Tagged): Mention[] {
  const { words, tags } = sentence;
  const such = words.findIndex((word, at) => word === 'such' && words[at + 1] === 'as');
  const head = such - (words[such - 1] === ',' ? 2 : 1);
  const type = head >= 0 && words[head]!.endsWith('s') && typeAt(taxonomy, sentence, head);
  const listed: Mention[] = [];
  for (let start = such + 2; type;) {
    while (/^(?:the|an?|and|or)$/.test(words[start] ?? '')) start++;
    let end = start;
    while (
      /NOUN|PROPN|ADJ/.test(tags[end] ?? '') ||
      (end > start && [words[end], words[end - 1]].includes('-'))
    )
      end++;
    if (end === start || tags[end - 1] === 'ADJ' || !/^(?:[,.;()]|and|or)$/.test(words[end] ?? ''))
      break;
    listed.push({ start, end, ...type });
    if (!/^(?:,|and|or)$/.test(words[end]!)) break;
    start = end + 1;
  }
  return listed;
}
