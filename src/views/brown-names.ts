// The Brown Corpus's tags. Its hundreds of tags are put together from those below.
import { glossary, type Glossary, PARTS_OF_SPEECH } from './tag-names';

/** Kept apart from Penn's, where DT, IN, JJS, TO, VB and the colon, among others, mean something else. */
const SIMPLE = glossary({
  noun: {
    nn: 'noun, singular or mass',
    nns: 'noun, plural',
    nr: 'noun that can act as an adverb (today, home)',
    nrs: 'noun that can act as an adverb, plural (Sundays)',
  },
  properNoun: { np: 'proper noun, singular', nps: 'proper noun, plural' },
  verb: {
    vb: 'verb, base form or plain present',
    vbd: 'verb, past tense',
    vbg: 'verb, gerund or present participle',
    vbn: 'verb, past participle',
    vbz: 'verb, 3rd person singular present',
  },
  auxiliary: {
    be: '“be”',
    bed: '“were”',
    bedz: '“was”',
    beg: '“being”',
    bem: '“am”',
    ben: '“been”',
    ber: '“are”',
    bez: '“is”',
    do: '“do”',
    dod: '“did”',
    doz: '“does”',
    hv: '“have”',
    hvd: '“had”, past tense',
    hvg: '“having”',
    hvn: '“had”, past participle',
    hvz: '“has”',
    md: 'modal verb',
  },
  adjective: {
    jj: 'adjective',
    jjr: 'adjective, comparative',
    jjs: 'adjective, superlative in meaning only (chief, top)',
    jjt: 'adjective, superlative',
  },
  adverb: {
    rb: 'adverb',
    rbr: 'adverb, comparative',
    rbt: 'adverb, superlative',
    rn: 'adverb that can act as a noun (here, then)',
    ql: 'degree word (very, too)',
    qlp: 'degree word that follows (enough, indeed)',
    wql: 'wh-word of degree (how)',
    wrb: 'wh-adverb',
    '*': '“not”',
  },
  pronoun: {
    pn: 'indefinite pronoun (someone, nothing)',
    pp: 'personal pronoun',
    pp$: 'possessive before a noun (my, our)',
    pp$$: 'possessive that stands alone (mine, ours)',
    ppl: 'reflexive pronoun, singular',
    ppls: 'reflexive pronoun, plural',
    ppo: 'object pronoun',
    pps: 'subject pronoun, 3rd person singular',
    ppss: 'subject pronoun, not 3rd person singular',
    wp$: 'possessive wh-pronoun',
    wpo: 'wh-pronoun, object',
    wps: 'wh-pronoun, subject',
    ex: 'existential “there”',
  },
  determiner: {
    at: 'article',
    abl: 'degree word before an article (quite, such)',
    abn: 'quantifier before an article (all, half)',
    abx: '“both”',
    ap: 'determiner that can follow an article (many, other)',
    dt: 'determiner, singular (this, each)',
    dti: 'determiner, singular or plural (some, any)',
    dts: 'determiner, plural (these, those)',
    dtx: '“either” or “neither”',
    wdt: 'wh-determiner',
  },
  adposition: { in: 'preposition' },
  conjunction: { cc: 'coordinating conjunction', cs: 'subordinating conjunction' },
  number: { cd: 'cardinal number', od: 'ordinal number' },
  other: {
    to: '“to” before an infinitive',
    rp: 'particle',
    uh: 'interjection',
    nil: 'left without a tag',
  },
  punctuation: {
    '.': 'sentence-final punctuation or semicolon',
    ',': 'comma',
    ':': 'colon',
    '--': 'dash',
    '``': 'opening quotation mark',
    "''": 'closing quotation mark',
    "'": 'single quotation mark',
    '(': 'opening bracket',
    ')': 'closing bracket',
  },
});

/** The corpus has -t and -n once or twice, where a tag was cut short. */
const SETTINGS = new Map([
  ['tl', 'in a title'],
  ['t', 'in a title'],
  ['hl', 'in a headline'],
  ['nc', 'cited as a word'],
  ['n', 'cited as a word'],
]);
const ENDINGS = new Map([
  ['$', 'possessive'],
  ['*', 'negated'],
]);
const TAG = /^(fw-)?(.+?)((?:-(?:tl?|hl|nc?))*)$/;
/** Common in Brown, and in no version of Penn's set. */
const TELLTALE = /^(at|be[dmnrz]|bedz|cs|hv[dz]?|pp[os]|ppss|ql)$|-(tl|hl|nc)$/i;

type Entry = NonNullable<ReturnType<Glossary['get']>>;

function partOf(part: string): Entry | undefined {
  const [whole, stem] = [SIMPLE.get(part), SIMPLE.get(part.slice(0, -1))];
  const ending = ENDINGS.get(part.slice(-1));
  return whole ?? (stem && ending ? { ...stem, name: `${stem.name}, ${ending}` } : undefined);
}

function entryOf(tag: string): Entry | undefined {
  const [, foreign, core = '', settings = ''] = TAG.exec(tag.toLowerCase()) ?? [];
  const parts = core.split('+').map(partOf);
  if (!parts.every((part) => part !== undefined)) return undefined;
  const places = settings.split('-').flatMap((setting) => SETTINGS.get(setting) ?? []);
  const name = [parts.map((part) => part.name).join(' + '), ...places].join(', ');
  return foreign
    ? { family: 'other', name: `foreign word: ${name}` }
    : { family: parts[0]!.family, name };
}

/** Names for those of the tags that are Brown's, in either case; none if the set is more like Penn's. */
export function brownNames(tags: readonly string[]): Glossary | undefined {
  if (!tags.some((tag) => TELLTALE.test(tag))) return undefined;
  const names = new Map<string, Entry>();
  for (const tag of tags) {
    const entry = entryOf(tag);
    if (entry) names.set(tag, entry);
  }
  const others = tags.filter((tag) => PARTS_OF_SPEECH.has(tag.toUpperCase()));
  return names.size > others.length ? names : undefined;
}
