import type { Annotation, End } from '../document/doc';

/** The label of a relation that has none. */
export const UNNAMED_LINK = 'relation';

export const endsOf = (from: string, to: string): End[] => [
  { role: 'from', id: from },
  { role: 'to', id: to },
];

export const relationOf = (id: string, label: string, from: string, to: string): Annotation => ({
  id,
  kind: 'link',
  label: label || UNNAMED_LINK,
  ends: endsOf(from, to),
});

export const endOf = ({ ends }: Annotation, role: string): string | undefined =>
  ends?.find((end) => end.role === role)?.id;
