export type Cell = readonly [row: number, column: number];

const MOVES: Record<string, Cell | undefined> = {
  ArrowUp: [-1, 0],
  ArrowDown: [1, 0],
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
  PageUp: [-10, 0],
  PageDown: [10, 0],
  Home: [0, -Infinity],
  End: [0, Infinity],
};

const clamp = (index: number, count: number) => Math.max(0, Math.min(count - 1, index));

interface Grid {
  /** The number of cells in each row. */
  sizes: readonly number[];
  /** The one cell that Tab stops at. */
  at: Cell;
  onMove: (cell: Cell) => void;
  /** A click, Enter or Space. */
  onPress?: (cell: Cell) => void;
  /** The rows run across the screen. */
  transposed?: boolean;
  /** The screen is read from the right. */
  mirrored?: boolean;
}

/** Makes a grid of cells one tab stop, with the arrow keys moving inside it. */
export function gridOf({ sizes, at, onMove, onPress = onMove, transposed, mirrored }: Grid) {
  const within = ([row, column]: Cell): Cell => {
    const kept = clamp(row, sizes.length);
    return [kept, clamp(column, sizes[kept] ?? 0)];
  };
  const stop = within(at);
  const cellAt = ({ target }: Event): Cell | undefined => {
    const place = (target as Element).closest('[data-cell]')?.getAttribute('data-cell');
    return place ? (place.split(' ').map(Number) as [number, number]) : undefined;
  };
  return {
    /** Props for the element around the cells. */
    container: {
      onClick: (event: MouseEvent) => {
        const cell = cellAt(event);
        if (cell) onPress(cell);
      },
      onKeyDown: (event: KeyboardEvent) => {
        const [cell, move] = [cellAt(event), MOVES[event.key]];
        if (!cell || event.altKey || event.ctrlKey || event.metaKey) return;
        if (!move && event.key !== 'Enter' && event.key !== ' ') return;
        event.preventDefault();
        if (!move) return onPress(cell);
        const across = mirrored && Number.isFinite(move[1]) ? -move[1] : move[1];
        const [down, right] = transposed ? [across, move[0]] : [move[0], across];
        const next = within([cell[0] + down, cell[1] + right]);
        const container = event.currentTarget as Element;
        container.querySelector<HTMLElement>(`[data-cell="${next.join(' ')}"]`)?.focus();
        onMove(next);
      },
    },
    /** Props for a cell. SVG knows `tabindex` in lower case only. */
    cell: (row: number, column: number) => ({
      'data-cell': `${row} ${column}`,
      tabindex: row === stop[0] && column === stop[1] ? 0 : -1,
    }),
  };
}
