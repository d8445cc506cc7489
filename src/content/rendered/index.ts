export { blocksOf, type ContentBlock } from './block-data.js';
export { renderComment } from './comment.js';
export { renderContent, renderText } from './content.js';
export { renderExcerpt, renderSummary } from './excerpt.js';
export { isLocked } from './password.js';
export { renderPlainTitle, renderTitle } from './title.js';
