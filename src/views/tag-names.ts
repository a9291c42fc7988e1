/** Tags of one family share a theme colour, `marginalia.FAMILY`. */
export type Family =
  | 'noun'
  | 'properNoun'
  | 'verb'
  | 'auxiliary'
  | 'adjective'
  | 'adverb'
  | 'pronoun'
  | 'determiner'
  | 'adposition'
  | 'conjunction'
  | 'number'
  | 'other'
  | 'punctuation'
  | 'person'
  | 'location'
  | 'organization'
  | 'product'
  | 'work'
  | 'event'
  | 'date'
  | 'amount';

export type Glossary = ReadonlyMap<string, { family: Family; name: string }>;

export function glossary(families: Partial<Record<Family, Record<string, string>>>): Glossary {
  return new Map(
    Object.entries(families).flatMap(([family, names]) =>
      Object.entries(names).map(
        ([tag, name]) => [tag, { family: family as Family, name }] as const,
      ),
    ),
  );
}

/** Universal Dependencies' tags, the older universal tags, and the Penn Treebank's with EWT's. */
export const PARTS_OF_SPEECH = glossary({
  noun: { NOUN: 'noun', NN: 'noun, singular or mass', NNS: 'noun, plural' },
  properNoun: { PROPN: 'proper noun', NNP: 'proper noun, singular', NNPS: 'proper noun, plural' },
  verb: {
    VERB: 'verb',
    VB: 'verb, base form',
    VBD: 'verb, past tense',
    VBG: 'verb, gerund or present participle',
    VBN: 'verb, past participle',
    VBP: 'verb, present, not 3rd person singular',
    VBZ: 'verb, 3rd person singular present',
  },
  auxiliary: { AUX: 'auxiliary verb', MD: 'modal verb' },
  adjective: {
    ADJ: 'adjective',
    JJ: 'adjective',
    JJR: 'adjective, comparative',
    JJS: 'adjective, superlative',
  },
  adverb: {
    ADV: 'adverb',
    RB: 'adverb',
    RBR: 'adverb, comparative',
    RBS: 'adverb, superlative',
    WRB: 'wh-adverb',
  },
  pronoun: {
    PRON: 'pronoun',
    PRP: 'personal pronoun',
    PRP$: 'possessive pronoun',
    WP: 'wh-pronoun',
    WP$: 'possessive wh-pronoun',
    EX: 'existential “there”',
  },
  determiner: { DET: 'determiner', DT: 'determiner', PDT: 'predeterminer', WDT: 'wh-determiner' },
  adposition: {
    ADP: 'preposition or postposition',
    IN: 'preposition or subordinating conjunction',
    TO: 'the word “to”',
  },
  conjunction: {
    CCONJ: 'coordinating conjunction',
    SCONJ: 'subordinating conjunction',
    CONJ: 'conjunction',
    CC: 'coordinating conjunction',
  },
  number: { NUM: 'number', CD: 'cardinal number' },
  other: {
    PART: 'particle',
    PRT: 'particle',
    RP: 'particle',
    POS: 'possessive ending',
    INTJ: 'interjection',
    UH: 'interjection',
    SYM: 'symbol',
    $: 'currency sign',
    '#': 'pound sign',
    X: 'other',
    XX: 'unknown',
    FW: 'foreign word',
    LS: 'list item marker',
    ADD: 'web or email address',
    AFX: 'affix',
    GW: 'part of a split word',
  },
  punctuation: {
    PUNCT: 'punctuation',
    '.': 'sentence-final punctuation',
    ',': 'comma',
    ':': 'colon, semicolon or dash',
    '``': 'opening quotation mark',
    "''": 'closing quotation mark',
    '(': 'opening bracket',
    ')': 'closing bracket',
    '-LRB-': 'opening bracket',
    '-RRB-': 'closing bracket',
    HYPH: 'hyphen',
    NFP: 'other punctuation',
  },
});

export const ENTITY_TYPES = glossary({
  person: { PER: 'person', PERSON: 'person' },
  location: { LOC: 'location', LOCATION: 'location' },
  organization: { ORG: 'organization', ORGANIZATION: 'organization' },
  product: { PRODUCT: 'product' },
  work: { WORK: 'creative work', WORK_OF_ART: 'creative work' },
  event: { EVENT: 'event' },
  date: { DATE: 'date or time' },
  amount: { AMOUNT: 'amount' },
});
