import { shortened } from '../base/shortened';
import type { Guess } from '../document/sentence';
import { formatPercent } from './percent';
import type { Layer } from './tagged-sentence';
import type { TokenReport } from './token-report';

const BAR_CELLS = 10;
const LONGEST_WORD = 60;
const MOST_LABELS = 20;

/** Text that stays text in Markdown: no emphasis, HTML, link, address or icon survives. */
export function escapeMarkdown(text: string): string {
  return text.replace(/\s+/g, ' ').replace(/[!-+./:-@[-`{-~]/g, '\\$&');
}

export interface CommandLink {
  command: string;
  args?: unknown[];
}

export function commandLink(title: string, { command, args = [] }: CommandLink): string {
  const query = encodeURIComponent(JSON.stringify(args)).replace(
    /[()]/g,
    (bracket) => `%${bracket.charCodeAt(0).toString(16)}`,
  );
  return `[${escapeMarkdown(title)}](command:${command}?${query})`;
}

const tinted = (color: string, text: string) =>
  text && `<span style="color:var(--vscode-${color});">${text}</span>`;
export const muted = (text: string) => tinted('descriptionForeground', text);

function bar(p: number): string {
  const filled = Math.round(p * BAR_CELLS);
  const track = tinted('marginalia-barTrack', '█'.repeat(BAR_CELLS - filled));
  return tinted('marginalia-bar', '█'.repeat(filled)) + track;
}

function headingOf(word: string): string {
  const shown = shortened(word, LONGEST_WORD);
  return `**${escapeMarkdown(shown.trim())}** &nbsp;`;
}

/** How a layer's part of the hover lets the user correct the tag. */
export interface CorrectionLinks {
  /** The tag that the user has confirmed. */
  pin?: string;
  linkTo(tag: string): CommandLink;
}

function headOf(word: string | undefined, facts: (string | false)[]): string {
  return (word ? headingOf(word) : '') + muted(escapeMarkdown(facts.filter(Boolean).join(' · ')));
}

const confirmation = (pin: string | undefined) => pin !== undefined && `${pin} confirmed`;

/** One layer's part of a hover, headed by `word` if given. Its colours need `supportHtml`. */
export function hoverMarkdown(
  word: string | undefined,
  layer: Layer<unknown>,
  report: TokenReport,
  correcting?: CorrectionLinks,
): string {
  const rows = report.candidates.map(({ tag, name, p, chosen }) => {
    const short = layer.tagSet.shortOf(tag);
    const text = correcting ? commandLink(short, correcting.linkTo(tag)) : escapeMarkdown(short);
    const label = chosen ? `**${text}**` : text;
    const meaning = name === undefined ? '' : `: ${escapeMarkdown(name)}`;
    return `| ${bar(p)} | &nbsp;${escapeMarkdown(formatPercent(p))}&nbsp; | ${label}${meaning} |`;
  });
  return [
    headOf(word, [
      layer.name,
      report.isNew && 'new to the model',
      confirmation(correcting?.pin && layer.tagSet.shortOf(correcting.pin)),
      // A row for the remainder would push the last rows and the links out of the hover.
      report.rest > 0 && `${formatPercent(report.rest)} for tags not listed`,
    ]),
    ['| | | |', '|:--|--:|:--|', ...rows].join('\n'),
    ...(report.explanation ? [muted(escapeMarkdown(report.explanation))] : []),
  ].join('\n\n');
}

/** The part of a layer that has no probabilities to show: its first labels, to click. */
export function labelsMarkdown(
  word: string | undefined,
  { name, tagSet }: Layer<unknown>,
  correcting: CorrectionLinks,
  suggested?: string,
): string {
  const links = tagSet.labels
    .slice(0, MOST_LABELS)
    .map((label) =>
      commandLink(
        tagSet.shortOf(label),
        correcting.linkTo(tagSet.kind === 'spans' ? `B-${label}` : label),
      ),
    );
  const head = headOf(word, [
    name,
    confirmation(correcting.pin && tagSet.shortOf(correcting.pin)) ||
      (suggested ? `${suggested}, by your terms` : 'no suggestions yet'),
  ]);
  return `${head}\n\n${links.join(' · ')}`;
}

/** What another model has suggested. */
export function guessMarkdown(
  { label, p, source = 'another model' }: Guess,
  accept: CommandLink,
): string {
  const said = `${p === undefined ? '' : ` ${formatPercent(p)}`}, suggested by ${source}`;
  return `**${escapeMarkdown(label)}**${escapeMarkdown(said)} · ${commandLink('Accept', accept)}`;
}

/** The description of the tag's label, if it has one. */
export function guidelineMarkdown(
  { tagSet }: Layer<unknown>,
  descriptions: ReadonlyMap<string, string> | undefined,
  tag: string | undefined,
): string[] {
  const label = (tagSet.kind === 'spans' ? tag?.slice(2) : tag) ?? '';
  const description = descriptions?.get(label);
  return description ? [`**${escapeMarkdown(label)}**: ${escapeMarkdown(description)}`] : [];
}
