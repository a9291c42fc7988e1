// A parser among the parameters of its model: the setting `syntax`, and the arrays `syntax.*`.
import * as v from 'valibot';
import { once } from '../../base/memo';
import type { Encoder } from '../../encoder/encoder';
import { arrayOf, expectIntact, type Parameters, type Part, settingsOf } from '../parameters';
import type { LearnedSyntax } from './learn';
import { SyntaxNetwork, SyntaxSchema } from './network';
import { Parser } from './parser';

export const storeSyntax = ({ settings, network, features, lexicon }: LearnedSyntax): Part => ({
  settings: { syntax: settings },
  arrays: {
    ...network.weights.stored('syntax'),
    'syntax.features': features,
    'syntax.lexicon': lexicon,
  },
});

/** A model's parser, which is opened when it is first needed. */
export function parserOf(parameters: Parameters, encoder?: Encoder): (() => Parser) | undefined {
  if (parameters.settings.syntax === undefined) return undefined;
  return once(() => {
    const { syntax } = settingsOf(parameters, v.object({ syntax: SyntaxSchema }));
    expectIntact([0, encoder?.vectorSize].includes(syntax.shape.inputs), 'parser');
    const network = new SyntaxNetwork(syntax, arrayOf(parameters, 'syntax.features', 'i32'));
    network.weights.restore('syntax', parameters);
    return new Parser(syntax, network, arrayOf(parameters, 'syntax.lexicon', 'i32'), encoder);
  });
}
