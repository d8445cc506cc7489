export type QueryActions = Record<never, never>;

export type QueryFilters = Record<never, never>;
