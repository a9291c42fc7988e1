import { Model } from '@huggingface/tokenizers';

/** How much less than the rarest piece an unknown character scores. */
const UNKNOWN_PENALTY = 10;

/**
 * SentencePiece's unigram model: a text's pieces are those whose scores have the highest sum. The
 * library's own builds a trie, which for a multilingual vocabulary is larger than the network.
 */
export class Unigram extends Model {
  private readonly scores: Float64Array;
  private readonly unknownScore: number;
  private readonly longest: number;

  constructor(pieces: readonly (readonly [string, number])[], unknown: number) {
    super({ type: 'Unigram', vocab: [], unk_id: unknown });
    this.scores = new Float64Array(pieces.length);
    let [lowest, longest] = [0, 2];
    pieces.forEach(([piece, score], id) => {
      this.vocab.push(piece);
      this.tokens_to_ids.set(piece, id);
      this.scores[id] = score;
      lowest = Math.min(lowest, score);
      longest = Math.max(longest, piece.length);
    });
    [this.unknownScore, this.longest] = [lowest - UNKNOWN_PENALTY, longest];
    [this.unk_token_id, this.unk_token] = [unknown, this.vocab[unknown]];
    this.fuse_unk = true;
  }

  encode(texts: string[]): string[] {
    return texts.flatMap((text) => this.piecesOf(text));
  }

  private piecesOf(text: string): string[] {
    // best[end] = max over start of best[start] + score(text[start..end])
    const best = new Float64Array(text.length + 1).fill(-Infinity, 1);
    const starts = new Int32Array(text.length + 1);
    for (let start = 0, next; start < text.length; start = next) {
      next = start + (text.codePointAt(start)! > 0xffff ? 2 : 1);
      for (let end = next; end <= Math.min(text.length, start + this.longest); end++) {
        const id = this.tokens_to_ids.get(text.slice(start, end));
        if (id === undefined && end > next) continue;
        const score = best[start]! + (id === undefined ? this.unknownScore : this.scores[id]!);
        if (score > best[end]!) [best[end], starts[end]] = [score, start];
      }
    }
    const pieces: string[] = [];
    for (let end = text.length; end > 0; end = starts[end]!)
      pieces.push(text.slice(starts[end], end));
    return pieces.reverse();
  }
}
