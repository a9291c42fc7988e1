/** A drawing pin in a box of 10 by 10. */
export const PIN_PATH = 'M3 0h4v1h-.6v3l1.6 1.4v1H5.5L5 10l-.5-3.6H2v-1L3.6 4V1H3z';

export const Pin = () => (
  <svg class="pin" viewBox="0 0 10 10" role="img" aria-label="pinned">
    <path d={PIN_PATH} />
  </svg>
);
