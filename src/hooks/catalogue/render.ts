export type RenderActions = Record<never, never>;

export type RenderFilters = Record<never, never>;
