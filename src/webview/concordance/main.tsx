import { render } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { amount } from '../../base/amount';
import { type ConcordanceRequest, type ConcordanceView, type Order } from '../../views/concordance';
import { ORDERS, sortedBy } from '../../views/concordance';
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

function Concordance({ pattern, scope, lines, progress, notes }: ConcordanceView) {
  const [order, setOrder] = useState<Order>('place');
  const [typed, setTyped] = useState(pattern);
  const search = () => send({ type: 'search', pattern: typed });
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
          {amount(lines.length, 'match')} in {scope}
          {progress !== undefined && ` so far (${Math.floor(100 * progress)}%) `}
          {progress !== undefined && (
            <button class="link" onClick={() => send({ type: 'stop' })}>
              Stop
            </button>
          )}
        </p>
        <label>
          Sort by
          <select value={order} onChange={(event) => setOrder(event.currentTarget.value as Order)}>
            {ORDERS.map((each) => (
              <option value={each}>{ORDER_NAMES[each]}</option>
            ))}
          </select>
        </label>
      </div>
      {notes.map((note) => (
        <p class="warning">{note}</p>
      ))}
      <Lines lines={lines} order={order} />
    </main>
  );
}

window.addEventListener('message', ({ data: view }: MessageEvent<ConcordanceView>) =>
  render(<Concordance key={view.pattern} {...view} />, document.body),
);
send({ type: 'ready' });
