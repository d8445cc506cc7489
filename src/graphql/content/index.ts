import type { SchemaKit } from '../builder.js';
import { defineCommentConnections } from './comment-connections.js';
import { defineCommentObject } from './comment-object.js';
import { defineContentModel } from './content-model.js';
import { defineContentNode } from './content-node.js';
import { defineHierarchy } from './hierarchy.js';
import { defineMenuConnections } from './menu-connections.js';
import { defineMenuObjects } from './menu-objects.js';
import { defineNodeLookups } from './node-lookups.js';
import { defineNodeInterfaces } from './node.js';
import { definePostFeatures } from './post-features.js';
import { definePostLists } from './post-lists.js';
import { definePostLookups } from './post-lookups.js';
import { definePostObjects } from './post-objects.js';
import { definePostTexts } from './post-texts.js';
import { defineSettings } from './settings.js';
import { defineTermConnections } from './term-connections.js';
import { defineTermObjects } from './term-objects.js';
import { defineUserConnections } from './user-connections.js';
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
  definePostLists,
  definePostLookups,
  defineTermConnections,
  defineCommentConnections,
  defineUserConnections,
  defineMenuObjects,
  defineMenuConnections,
  defineNodeLookups,
];

/** What WPGraphQL clients read, apart from the catalogue and the files of media items. */
export function defineContent(kit: SchemaKit): void {
  for (const define of PARTS) define(kit);
}
