import { Fragment } from 'preact';
import { cssOf, type TagColor } from '../../views/colors';
import type { Gloss, ReadingPage, GlossedWord, Run } from '../../views/inspector/reading';
import { Pin } from './pin';

interface Marking {
  doubtBelow: number;
  current: GlossedWord | undefined;
  /** The one word that Tab stops at. */
  stop: GlossedWord | undefined;
  isSelected: (word: GlossedWord) => boolean;
}

export const keyOf = ({ offset, index }: GlossedWord): string => `${offset}-${index}`;

export function colorsOf(color: TagColor | undefined, use: 'text' | 'tint') {
  if (!color) return {};
  const [dark, light] = (['dark', 'light'] as const).map((theme) =>
    'family' in color ? `var(--vscode-marginalia-${color.family})` : cssOf(color, theme, use),
  );
  return { '--on-dark': dark, '--on-light': light };
}

function Label({ gloss, doubtBelow }: { gloss: Gloss; doubtBelow: number }) {
  const { layerId, label, title, p, isPinned } = gloss;
  return (
    <span class={p < doubtBelow ? 'label doubtful' : 'label'} data-layer={layerId} title={title}>
      {label}
      {isPinned && <Pin />}
    </span>
  );
}

function Word({ word, span, marking }: { word: GlossedWord; span?: Gloss; marking: Marking }) {
  const { text, direction, glosses, p } = word;
  const { doubtBelow } = marking;
  const titles = [...glosses, ...(span ? [span] : [])].map(({ title }) => title);
  return (
    <span class={`flow ${direction}`}>
      <span
        role="button"
        class={marking.isSelected(word) ? 'column selected' : 'column'}
        data-word={keyOf(word)}
        tabIndex={word === marking.stop ? 0 : -1}
        aria-description={titles.join('; ')}
        aria-current={word === marking.current}
      >
        <span
          dir={/\p{N}/u.test(text) && !/\p{L}/u.test(text) ? 'ltr' : direction}
          class={p < doubtBelow ? 'form doubtful' : 'form'}
          style={{ '--doubt': Math.min(1, 2 * (1 - p)) }}
          title={titles.join('\n')}
        >
          {text}
        </span>
        {glosses.map((gloss) => (
          <span key={gloss.layerId} dir="ltr" class="gloss" style={colorsOf(gloss.color, 'text')}>
            <Label {...{ gloss, doubtBelow }} />
          </span>
        ))}
      </span>
    </span>
  );
}

const isClosing = ({ text }: GlossedWord) => /^[\p{Po}\p{Pe}\p{Pf}]+$/u.test(text);

/** Words that no line break may part: a mark stays with the word that it touches. */
function clustersOf(words: readonly GlossedWord[]): GlossedWord[][] {
  const clusters: GlossedWord[][] = [];
  words.forEach((word, at) => {
    const isOpened = /^[\p{Ps}\p{Pi}"']$/u.test(words[at - 1]?.text ?? '');
    if (at > 0 && word.isJoined && (isClosing(word) || isOpened)) clusters.at(-1)!.push(word);
    else clusters.push([word]);
  });
  return clusters;
}

const gapBefore = ({ isJoined, followsCode }: GlossedWord) =>
  isJoined && !followsCode ? <wbr /> : (followsCode ? ' …' : '') + (isJoined ? '' : ' ');

function Words({ run: { words, span }, marking }: { run: Run; marking: Marking }) {
  const clusters = clustersOf(words).map((cluster, at, all) => (
    <Fragment key={keyOf(cluster[0]!)}>
      {at > 0 && gapBefore(cluster[0]!)}
      <span class="whole">
        {cluster.map((word) => (
          <Word key={keyOf(word)} {...{ word, span, marking }} />
        ))}
        {span && at === all.length - 1 && (
          <span class={`flow ${cluster.at(-1)!.direction}`}>
            <span dir="ltr" class="kind" data-word={keyOf(cluster.at(-1)!)} aria-hidden="true">
              <Label gloss={span} doubtBelow={marking.doubtBelow} />
            </span>
          </span>
        )}
      </span>
    </Fragment>
  ));
  return (
    <>
      {!(words[0]!.isJoined && isClosing(words[0]!)) && gapBefore(words[0]!)}
      {span ? (
        <span class="entity" style={colorsOf(span.color, 'tint')}>
          {clusters}
        </span>
      ) : (
        clusters
      )}
    </>
  );
}

export function ReadingText({ passage, marking }: { passage: ReadingPage; marking: Marking }) {
  return (
    <>
      {passage.paragraphs.map(({ direction, runs }, at) => (
        <p key={at} dir={direction}>
          {runs.map((run) => (
            <Words key={keyOf(run.words[0]!)} {...{ run, marking }} />
          ))}
        </p>
      ))}
    </>
  );
}
