export type ContentActions = Record<never, never>;

export type ContentFilters = Record<never, never>;
