export { sentencesOf } from './block';
export { ProseIndex } from './prose-index';
export { recordsIn, type RecordSyntax } from './records';
export { SpelledText } from './records/cells';
export { proseSentences, ProseStream } from './stream';
export { type Syntax, syntaxOfFile, syntaxOfLanguage } from './syntax';
