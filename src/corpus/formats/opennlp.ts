import { OUTSIDE, prefixed } from '../../document/iob';
import { byLine, filledLines, type Format, type OpenReader, share } from '../format';

const PIECE = /<START(?::([^<>]+))?>|<END>|(?:(?!<START[:>]|<END>)\S)+/g;

const read: OpenReader = (out) =>
  byLine((row, line) => {
    if (row.trim() === '') out.startsDocument = true;
    let open: { type: string; column: number; isBegun: boolean } | undefined;
    for (const { 0: piece, 1: type = 'default', index } of row.matchAll(PIECE)) {
      const column = index + 1;
      if (piece === '<END>') {
        if (!open) out.fail(line, column, '<END> has no <START> before it');
        open = undefined;
      } else if (/^<START.*>$/.test(piece)) {
        if (open) out.fail(line, open.column, '<START> has no <END>');
        open = { type, column, isBegun: false };
      } else {
        out.add(
          piece,
          open ? prefixed(open.isBegun ? 'I' : 'B', open.type) : OUTSIDE,
          line,
          column,
        );
        if (open) open.isBegun = true;
      }
    }
    if (open) out.fail(line, open.column, '<START> has no <END>');
    out.end();
  });

export const opennlp = {
  title: 'OpenNLP names',
  extension: '.train',
  recognises: ({ lines }) =>
    share(filledLines(lines), (line) => /<START(?::[^<>]+)?>[^<]+<END>/.test(line)) >= 0.03,
  read,
  ofWholeTexts: true,
} satisfies Format;
