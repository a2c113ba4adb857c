export { isCrawler, isNoise } from './noise';
export { pathTemplate } from './path-template';
export { ownWordsOf, requestKey } from './request-key';
export { titleOf, type Title } from './title';
export { firstIssueOf } from './validation';
export { isMinifiedName, wordsOf } from './words';
