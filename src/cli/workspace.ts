import { InvalidArgumentError, Option } from 'commander';
import { nameProblem } from '../annotation/editing/labels';

export const tagSetOption = (description: string) =>
  new Option('--tag-set <name>', description).argParser((name) => {
    const problem = nameProblem(name.normalize());
    if (problem) throw new InvalidArgumentError(problem);
    return name.normalize();
  });

export const workspaceOption = () =>
  new Option('--workspace <dir>', 'the folder that holds the texts and "annotations"').default(
    '.',
    'this one',
  );
