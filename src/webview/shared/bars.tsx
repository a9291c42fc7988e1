export interface Bar {
  label: string;
  /** A second line. */
  detail?: string;
  title?: string;
  value: number;
  text: string;
}

export const Meter = ({ p }: { p: number }) => <span class="meter" style={{ '--p': p }} />;

/** Bars from a common zero: negative values go to the left. */
export function Bars({ label, bars }: { label: string; bars: Bar[] }) {
  const values = bars.map(({ value }) => value);
  const low = Math.min(0, ...values);
  const span = Math.max(0, ...values) - low || 1;
  return (
    <ul class="bars" aria-label={label}>
      {bars.map(({ label, detail, title, value, text }, index) => (
        <li key={index} title={title}>
          <span>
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
        </li>
      ))}
    </ul>
  );
}
