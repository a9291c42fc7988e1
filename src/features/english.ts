// Whether a text is plainly not English. It errs towards English: names, figures and rare words
// count for nothing, so a list of them, or a short line, is left to the English models.

const wordsIn = (list: string) => new Set(list.trim().split(/\s+/));

/** Common in English, and hardly words in other languages. */
const ENGLISH = wordsIn(`
  the and that you with this have are not but they from his she her him would there their what
  about which when can said who were been has had if or it its my your our out up get got just like
  know time people some could them other than then now only over back after use how work first new
  good because any these give day most us very much many more such should does did make made go see
  look come think take into here where why please thanks thank love great best need one two three
  yes lol omg im dont cant gonna wanna gotta kinda also onto data area extra idea media video photo
  radio menu hello info pizza pasta tomato potato banana
`);

/** Common in English, but in other languages too. They save only a short text. */
const SHARED = wordsIn('a an as at be by do for he in is me no of on so to was we');

/** The commonest short words of other languages in Latin letters, less those that English has. */
const FOREIGN = wordsIn(`
  le les des du une est dans que qui pas sur au aux ce cette il elle nous vous ils je ne se sont avec mais
  el los las del una por para con su es lo como pero sus muy yo um uma os com dos das ao foi eu
  di che gli non della nel sono si
  der die und den hat oder aber sehr immer noch nur wurde werden einer zum zur vom als dass das ist nicht ein eine einen dem mit sich auf von zu ich sie wir auch aus bei nach wird sind im
  het een en dat niet zijn voor ik ook naar heeft
  och att det som av inte jag har med og ikke jeg til er af
  ja ei oli että hän ka az egy nem hogy
  na nie jest jak ale ze za od ve jsou jako sa iz ki
  bir bu ben sen biz ama gibi daha ile var yok mi
  yang dan ini itu tidak dengan untuk dari ang ng mga ya wa kwa
  de la un et cu nu din pe sunt
`);

const ENGLISH_SPELLING =
  /^wh|..(?:ed|ly|ness|ship|tions|ght|ould)$|[aeo]y$|^[a-z]{3,}ings?$|ough|^th[aeiour]/;
const FOREIGN_SPELLING =
  /...[aiou]$|....en$|[^a]aa[^a]|[^u]uu[^u]|ij|j[^aeiou]|[^aeioutz]z|.k[lt][aeiou].|[aiu]x$|ung(?:en)?$|sch[^eo]/;

/** Each character of a script without spaces is about half a word. */
const WORD =
  /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}]{1,2}|[\p{L}\p{M}]+/gu;
/** Addresses, handles, identifiers and the like. */
const NO_PROSE = /[@#_/\\=]|[a-z]\.[a-z]|[a-z]\d|\d[a-z]/i;
const OTHER_SCRIPT = /^[^\p{sc=Latin}]{2}/u;

/** A sentence's first word, where the next shows that it is no part of a longer name. */
const OPENING = /(?<=^|[.!?] )\p{Lu}\p{Ll}+(?= \p{Ll})/gu;

const FEWEST_FOREIGN = 3;
/** Loan words, as in a list of ingredients, look foreign too. */
const FEWEST_BY_LOOKS = 20;
const LEAST_FOREIGN_SHARE = 0.25;
/** A text with one word of English for so many foreign ones still has a use for English models. */
const FOREIGN_PER_ENGLISH = 4;
/** A good paragraph of English. */
const ENOUGH_ENGLISH = 60;

function kindOf(word: string) {
  if (OTHER_SCRIPT.test(word)) return 'foreign';
  const lower = word.toLowerCase();
  if (ENGLISH.has(lower) || word === 'I') return 'english';
  if (SHARED.has(word)) return 'shared';
  if (word !== lower || word.length < 2) return 'name';
  if (FOREIGN.has(word) || /[^a-z]/.test(word)) return 'foreign';
  // Laughter and drawn-out words are of any language.
  if (/(.)\1\1|(..)\2/.test(word)) return 'other';
  if (FOREIGN_SPELLING.test(word)) return 'looksForeign';
  return ENGLISH_SPELLING.test(word) ? 'english' : 'other';
}

function wordsOf(sample: string): string[] {
  const lowered = (word: string) => (FOREIGN.has(word.toLowerCase()) ? word.toLowerCase() : word);
  return sample
    .normalize()
    .replace(OPENING, lowered)
    .split(/\s+/)
    .filter((chunk) => !NO_PROSE.test(chunk) || /[^ -~]/.test(chunk))
    .flatMap((chunk) => chunk.match(WORD) ?? []);
}

/**
 * Whether a text is clearly in another language. `samples` are stretches of the text's prose. No
 * more of them are read than need be.
 */
export function isPlainlyNotEnglish(samples: Iterable<string>): boolean {
  const counts = { english: 0, shared: 0, foreign: 0, looksForeign: 0, other: 0, name: 0 };
  const different = new Set<string>();
  for (const sample of samples) {
    for (const word of wordsOf(sample)) {
      const kind = kindOf(word);
      counts[kind]++;
      if (kind === 'foreign' || kind === 'looksForeign') different.add(word);
    }
    if (counts.english >= ENOUGH_ENGLISH && counts.english > counts.foreign) return false;
  }
  const { english, shared, other, name } = counts;
  const foreign = counts.foreign + counts.looksForeign;
  const fewest = counts.foreign > 0 ? FEWEST_FOREIGN + Math.min(6, 3 * shared) : FEWEST_BY_LOOKS;
  return (
    different.size >= fewest &&
    foreign >= LEAST_FOREIGN_SHARE * (english + shared + foreign + other + name / 4) &&
    foreign > FOREIGN_PER_ENGLISH * english
  );
}

/** A text is judged by so much of its start, in a few samples. */
export const SAMPLED_LENGTH = 40_000;
const [SAMPLES, SAMPLE_LENGTH] = [8, 1000];

interface Placed {
  offset: number;
  tokens: readonly { text: string; start: number; end: number; hidden?: boolean }[];
}

/** Stretches of a text's prose, from its sentences. Each is cut only when it is wanted. */
export function* samplesOf(
  length: number,
  sentencesIn: (start: number, end: number) => readonly Placed[],
): Generator<string> {
  const reach = Math.min(length, SAMPLED_LENGTH);
  const step = Math.max(SAMPLE_LENGTH, Math.ceil(reach / SAMPLES));
  for (let from = 0; from < reach; from += step) {
    const to = Math.min(length, from + SAMPLE_LENGTH);
    let sample = '';
    for (const { offset, tokens } of sentencesIn(from, to)) {
      tokens.forEach(({ text, start, hidden }, at) => {
        if (hidden || offset + start < from || offset + start >= to) return;
        sample += (sample && tokens[at - 1]?.end !== start ? ' ' : '') + text;
      });
    }
    yield sample;
  }
}
