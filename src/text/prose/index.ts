export { type ProseToken, sentencesOf } from './block';
export { ProseIndex } from './prose-index';
export { proseSentences, ProseStream } from './stream';
export { type Syntax, syntaxOfFile, syntaxOfLanguage } from './syntax';
