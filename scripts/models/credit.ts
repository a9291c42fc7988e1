import { sum } from '../../src/base/numbers';
import type { Sentence } from '../../src/corpus/sentence';
import type { ModelInfo } from '../../src/models/model';

export const LICENCE = 'CC BY-SA 4.0';

const NAMES = {
  ewt: 'UD English-EWT (Silveira et al. 2014)',
  gum: 'GUM (Zeldes 2017)',
  propBank: 'PropBank for the English Web Treebank (Palmer, Bonial, O’Gorman et al.)',
  uner: 'Universal NER English-EWT (Mayhew et al. 2024)',
  wikiGold: 'WikiGold (Balasuriya et al. 2009)',
  tweets: 'WNUT-17 and the Broad Twitter Corpus (Derczynski et al. 2016, 2017)',
  fewNerd: 'Few-NERD (Ding et al. 2021)',
  reDocRed: 'Re-DocRED (Tan et al. 2022; Yao et al. 2019)',
  mascNames: 'MASC named entities (Ide et al., American National Corpus)',
  types:
    'Few-NERD (Ding et al. 2021), and open English text labelled by a model and by rules with WordNet',
  text: 'Open English text (see the model card), labelled by a model',
};

export function sourceOf(
  corpus: keyof typeof NAMES,
  sentences: readonly Sentence[],
): ModelInfo['sources'][number] {
  return {
    name: NAMES[corpus],
    sentences: sentences.length,
    tokens: sum(sentences.map(({ tokens }) => tokens.length)),
  };
}
