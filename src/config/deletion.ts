import { z } from 'zod';

export const deletionSettings = {
  trashDays: z.number().nonnegative().default(30),
};

export const deletionVariables = {
  PRESSGATE_UNDO_DAYS: z.coerce.number().nonnegative().default(7),
};
