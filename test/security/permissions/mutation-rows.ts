import {
  ADMINS,
  AUTHORS,
  EDITORS,
  EVERYONE,
  ID,
  MEMBERS,
  NOBODY,
  OWNER,
  SHOP,
  TAXONOMIES,
  WRITERS,
} from './secrets.js';

const upperFirst = (name) => name[0].toUpperCase() + name.slice(1);
const SIGN_IN = 'password: "subscriber1-fixture-password"';
const USE = 'service: "app", reference: "1"';

export const managersOf = (taxonomy) => (/^(product|pa)_/.test(taxonomy) ? SHOP : EDITORS);
/** As in WordPress, whoever may write a post may make up a tag for it. */
export const creatorsOf = (taxonomy) => (taxonomy.startsWith('post_') ? WRITERS : managersOf(taxonomy));

/** For each mutation, who may run it with this input. Everyone else must be refused, and change nothing. */
export const MUTATION_ROWS = {
  createPost: [WRITERS, 'title: "New"'],
  updatePost: [EDITORS, `id: ${ID.draft}, menuOrder: 1`],
  deletePost: [EDITORS, `id: ${ID.private}, forceDelete: true`],
  createPage: [EDITORS, 'title: "New"'],
  updatePage: [EDITORS, `id: ${ID.page}, menuOrder: 1`],
  deletePage: [EDITORS, `id: ${ID.page}`],
  createBook: [WRITERS, 'title: "New"'],
  updateBook: [EDITORS, `id: ${ID.book}, menuOrder: 1`],
  deleteBook: [EDITORS, `id: ${ID.book}, forceDelete: true, dryRun: true`],
  deleteContent: [ADMINS, `ids: [${ID.entry}], forceDelete: true`],
  restoreContent: [EDITORS, `ids: [${ID.trashed}]`],
  // Each empties only what they may delete.
  emptyTrash: [MEMBERS, 'contentTypes: ["post"]'],

  uploadMediaItem: [AUTHORS, 'file: $file'],
  updateMediaItem: [EDITORS, `id: ${ID.attachment}, altText: "New"`],
  editMediaItem: [EDITORS, `id: ${ID.image}, edits: [{ rotate: 90 }]`],
  deleteMediaItem: [EDITORS, `id: ${ID.attachment}, forceDelete: true, ignoreUses: true`],
  setMediaItemProtection: [EDITORS, `id: ${ID.attachment}, isProtected: true`],
  registerMediaUse: [EDITORS, `id: ${ID.attachment}, ${USE}`],
  releaseMediaUse: [ADMINS, `id: ${ID.image}, ${USE}`],

  createProduct: [SHOP, 'name: "New"'],
  updateProduct: [SHOP, `id: ${ID.newproduct}, menuOrder: 1`],
  deleteProduct: [SHOP, `id: ${ID.newproduct}, force: true`],
  createProductVariation: [SHOP, `productId: ${ID.newproduct}`],
  updateProductVariation: [SHOP, `id: ${ID.variation}, productId: ${ID.newproduct}, menuOrder: 1`],
  deleteProductVariation: [SHOP, `id: ${ID.variation}, force: true`],
  createProductAttribute: [SHOP, 'name: "New"'],
  updateProductAttribute: [SHOP, 'id: 1, name: "New"'],
  deleteProductAttribute: [SHOP, 'id: 1'],
  createProductAttributeTerm: [SHOP, 'attributeId: 1, name: "New"'],
  updateProductAttributeTerm: [SHOP, `attributeId: 1, id: ${ID.pa_color}, name: "New"`],
  deleteProductAttributeTerm: [SHOP, `attributeId: 1, id: ${ID.pa_color}`],

  createComment: [EDITORS, `commentOn: ${ID.private}, content: "New", author: "Ann", authorEmail: "ann@mail.example"`],
  updateComment: [EDITORS, `id: ${ID.held}, status: APPROVE`],
  deleteComment: [EDITORS, `id: ${ID.held}`],
  restoreComment: [EDITORS, `id: ${ID.binned}`],
  writeReview: [
    EVERYONE,
    `commentOn: ${ID.product}, rating: 5, content: "New", author: "Ann", authorEmail: "ann@mail.example"`,
  ],
  updateReview: [EDITORS, `id: ${ID.review}, rating: 1`],
  deleteReview: [EDITORS, `id: ${ID.review}`],
  restoreReview: [EDITORS, `id: ${ID.binned}`],

  ...Object.fromEntries(
    Object.entries(TAXONOMIES).flatMap(([taxonomy, [name]]) => [
      [`create${upperFirst(name)}`, [creatorsOf(taxonomy), `name: "New"`]],
      [`update${upperFirst(name)}`, [managersOf(taxonomy), `id: ${ID[taxonomy]}, description: "New"`]],
      [`delete${upperFirst(name)}`, [managersOf(taxonomy), `id: ${ID[taxonomy]}`]],
    ]),
  ),
  updateSettings: [ADMINS, 'generalSettingsTitle: "New"'],
  activatePlugin: [ADMINS, 'slug: "seo"'],
  deactivatePlugin: [ADMINS, 'slug: "seo"'],
  deletePlugin: [ADMINS, 'slug: "seo"'],

  login: [EVERYONE, `username: "subscriber1", ${SIGN_IN}`],
  loginWithCookies: [EVERYONE, `login: "subscriber1", ${SIGN_IN}`],
  logout: [MEMBERS, ''],
  refreshJwtAuthToken: [NOBODY, 'jwtRefreshToken: "forged"'],
  refreshNonce: [NOBODY, ''],
  registerUser: [NOBODY, 'username: "new", email: "new@mail.example"'],
  sendPasswordResetEmail: [EVERYONE, 'username: "secretlogin"'],
  resetUserPassword: [NOBODY, 'login: "secretlogin", key: "secrethash", password: "a stolen account"'],
  createUser: [ADMINS, 'username: "new"'],
  updateUser: [ADMINS, `id: ${OWNER}, nickname: "New"`],
  deleteUser: [ADMINS, `id: ${ID.account}`],
  createApplicationPassword: [ADMINS, `userId: ${OWNER}, name: "New"`],
  revokeApplicationPassword: [ADMINS, `userId: ${OWNER}, uuid: "one"`],
};
