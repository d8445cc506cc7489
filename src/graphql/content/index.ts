import type { SchemaKit } from '../builder.js';
import { defineCommentObject } from './comment-object.js';
import { defineContentModel } from './content-model.js';
import { defineContentNode } from './content-node.js';
import { defineHierarchy } from './hierarchy.js';
import { defineNodeInterfaces } from './node.js';
import { definePostFeatures } from './post-features.js';
import { definePostObjects } from './post-objects.js';
import { definePostTexts } from './post-texts.js';
import { defineSettings } from './settings.js';
import { defineTermObjects } from './term-objects.js';
import { defineUserObject } from './user-object.js';

const PARTS = [
  defineNodeInterfaces,
  defineContentNode,
  definePostFeatures,
  definePostTexts,
  defineHierarchy,
  definePostObjects,
  defineTermObjects,
  defineUserObject,
  defineCommentObject,
  defineContentModel,
  defineSettings,
];

/** What WPGraphQL clients read, apart from the catalogue and the files of media items. */
export function defineContent(kit: SchemaKit): void {
  for (const define of PARTS) define(kit);
}
