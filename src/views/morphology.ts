// Morphological features in few letters, and in plain words.
import { areFeatures, featuresOf, NO_FEATURES } from '../corpus/feats';

/** Universal Dependencies' commonest values. */
const NAMES: Record<string, string> = {
  Case: 'Nom nominative, Gen genitive, Dat dative, Acc accusative, Voc vocative, Loc locative, Ins instrumental, Abl ablative, Erg ergative, Abs absolutive, Par partitive',
  Gender: 'Masc masculine, Fem feminine, Neut neuter, Com common gender',
  Number: 'Sing singular, Plur plural, Dual dual',
  Person: '1 first person, 2 second person, 3 third person',
  Animacy: 'Anim animate, Inan inanimate, Hum human',
  Definite: 'Def definite, Ind indefinite, Cons construct state',
  Degree: 'Pos positive degree, Cmp comparative, Sup superlative',
  Tense: 'Pres present, Past past, Fut future, Imp imperfect, Pqp pluperfect',
  Aspect: 'Imp imperfective, Perf perfective, Prog progressive, Hab habitual',
  Mood: 'Ind indicative, Imp imperative, Sub subjunctive, Cnd conditional',
  Voice: 'Act active, Pass passive, Mid middle, Cau causative',
  VerbForm:
    'Fin finite, Inf infinitive, Part participle, Ger gerund, Conv converb, Vnoun verbal noun',
  Polarity: 'Pos affirmative, Neg negative',
  PronType:
    'Prs personal, Art article, Dem demonstrative, Rel relative, Int interrogative, Ind indefinite, Neg negative, Tot total',
  NumType: 'Card cardinal, Ord ordinal',
  Poss: 'Yes possessive',
  Reflex: 'Yes reflexive',
  Abbr: 'Yes abbreviation',
  Foreign: 'Yes foreign',
};
const PLAIN = new Map(
  Object.entries(NAMES).flatMap(([feature, values]) =>
    values.split(', ').map((each) => {
      const [value, ...name] = each.split(' ');
      return [`${feature}=${value}`, name.join(' ')] as const;
    }),
  ),
);

/** What goes without saying, as in a gloss. */
const UNMARKED = new Set(['Degree=Pos', 'Polarity=Pos', 'VerbForm=Fin', 'Voice=Act']);

/** The values alone, as in `Nom.Masc.Sing`. */
export function shortFeatures(tag: string): string {
  const all = [...featuresOf(tag)];
  const marked = all.filter((pair) => !UNMARKED.has(pair.join('=')));
  const values = (marked.length > 0 ? marked : all.slice(0, 1)).map(([name, value]) =>
    value === 'Yes' ? name : value + (/\[.*/.exec(name)?.[0] ?? ''),
  );
  return values.join('.') || NO_FEATURES;
}

export function plainFeatures(tag: string): string {
  const names = [...featuresOf(tag)].map(([name, values]) =>
    values
      .split(',')
      .map((value) => PLAIN.get(`${name}=${value}`) ?? `${name}=${value}`)
      .join(' or '),
  );
  return names.join(', ') || 'no features';
}

/** Hundreds of colours would say nothing, so words of one case or verb form share theirs. */
export function leadingFeature(tag: string): string | undefined {
  const features = featuresOf(tag);
  const name = ['Case', 'VerbForm', 'Number'].find((each) => features.has(each));
  return name && `${name}=${features.get(name)}`;
}

/** A tag's short form, for a table or a picture. */
export const shortTag = (tag: string): string => (areFeatures([tag]) ? shortFeatures(tag) : tag);
