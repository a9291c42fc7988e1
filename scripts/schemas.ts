// Writes the JSON schemas that the editor completes and checks with, from the ones that we parse with.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { toJsonSchema } from '@valibot/to-json-schema';
import { TrainingFileSchema } from '../src/learning/training-file';
import { WrittenHmmSchema } from '../src/models/hmm/written';

const lenient = { allowComments: true, allowTrailingCommas: true };

export const SCHEMAS = {
  'train.schema.json': {
    title: 'Marginalia training file',
    ...lenient,
    ...toJsonSchema(TrainingFileSchema),
  },
  'hmm.schema.json': {
    title: 'Hand-written hidden Markov model',
    ...lenient,
    ...toJsonSchema(WrittenHmmSchema),
  },
};

if (process.argv[1] === __filename) {
  for (const [name, schema] of Object.entries(SCHEMAS)) {
    writeFileSync(join(__dirname, '../schemas', name), `${JSON.stringify(schema, null, 2)}\n`);
  }
}
