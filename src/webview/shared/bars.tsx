export interface Bar {
  label: string;
  /** A second line. */
  detail?: string;
  title?: string;
  value: number;
  text: string;
  /** What it is the sum of, folded away under it. */
  parts?: Bar[];
}

export const Meter = ({ p }: { p: number }) => <span class="meter" style={{ '--p': p }} />;

/** Bars from a common zero: negative values go to the left. */
export function Bars({ label, bars }: { label: string; bars: Bar[] }) {
  const values = bars.flatMap((bar) => [bar, ...(bar.parts ?? [])]).map(({ value }) => value);
  const low = Math.min(0, ...values);
  const span = Math.max(0, ...values) - low || 1;
  const rowOf = ({ label, detail, title, value, text }: Bar) => (
    <span class="bar" title={title}>
      <span class="name">
        {label}
        {detail && <small>{detail}</small>}
      </span>
      <span
        class={value < 0 ? 'track negative' : 'track'}
        style={{
          '--zero': -low / span,
          '--from': (Math.min(0, value) - low) / span,
          '--size': Math.abs(value) / span,
        }}
      />
      <span class="value">{text}</span>
    </span>
  );
  const itemOf = (bar: Bar, index: number) =>
    bar.parts ? (
      <li key={bar.label}>
        <details>
          <summary>{rowOf(bar)}</summary>
          <ul>{bar.parts.map(itemOf)}</ul>
        </details>
      </li>
    ) : (
      <li key={index}>{rowOf(bar)}</li>
    );
  return (
    <ul class="bars" aria-label={label}>
      {bars.map(itemOf)}
    </ul>
  );
}
