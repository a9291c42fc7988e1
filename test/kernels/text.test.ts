import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Arena } from '../../src/kernels/arena';
import { storeText, textBytesFor } from '../../src/kernels/text';

it('stores any text as its code units, within its room', () => {
  const arena = new Arena();
  const address = arena.allocate(2 ** 16);
  const piece = fc.oneof(
    fc.string({ unit: 'binary-ascii', maxLength: 40, size: 'max' }),
    fc.string({ unit: 'binary' }),
    fc.constantFrom('é', '€', '\ufeff', '\ud800'),
  );
  fc.assert(
    fc.property(fc.array(piece), (pieces) => {
      const text = pieces.join('');
      arena.i8.fill(1, address, address + 2 ** 16);
      storeText(arena, address, text);
      const units = new Uint16Array(arena.i16.buffer, address, text.length + 1);
      expect(String.fromCharCode(...units)).toBe(`${text}\0`);
      expect(arena.i8[address + textBytesFor(text.length)]).toBe(1);
    }),
  );
});
