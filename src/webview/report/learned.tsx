import { useState } from 'preact/hooks';
import { formatPercent, formatSigned } from '../../views/percent';
import type { ModelFacts } from '../../views/report/messages';
import { Bars } from '../shared/bars';

/** The top features and transitions, a tag at a time. */
export function Learned({
  model: { info, transitions, tagNames, featureNames },
}: {
  model: ModelFacts;
}) {
  const commonest = info.report.heldOut?.tags.find(({ tag }) => tag !== 'O')?.tag ?? '';
  const [index, setIndex] = useState(Math.max(0, info.tags.indexOf(commonest)));
  const tag = info.tags[index]!;
  const features = info.report.topFeatures.flatMap(({ feature, weight, ...of }, at) =>
    of.tag === tag
      ? [{ label: featureNames[at]!, title: feature, value: weight, text: formatSigned(weight) }]
      : [],
  );
  const format = transitions.measure === 'weight' ? formatSigned : formatPercent;
  const next = transitions.next[index]!.map(({ tag, value }) => ({
    label: tag,
    value,
    text: format(value),
  }));
  const following = `The tag ${transitions.reversed ? 'before' : 'after'} ${tag}, by ${transitions.measure}`;
  return (
    <section>
      <div class="row">
        <h2>What it knows of</h2>
        <select
          aria-label="Tag"
          value={index}
          onChange={(event) => setIndex(Number(event.currentTarget.value))}
        >
          {info.tags.map((each, at) => (
            <option key={each} value={at}>
              {tagNames[at] ? `${each}: ${tagNames[at]}` : each}
            </option>
          ))}
        </select>
      </div>
      <div class="pair">
        {features.length > 0 && (
          <div>
            <h3 class="note">Features that speak for {tag}, by weight</h3>
            <Bars label="Top features" bars={features} />
          </div>
        )}
        {next.length > 0 && (
          <div>
            <h3 class="note">{following}</h3>
            <Bars label="Transitions" bars={next} />
          </div>
        )}
        {features.length + next.length === 0 && (
          <p class="note">Nothing stands out for this tag.</p>
        )}
      </div>
    </section>
  );
}
