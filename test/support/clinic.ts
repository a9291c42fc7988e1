import { tagged } from './toy-corpus';

/** `[word]` is a DISEASE and `{word}` a DRUG. */
export const clinical = (...lines) =>
  tagged(
    ...lines.map((line) =>
      line
        .split(' ')
        .map((word) =>
          word.replace(/^\[(.*)\]$/, '$1/B-DISEASE').replace(/^\{(.*)\}$/, '$1/B-DRUG'),
        )
        .map((word) => (word.includes('/') ? word : `${word}/O`))
        .join(' '),
    ),
  );

export const NOTES = [
  'The patient has had [asthma] since she was a child .',
  'He was treated for [pneumonia] in March .',
  'Her mother died of [cancer] last year .',
  '[Diabetes] runs in the family .',
  'The nurse gave him {aspirin} after lunch .',
  'We stopped the {insulin} and he went home .',
  'She takes {ibuprofen} for her [arthritis] .',
  'The ward was quiet during the night .',
];
