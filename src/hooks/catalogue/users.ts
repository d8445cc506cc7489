export type UsersActions = Record<never, never>;

export type UsersFilters = Record<never, never>;
