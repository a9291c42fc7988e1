import { Random } from '../../src/base/random';

/** Reads `word/TAG` lines; a word without a slash is untagged. */
export function tagged(...lines) {
  return lines.map((line) => ({
    tokens: line.split(' ').map((pair) => {
      const [text, tag] = pair.split('/');
      return tag === undefined ? { text } : { text, tag };
    }),
  }));
}

const WORDS = {
  D: ['the', 'a', 'that'],
  A: ['old', 'light', 'fast', 'greenish'],
  N: ['dog', 'fish', 'light', 'saw', 'bears', 'station', 'Zoë'],
  V: ['saw', 'fish', 'bears', 'walked', 'fast'],
  PER: ['Ana', 'Omar', 'Jordan', 'Lee'],
  LOC: ['Lima', 'Oslo', 'Jordan', 'Bay'],
};

export const TOY_WORDS = [...new Set(Object.values(WORDS).flat())];

function generate(count, seed, sentence) {
  const random = new Random(seed);
  const pick = (kind) => WORDS[kind][random.below(WORDS[kind].length)];
  return tagged(
    ...Array.from({ length: count }, () => sentence(pick, (p) => random.fraction() < p).join(' ')),
  );
}

/** Sentences of a small ambiguous grammar, with four tags. */
export function toySentences(count, seed = 1) {
  return generate(count, seed, (pick, chance) => {
    const phrase = () => [
      ...(chance(0.6) ? ['D'] : []),
      ...(chance(0.3) ? ['A'] : []),
      'N',
      ...(chance(0.2) ? ['N'] : []),
    ];
    return [...phrase(), 'V', ...(chance(0.6) ? phrase() : [])].map((tag) => `${pick(tag)}/${tag}`);
  });
}

/** Sentences with PER and LOC spans. */
export function toyEntities(count, seed = 1) {
  return generate(count, seed, (pick, chance) => {
    const name = (type) => [
      `${pick(type)}/B-${type}`,
      ...(chance(0.4) ? [`${pick(type)}/I-${type}`] : []),
    ];
    return [
      ...name('PER'),
      `${pick('V')}/O`,
      ...(chance(0.6) ? ['in/O', ...name('LOC')] : name('PER')),
    ];
  });
}
