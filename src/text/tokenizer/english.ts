import { once } from '../../base/memo';
import { matchEnd } from '../characters';
import { WordSet } from './word-set';

/** Abbreviations that lead into what follows, so that their period seldom ends a sentence. */
export const LEADING_ABBREVIATIONS = new WordSet(`
  mr mrs ms mx dr drs prof profs messrs mme mlle fr rev hon pres gov sen sens reps supt lt col sgt
  capt cpl pvt maj adm cmdr brig atty mt vs v cf viz e.g i.e eg ie a.k.a approx attn esp incl excl
  resp p.s ps z.b bzw`);

/** Abbreviations that may also stand last in a sentence. */
export const ABBREVIATIONS = new WordSet(`
  etc al inc corp co ltd bros jr sr esq st ave blvd rd hwy ln ste apt dept univ assn govt natl intl
  jan feb apr jun jul aug sep sept oct nov dec mon tue tues thu thur thurs fri ft oz lb lbs sq yr
  yrs hr hrs mins tsp tbsp pp vol vols ibid eds ca ph.d b.sc m.sc ph tel ext misc avg asst mgr pkwy
  calif fla ariz colo conn mich minn okla tenn wis penn tex usw sp spp subsp dist`);

/** Ordinary words, or rare abbreviations, that are abbreviations when capitalised before a name. */
export const TITLES = new WordSet('gen rep sec');

/** Ordinary words, or rare abbreviations, that are abbreviations before a number. */
export const NUMBERING_ABBREVIATIONS = new WordSet(`
  no nos nr fig figs eq eqs eqn sec sect ch chap art para p pg pt op ref refs tab ver c b d r fl ex m div sc mar sat sun wed est min max rs ed thm def app rm`);

export const MAY_OWN_PERIOD = new WordSet(
  [LEADING_ABBREVIATIONS, ABBREVIATIONS, TITLES, NUMBERING_ABBREVIATIONS]
    .map(({ list }) => list)
    .join(' '),
);

/** Two words written as one, by the length of the second. */
const FUSED_BY_TAIL = [
  'its lets im hes shes thats whats theres heres whos elses',
  `gonna wanna gotta outta lemme gimme ive youre youve youll theyre theyve theyll itll weve dont
   doesnt didnt cant wont isnt arent wasnt werent hasnt havent hadnt couldnt wouldnt shouldnt aint`,
  'alot cannot',
];
export const FUSED_WORDS = new WordSet(FUSED_BY_TAIL.join(' '));
const FUSED_TAILS = FUSED_BY_TAIL.map((list) => new WordSet(list));

/** Contractions without an apostrophe that are also words, in English, French or German. */
const HAS_OWN_MEANING = new WordSet('its lets im dont wont');
/** Matches the contexts in which such a word counts as two. `letter` is a class. */
function fusedInContext(letter: string): RegExp {
  const before = (words: string) =>
    String.raw`(?:[ \xa0]|\r\n?|\n)(?:${words.replaceAll(' ', '|')})(?![${letter}-])`;
  const contexts = [
    `[Ii]ts${before('a an the not been so too ok okay because about my your gonna')}`,
    `Lets${before('go get say see just not do talk try make')}`,
    `[Ii]m${before('a an the not so sure just very really in from here sorry gonna [a-z]{2,9}ing')}`,
    `[Dd]ont(?!${before('le la les l il ils elle elles on je j nous vous un une')})|DONT`,
    '(?<!(?:his|her|their|was|is|are|were) )(?:[Ww]ont|WONT)',
  ];
  return new RegExp(contexts.join('|'), 'uy');
}
/** The second takes milliseconds to compile, so it is only for contexts that need it. */
const IN_ASCII = fusedInContext('A-Za-z');
const inUnicode = once(() => fusedInContext(String.raw`\p{L}\p{M}`));
const ASCII_CONTEXT = /[\0-\x7f‘’“”—]{16}/y;

/** The length of the second word in one of FUSED_WORDS, or 0 if here it is a single word. */
export function fusedTailLength(text: string, start: number, end: number): number {
  if (HAS_OWN_MEANING.has(text, start, end)) {
    const pattern = matchEnd(ASCII_CONTEXT, text, end) ? IN_ASCII : inUnicode();
    if (!matchEnd(pattern, text, start)) return 0;
  }
  return FUSED_TAILS.findIndex((words) => words.has(text, start, end)) + 1;
}

/** What an apostrophe joins to a word as a token of its own, besides n't. */
export const CLITICS = new WordSet('s m d re ve ll');

/** Words that may begin with an apostrophe. */
export const CLIPPED_WORDS = new WordSet('em til tis twas bout');

/** Words that may end with an apostrophe for dropped letters. */
export const DROPPED_ENDINGS = new WordSet(`
  goin doin nothin somethin anythin comin gettin lookin talkin sayin thinkin tryin runnin walkin
  workin livin lovin darlin mornin evenin bein havin makin takin ol`);

/** Prefixes that keep their hyphen. Other hyphenated words are cut at it. */
export const PREFIXES = new WordSet(`
  e non re anti co pre pro mid cross post over sub semi pan multi ex counter mini socio psycho neo
  inter intra un vice micro macro arch bi tri de mis ultra pseudo mega meta hyper extra super
  bio geo agro`);

/** Cut off a number that they follow without a space. */
export const UNITS = new WordSet(`
  am pm a.m p.m k m mm cm km ft in inch inches mi mile miles yd g mg kg lb lbs oz ml l gal gallon
  gallons kb mb gb tb hz khz mhz ghz w kw mw gw kwh v mph kph rpm ms ns sec secs min mins minute
  minutes h hr hrs hour hours day days wk wks week weeks mo month months yr yrs year years bn
  million billion usd eur gbp p px pt mmbtu bcf`);

export const SLASHED_WORDS = new WordSet('b/c w/o w/out n/a c/o a/c i/o l/c');

/** Words that expect more to follow: a sentence does not end after one of them. */
const OPEN_ENDED = `
  a an the of to in on at by for from with into about as and or but nor if than that which whose my
  your his her its our their is are was were has have had be been between under over`;
export const OPEN_ENDED_WORDS = new WordSet(OPEN_ENDED);

/** Words that are capitalised only at the start of a sentence, or in a title. */
export const SENTENCE_STARTERS = new WordSet(`${OPEN_ENDED}
  i it he she we they you this these those there here what when where why how who while although
  though because since after before however so then now also yet thus therefore meanwhile instead
  some many most all each every any no not both such one do does did can could would should please
  thanks thank let just even still once if yes well our other another today see use`);

/** After one of these a single capital is a label, as in "plan B", and not an initial. */
export const LABELLED_WORDS = new WordSet(`
  plan vitamin appendix annex type figure table section chapter part group class grade option point
  exhibit model series war hepatitis letter`);

/** Short forms, also of other languages, that a word in lower case goes on from. Those without a vowel need no list. */
export const LOWER_SHORT_FORMS = new WordSet(`
  var subvar ser gen nov aff syn sect subg auct emend comb anon abbr abbrev adj adv appt orig temp
  conc equiv estim illus incr decr lit ref repr transl viz vol esp gov env ca bzw ggf evtl inkl`);

/** Words without a vowel that are no abbreviations. */
export const VOWELLESS_WORDS = new WordSet(
  'tv pc cd dvd dj bbq thx plz pls btw hmm mmm shh brb gf bf pdf sms',
);

/** The short forms of legal citations: courts, reporters, codes and states. */
export const CITED_ABBREVIATIONS = new WordSet(`
  supp app cir ct fed civ crim evid proc stat rptr reg regs ed ann cong sess const amend cl pub ch
  div super sup bankr id ala ark cal del ga ind kan ky md mo mont neb nev ore pa va vt wyo misc`);

/** A hyphen after one of these words, or before one of the next, is more likely a compound's than a typesetter's. */
export const COMPOUND_STARTS = new WordSet(`
  well ill self half full long short high low first second third fourth one two three four five six
  seven eight nine twenty thirty forty fifty sixty seventy eighty ninety non cross best old
  small large world right left middle year much`);

export const COMPOUND_ENDS = new WordSet(`
  and or nor und oder based known related specific term old year years month day free owned made
  looking style scale level class making driven oriented like wide shaped sized type called`);
