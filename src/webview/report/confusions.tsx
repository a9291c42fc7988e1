import { useEffect, useRef, useState } from 'preact/hooks';
import { amount, grouped } from '../../base/amount';
import type { Evaluation } from '../../models/report';
import {
  type Confusion,
  placeKey,
  type ReportRequest,
  type ReportView,
} from '../../views/report/messages';
import { confusedTags } from '../../views/report/matrix';
import { type Cell, gridOf } from '../shared/grid';

export interface QuoteProps {
  quotes: ReportView['quotes'];
  send: (request: ReportRequest) => void;
}

const [FEW_TAGS, MANY_TAGS] = [12, 60];
const compact = new Intl.NumberFormat('en', { notation: 'compact' });

/** A long tag breaks between its parts. Punctuation stays level, or it could not be told apart. */
function Header({ tag, isUpright }: { tag: string; isUpright?: boolean }) {
  return (
    <span class={isUpright && /[\p{L}\p{N}]/u.test(tag) ? 'upright' : undefined}>
      {tag.split(/(?<=[|:;.+])/).map((part, at) => [at > 0 && <wbr key={at} />, part])}
    </span>
  );
}

function Examples({ confusion, quotes, send }: QuoteProps & { confusion: Confusion }) {
  const { gold, predicted, count, examples } = confusion;
  const list = useRef<HTMLDivElement>(null);
  useEffect(() => {
    if (!quotes) send({ type: 'quote' });
    list.current?.scrollIntoView({ block: 'nearest' });
  }, [gold, predicted, !quotes]);
  const isLost = quotes && !examples.some((example) => quotes[placeKey(example)]);
  return (
    <div class="examples" ref={list}>
      <h3>
        {gold} tagged as {predicted}, {amount(count, 'time')}
        {examples.length < count && <span class="note"> · the first {examples.length}</span>}
      </h3>
      <ul class={isLost ? 'row' : undefined}>
        {examples.map((example, index) => {
          const quote = quotes?.[placeKey(example)];
          const place = `${example.file?.replace(/^.*[\\/]/, '') ?? ''}:${example.line ?? ''}`;
          return (
            <li key={index}>
              {quote ? (
                <button onClick={() => send({ type: 'open', example })}>
                  {quote.before}
                  <mark>{quote.word.trim() || '(blank line)'}</mark>
                  {quote.after} <span class="link">{place}</span>
                </button>
              ) : (
                example.word
              )}
            </li>
          );
        })}
      </ul>
      {isLost && (
        <p class="note">
          The corpus is not here, or has changed. Evaluate the model on a file to reach whole
          sentences.
        </p>
      )}
    </div>
  );
}

export function Confusions({ evaluation, ...quoting }: QuoteProps & { evaluation: Evaluation }) {
  const { confusions, tags, manyToOne } = evaluation;
  const [most, setMost] = useState(FEW_TAGS);
  const [at, setAt] = useState<Cell>([0, 1]);
  const [chosenKey, choose] = useState('');
  if (confusions.length === 0) return null;
  const { gold, predicted, isCut } = confusedTags(evaluation, most);
  const byTags = new Map(confusions.map((each) => [`${each.gold}\n${each.predicted}`, each]));
  const keyAt = ([row, column]: Cell) => `${gold[row]!}\n${predicted[column]!}`;
  const chosen = byTags.get(chosenKey);
  const isUpright = predicted.some((tag) => tag.length > (predicted.length > 6 ? 6 : 12));
  const grid = gridOf({
    sizes: gold.map(() => predicted.length),
    at,
    onMove: setAt,
    onPress(cell) {
      setAt(cell);
      choose(keyAt(cell));
    },
  });

  function cellOf(row: number, column: number) {
    const [tag, key] = [gold[row]!, keyAt([row, column])];
    const own = tag === predicted[column] ? tags.find((each) => each.tag === tag) : undefined;
    const count = own ? Math.round(own.recall * own.support) : (byTags.get(key)?.count ?? 0);
    const label = `${tag} tagged ${own ? 'rightly' : `as ${predicted[column]!}`}: ${grouped(count)}`;
    return (
      <td
        key={column}
        role="gridcell"
        class={own ? 'right' : count > 0 ? 'shaded' : undefined}
        style={{ '--p': Math.sqrt(count / confusions[0]!.count) }}
        title={label}

        aria-selected={!!chosen && key === chosenKey}
        {...grid.cell(row, column)}
      >
        {count > 0 && compact.format(count)}
      </td>
    );
  }

  return (
    <section>
      <h2>{manyToOne === undefined ? 'Mistakes' : 'How its tags meet the corpus’s'}</h2>
      <p class="note">
        Rows are the corpus’s tags, and columns the model’s. Choose a cell to see its sentences.{' '}
        {(isCut || most > FEW_TAGS) && (
          <button class="link" onClick={() => setMost(most === FEW_TAGS ? MANY_TAGS : FEW_TAGS)}>
            Show {most === FEW_TAGS ? 'more' : 'fewer'} tags
          </button>
        )}
      </p>
      <div class="scroller matrix-frame">
        <table class="matrix" role="grid" aria-label="Confusion matrix" {...grid.container}>
          <thead>
            <tr>
              <td />
              {predicted.map((tag) => (
                <th key={tag} scope="col">
                  <Header tag={tag} isUpright={isUpright} />
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {gold.map((tag, row) => (
              <tr key={tag}>
                <th scope="row">
                  <Header tag={tag} />
                </th>
                {predicted.map((_, column) => cellOf(row, column))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      <div aria-live="polite">{chosen && <Examples confusion={chosen} {...quoting} />}</div>
    </section>
  );
}
