// Patterns of tokens in CQL, the query language of the Corpus Workbench and Sketch Engine.
import { RE2JS } from 're2js';
import { UsageError } from '../base/problem';
import { segment } from '../text/segment';
import type { Cutter } from '../text/segmentation';
import { splitSentences } from '../text/tokens';

/** The attributes that are read from the word itself. All others name a layer of tags. */
const WORD_ATTRIBUTES = ['word', 'lc'];
export const ATTRIBUTES = [
  ...WORD_ATTRIBUTES,
  'tag',
  'upos',
  'xpos',
  'ner',
  'feats',
  'lemma',
  'deprel',
  'role',
  'link',
];
const SYNONYMS = new Map([
  ['pos', 'tag'],
  ['entity', 'ner'],
]);
/** No match is longer, which keeps a search linear in the length of the text. */
export const LONGEST_MATCH = 100;
const LONGEST_PATTERN = 2000;

export interface Comparison {
  type: 'is';
  attribute: string;
  /** The regular expression as it was written. */
  source: string;
  ignoresCase: boolean;
  /** The expression's alternatives that are plain text. */
  literals: string[];
  fits(value: string): boolean;
}

export type Condition =
  Comparison | { type: 'not'; of: Condition } | { type: 'all' | 'any'; of: Condition[] };

export type Pattern =
  | { type: 'token'; condition: Condition }
  | { type: 'sequence' | 'choice'; of: Pattern[] }
  | { type: 'repeat'; of: Pattern; least: number; most: number };

export const isOfWords = ({ attribute }: Comparison) => WORD_ATTRIBUTES.includes(attribute);

const REPEATS: Record<string, [number, number]> = {
  '?': [0, 1],
  '*': [0, Infinity],
  '+': [1, Infinity],
};

/** The ways in which a word may be cut in a text. */
type Cut = (word: string) => string[][];

const literalsIn = (source: string): string[] =>
  /(?<!\\)[([]/.test(source)
    ? []
    : source
        .split(/(?<!\\)\|/)
        .filter((each) => /^(?:[^\\.*+?{}^$]|\\\W|\.$)+$/u.test(each))
        .map((each) => each.replace(/\\(.)/gu, '$1'));

class Parser {
  readonly comparisons: Comparison[] = [];
  private at = 0;

  constructor(
    private readonly text: string,
    private readonly cut: Cut,
  ) {}

  whole(): Pattern {
    const pattern = this.choice();
    this.take(/;/y);
    if (!this.take(/$/y)) this.fail('expected a token such as [tag="NOUN"] or "dog"');
    return pattern;
  }

  private choice(): Pattern {
    return { type: 'choice', of: this.parted(/\|/y, () => this.sequence()) };
  }

  private sequence(): Pattern {
    const of: Pattern[] = [];
    for (let next; (next = this.single());) of.push(this.repeated(next));
    if (of.length === 0) this.fail('expected a token such as [tag="NOUN"] or "dog"');
    return { type: 'sequence', of };
  }

  private single(): Pattern | undefined {
    if (this.take(/\(/y)) return this.closed(this.choice(), ')');
    if (this.take(/(?=["'“])/y)) return this.token(this.comparison('word'));
    if (!this.take(/\[/y)) return undefined;
    const condition: Condition = this.take(/(?=\])/y) ? { type: 'all', of: [] } : this.any();
    return this.closed(this.token(condition), ']');
  }

  /** A word that is cut in the text, as "don't" is, also fits its pieces. */
  private token(condition: Condition): Pattern {
    const whole: Pattern = { type: 'token', condition };
    if (condition.type !== 'is' || !isOfWords(condition)) return whole;
    const { attribute, literals, ignoresCase } = condition;
    const pieceOf = (piece: string): Pattern => ({
      type: 'token',
      condition: this.compared(attribute, piece, true, ignoresCase),
    });
    const runs = literals.flatMap(this.cut).filter(({ length }) => length > 1);
    return {
      type: 'choice',
      of: [whole, ...runs.map((run): Pattern => ({ type: 'sequence', of: run.map(pieceOf) }))],
    };
  }

  private repeated(of: Pattern): Pattern {
    const [mark, from, comma, to] = this.take(/[?*+]|\{\s*(\d*)\s*(,?)\s*(\d*)\s*\}/y) ?? [];
    if (mark === undefined) return of;
    const [least, most] = REPEATS[mark] ?? [
      Number(from),
      comma ? Number(to || Infinity) : Number(from),
    ];
    if (least > most || least > LONGEST_MATCH || most === 0)
      this.fail(`${mark} is no number of repeats from 1 to ${LONGEST_MATCH}`);
    return { type: 'repeat', of, least, most };
  }

  private any(): Condition {
    const joined = (type: 'all' | 'any', of: Condition[]) =>
      of.length > 1 ? { type, of } : of[0]!;
    return joined(
      'any',
      this.parted(/\|/y, () =>
        joined(
          'all',
          this.parted(/&/y, () => this.simple()),
        ),
      ),
    );
  }

  private simple(): Condition {
    if (this.take(/!/y)) return { type: 'not', of: this.simple() };
    if (this.take(/\(/y)) return this.closed(this.any(), ')');
    const [name = ''] = this.take(/\w+/y) ?? [];
    const attribute = SYNONYMS.get(name) ?? name;
    if (!ATTRIBUTES.includes(attribute)) {
      this.at -= name.length;
      this.fail(`expected one of ${ATTRIBUTES.join(', ')}`);
    }
    const [operator] = this.take(/!=|==?/y) ?? this.fail('expected = or !=');
    const comparison = this.comparison(attribute, operator === '==');
    return operator === '!=' ? { type: 'not', of: comparison } : comparison;
  }

  private comparison(attribute: string, isLiteral = false): Comparison {
    const [quoted] =
      this.take(/"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|“[^”]*”/y) ??
      this.fail('expected a value in quotes, which the shell may have taken off');
    return this.compared(
      attribute,
      quoted.slice(1, -1),
      isLiteral,
      !!this.take(/%c/y) || attribute === 'lc',
    );
  }

  private compared(
    attribute: string,
    source: string,
    isLiteral: boolean,
    ignoresCase: boolean,
  ): Comparison {
    let regex: RE2JS;
    try {
      regex = RE2JS.compile(
        isLiteral ? RE2JS.quote(source) : source,
        ignoresCase ? RE2JS.CASE_INSENSITIVE : 0,
      );
    } catch {
      return this.fail(
        `"${source}" is not a regular expression; write \\ before a mark such as ( or ?`,
      );
    }
    // A Penn tag such as PRP$ is meant as it is.
    const fits = (value: string) =>
      value === source || regex.matches(value) || regex.matches(value.replaceAll('’', "'"));
    const literals = isLiteral ? [source] : literalsIn(source);
    this.comparisons.push({ type: 'is', attribute, source, ignoresCase, literals, fits });
    return this.comparisons.at(-1)!;
  }

  private parted<Item>(mark: RegExp, next: () => Item): Item[] {
    const items = [next()];
    while (this.take(mark)) items.push(next());
    return items;
  }

  private closed<Inner>(inner: Inner, mark: string): Inner {
    if (!this.take(new RegExp(`\\${mark}`, 'y'))) this.fail(`expected ${mark}`);
    return inner;
  }

  private take(expected: RegExp): RegExpExecArray | undefined {
    while (/\s/.test(this.text.charAt(this.at))) this.at++;
    expected.lastIndex = this.at;
    const found = expected.exec(this.text);
    this.at += found?.[0].length ?? 0;
    return found ?? undefined;
  }

  private fail(cause: string): never {
    throw new UsageError(`At character ${this.at + 1} of the pattern: ${cause}.`);
  }
}

export interface Query {
  pattern: Pattern;
  comparisons: readonly Comparison[];
}

/** Throws a `UsageError` that names the place of a fault. `cutters` are those that may have cut the text. */
export function parseQuery(text: string, cutters: readonly Cutter[] = []): Query {
  if (text.length > LONGEST_PATTERN)
    throw new UsageError(`A pattern is limited to ${LONGEST_PATTERN} characters.`);
  const parser = new Parser(text.normalize(), (word) =>
    [segment, ...cutters].map((cutter) =>
      splitSentences(word, cutter).flatMap((tokens) => tokens.map((token) => token.text)),
    ),
  );
  return { pattern: parser.whole(), comparisons: parser.comparisons };
}
