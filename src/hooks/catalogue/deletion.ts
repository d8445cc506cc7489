export type DeletionActions = Record<never, never>;

export type DeletionFilters = Record<never, never>;
