interface Props<Value> {
  label: string;
  choices: [value: Value, title: string][];
  chosen: Value | undefined;
  onChoose: (value: Value) => void;
}

/** A few buttons, of which one is pressed. */
export function Segments<Value extends string>({ label, choices, chosen, onChoose }: Props<Value>) {
  return (
    <div role="group" aria-label={label} class="segments">
      {choices.map(([value, title]) => (
        <button key={value} aria-pressed={value === chosen} onClick={() => onChoose(value)}>
          {title}
        </button>
      ))}
    </div>
  );
}
