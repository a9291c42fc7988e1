import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { basicSegment } from '../../src/text/segment';
import { TokenList } from '../../src/text/tokenizer/token-list';

const WORDS = "a cat Mr etc its cannot anti http www C w US n't 's goin x.txt D é 1 20 000".split(
  ' ',
);
const pieces = [...WORDS, ...'  \n.,;:)"?!]([\'--/@_#$+\u0301'];

test('the kernel cuts as the careful path does', () => {
  const texts = fc.array(fc.constantFrom(...pieces), { maxLength: 300, size: 'max' });
  fc.assert(
    fc.property(texts, (parts) => {
      const quick = basicSegment(parts.join(''));
      const spy = vi.spyOn(TokenList.prototype, 'addPlain').mockImplementation((from) => from);
      const careful = basicSegment(parts.join(''));
      spy.mockRestore();
      expect(quick).toEqual(careful);
    }),
    { numRuns: 1000 },
  );
});
