import { render } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { amount } from '../../base/amount';
import type { CountTable } from '../../search/counts';
import { type ConcordanceRequest, type ConcordanceView, type Order } from '../../views/concordance';
import { type Listing, LISTINGS, ORDERS, sortedBy } from '../../views/concordance';
import { Segments } from '../shared/segments';
import '../shared/base.css';
import './concordance.css';

const host = acquireVsCodeApi();
const send = (request: ConcordanceRequest) => host.postMessage(request);

const PAGE_LENGTH = 300;
const ORDER_NAMES: Record<Order, string> = {
  place: 'place',
  before: 'the words before',
  match: 'the match',
  after: 'the words after',
};

const LISTING_NAMES: Record<Listing, string> = {
  matches: 'Matches',
  frequencies: 'Frequencies',
  files: 'By file',
  collocates: 'Collocates',
};
const COUNTED = Object.entries({
  word: 'word',
  lc: 'word in small letters',
  lemma: 'lemma',
  tag: 'tag',
});

/** The context is clipped at its far end, so each line needs its direction. */
const directionOf = (text: string) =>
  /^\P{L}*[\p{sc=Hebrew}\p{sc=Arabic}\p{sc=Syriac}\p{sc=Thaana}]/u.test(text) ? 'rtl' : 'ltr';

function Lines({ lines, order }: Pick<ConcordanceView, 'lines'> & { order: Order }) {
  const [shown, setShown] = useState(PAGE_LENGTH);
  const [opened, setOpened] = useState(-1);
  const sorted = useMemo(() => sortedBy(lines, order), [lines, order]);
  const isOneFile = lines.every(({ file }) => file === lines[0]!.file);
  const open = (index: number) => {
    setOpened(index);
    send({ type: 'open', index });
  };
  return (
    <>
      <ol>
        {sorted.slice(0, shown).map((index) => {
          const { before, match, after, file, line } = lines[index]!;
          return (
            <li key={index}>
              <button
                aria-current={index === opened}
                title={`${file}:${line}\n${before}${match}${after}`}
                onClick={() => open(index)}
              >
                <span class="place note">
                  {isOneFile ? line : `${file.slice(file.lastIndexOf('/') + 1)}:${line}`}
                </span>
                <span class="text" dir={directionOf(before + match)}>
                  <span class="before">
                    <span>{before}</span>
                  </span>
                  <span class="rest">
                    <mark>{match}</mark>
                    {after}
                  </span>
                </span>
              </button>
            </li>
          );
        })}
      </ol>
      {shown < lines.length && (
        <button class="link" onClick={() => setShown(shown + PAGE_LENGTH)}>
          Show more
        </button>
      )}
    </>
  );
}

function Counted({ rows: [head = [], ...rows] }: { rows: CountTable }) {
  const [shown, setShown] = useState(PAGE_LENGTH);
  const classOf = (column: number) =>
    typeof rows[0]?.[column] === 'number' ? 'number' : undefined;
  return (
    <>
      <table>
        <thead>
          <tr>
            {head.map((name, column) => (
              <th scope="col" class={classOf(column)}>
                {name}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.slice(0, shown).map((row) => (
            <tr>
              {row.map((cell, column) => (
                <td class={classOf(column)} dir="auto">
                  {cell.toLocaleString('en')}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
      {shown < rows.length && (
        <button class="link" onClick={() => setShown(shown + PAGE_LENGTH)}>
          Show more
        </button>
      )}
    </>
  );
}

function Concordance({
  pattern,
  scope,
  lines,
  count,
  by,
  tables,
  progress,
  notes,
}: ConcordanceView) {
  const [listing, setListing] = useState<Listing>('matches');
  const [order, setOrder] = useState<Order>('place');
  const [typed, setTyped] = useState(pattern);
  const search = () => send({ type: 'search', pattern: typed, by });
  return (
    <main>
      <div role="search">
        <input
          aria-label="Pattern"
          spellcheck={false}
          value={typed}
          onKeyDown={({ key, isComposing }) => key === 'Enter' && !isComposing && search()}
          onInput={(event) => setTyped(event.currentTarget.value)}
        />
        <button class="button primary" onClick={search}>
          Find
        </button>
      </div>
      <div class="row spread">
        <p role="status">
          {amount(count, 'match')} in {scope}
          {progress !== undefined && ` so far (${Math.floor(100 * progress)}%) `}
          {progress !== undefined && (
            <button class="link" onClick={() => send({ type: 'stop' })}>
              Stop
            </button>
          )}
        </p>
        {listing === 'matches' ? (
          <label>
            Sort by
            <select
              value={order}
              onChange={(event) => setOrder(event.currentTarget.value as Order)}
            >
              {ORDERS.map((each) => (
                <option value={each}>{ORDER_NAMES[each]}</option>
              ))}
            </select>
          </label>
        ) : (
          <label>
            Count by
            <select
              value={by}
              onChange={(event) => send({ type: 'search', pattern, by: event.currentTarget.value })}
            >
              {COUNTED.map(([each, name]) => (
                <option value={each}>{name}</option>
              ))}
            </select>
          </label>
        )}
      </div>
      <div class="row spread">
        <Segments
          label="Show"
          choices={LISTINGS.map((each) => [each, LISTING_NAMES[each]])}
          chosen={listing}
          onChoose={setListing}
        />
        <button class="button" disabled={!tables} onClick={() => send({ type: 'save', listing })}>
          Save as CSV…
        </button>
      </div>
      {notes.map((note) => (
        <p class="warning">{note}</p>
      ))}
      {listing === 'matches' ? (
        <Lines lines={lines} order={order} />
      ) : (
        tables && <Counted key={listing} rows={tables[listing]} />
      )}
    </main>
  );
}

window.addEventListener('message', ({ data: view }: MessageEvent<ConcordanceView>) =>
  render(<Concordance key={view.pattern} {...view} />, document.body),
);
send({ type: 'ready' });
