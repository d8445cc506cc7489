import { ADMINS, EDITORS, EVERYONE, SHOP } from './secrets.js';

const CONTENT = {
  protected: EVERYONE,
  product: EVERYONE,
  draft: EDITORS,
  private: EDITORS,
  scheduled: EDITORS,
  trashed: EDITORS,
  page: EDITORS,
  book: EDITORS,
  newproduct: SHOP,
  variation: SHOP,
  open: EVERYONE,
};

/**
 * For each subscription, its arguments, and who hears of each planted post. Nobody hears of any other. The last of each
 * is changed last and is public, so that a subscriber who has heard of it has heard all.
 */
export const SUBSCRIPTION_ROWS = {
  contentChanged: [
    ['', CONTENT],
    [
      'contentTypes: ["form_entry", "revision", "attachment"]',
      { entry: ADMINS, revision: EDITORS, autosave: EDITORS, attachment: EDITORS, spare: EVERYONE, image: EVERYONE },
    ],
  ],
  mediaChanged: [['', { attachment: EDITORS, spare: EVERYONE, image: EVERYONE }]],
};
