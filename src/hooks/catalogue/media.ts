export type MediaActions = Record<never, never>;

export type MediaFilters = Record<never, never>;
