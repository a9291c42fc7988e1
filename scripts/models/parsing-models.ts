// `en-syntax` is `en-upos-accurate` with a parser, and `en-roles` is that with a role labeller.
import { loadModelFile } from '../../src/files/models';
import { evaluateModel } from '../../src/learning/evaluate';
import { fitArcTemperature } from '../../src/learning/treebank';
import type { PARSING_MODELS } from '../../src/models/bundled';
import { type Model, withReport } from '../../src/models/model';
import { openModel } from '../../src/models/open';
import { type Part, withParts } from '../../src/models/parameters';
import { readData } from '../data';
import { sourceOf } from './credit';
import { learnRoleLabeller } from './roles';
import { learnParser, treeExamples } from './syntax';

const ROLE_TEMPERATURES = [1, 1.1, 1.2, 1.3, 1.4, 1.5];

const withPart = ({ info, parameters, encoder }: Model, part: Part, more: Partial<Model['info']>) =>
  openModel({ ...info, ...more }, withParts(parameters, part), encoder);

function withTemperature(part: Part, name: string, temperature: number): Part {
  return { ...part, settings: { [name]: { ...(part.settings[name] as object), temperature } } };
}

export async function syntaxModel(tagger: Model, learned: Part): Promise<Model> {
  const dev = await readData('ewt/dev.conllu');
  const about = {
    description: 'English parts of speech, lemmas, features and dependency trees',
    parses: 'trees',
  } as const;
  const parser = withPart(tagger, learned, about).parser!();
  const temperature = fitArcTemperature(parser, treeExamples(tagger, dev));
  const model = withPart(tagger, withTemperature(learned, 'syntax', temperature), about);
  return withReport(model, { heldOut: evaluateModel(model, dev) });
}

export async function rolesModel(parser: Model, learned: Part): Promise<Model> {
  const [train, dev] = [await readData('roles/train.props'), await readData('roles/dev.props')];
  const about = {
    description: 'English predicates and their semantic roles, with all that en-syntax gives',
    parses: 'roles' as const,
    sources: [...parser.info.sources, sourceOf('propBank', train)],
  };
  const tried = ROLE_TEMPERATURES.map((temperature) => {
    const model = withPart(parser, withTemperature(learned, 'roles', temperature), about);
    const { roles, rolesOfFoundPredicates, predicates } = evaluateModel(model, dev);
    const heldOut = { ...parser.info.report.heldOut!, roles, rolesOfFoundPredicates, predicates };
    return withReport(model, { heldOut });
  });
  const errorOf = ({ info }: Model) => info.report.heldOut!.roles!.calibrationError!;
  return tried.reduce((best, each) => (errorOf(each) < errorOf(best) ? each : best));
}

export async function parsingModel(name: (typeof PARSING_MODELS)[number]): Promise<Model> {
  const tagger = await loadModelFile('en-upos-accurate');
  if (name === 'en-roles')
    return rolesModel(await loadModelFile('en-syntax'), await learnRoleLabeller(tagger));
  const trees = [...(await readData('ewt/train.conllu')), ...(await readData('gum/train.conllu'))];
  return syntaxModel(tagger, learnParser('syntax', treeExamples(tagger, trees)));
}
