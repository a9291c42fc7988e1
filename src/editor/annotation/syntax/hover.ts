import { placeOf } from '../../../document/sentence';
import { commandLink } from '../../../views/hover-markdown';
import { syntaxMarkdown } from '../../../views/syntax-markdown';
import type { Services } from '../../services';
import type { HoverSection } from '../../tags/hover';
import { parsedWordAt } from './parsed-word';

const COMMANDS = {
  Head: 'marginalia.correctHead',
  Lemma: 'marginalia.correctLemma',
  Role: 'marginalia.correctRole',
};

/** The part of the hover that gives a word's lemma and head, and a predicate's arguments. */
export const syntaxSection =
  (services: Services): HoverSection =>
  async (document, offset) => {
    const parsed = await parsedWordAt(services, document, { start: offset, end: offset + 1 });
    if (!parsed) return { parts: [], commands: [] };
    const { sentence, tree, word } = parsed;
    const args = [
      { uri: document.uri.toString(), offset: placeOf(sentence, sentence.tokens[word]!).start },
    ];
    const links = Object.entries(COMMANDS)
      .filter(([name]) => name !== 'Role' || tree.frames)
      .map(([name, command]) => commandLink(`Other ${name}…`, { command, args }));
    return {
      parts: [...syntaxMarkdown(sentence, tree, word), links.join(' · ')],
      commands: Object.values(COMMANDS),
    };
  };
